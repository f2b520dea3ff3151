// TypeScript 5.9, as the oracle for old tsconfigs. As a devDependency, its `tsc` would take the place of TypeScript 7's.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";

const VERSION = "5.9.3";
const FOLDER = path.resolve(import.meta.dirname, `../../node_modules/.cache/typescript-${VERSION}`);

function install(): void {
  const done = path.join(FOLDER, "installed");
  if (!fs.existsSync(done)) {
    fs.mkdirSync(FOLDER, { recursive: true });
    const flags = ["--no-audit", "--no-fund", "--no-package-lock", "--ignore-scripts", "--prefer-offline"];
    execFileSync("npm", ["install", "--prefix", FOLDER, ...flags, `typescript@${VERSION}`]);
    fs.writeFileSync(done, "");
  }
}

install();
const ts = createRequire(`${FOLDER}/`)("typescript");
const libraries = new Map<string, unknown>();

/** What `tsc --noEmit` finds under ./tsconfig.json, in the form of `Build.findings`. */
export function tsc5(args: string[] = []): string[] {
  const flags = { ...ts.parseCommandLine(args).options, noEmit: true, skipDefaultLibCheck: true };
  const system = { ...ts.sys, getCurrentDirectory: () => process.cwd() };
  const config = ts.getParsedCommandLineOfConfigFile(path.resolve("tsconfig.json"), flags, system);
  const host = { ...ts.createCompilerHost(config.options), getCurrentDirectory: system.getCurrentDirectory };
  const parse = host.getSourceFile;
  host.getSourceFile = (file: string, ...rest: unknown[]) => {
    if (!file.startsWith(FOLDER)) return parse(file, ...rest);
    if (!libraries.has(file)) libraries.set(file, parse(file, ...rest));
    return libraries.get(file);
  };
  const program = ts.createProgram(config.fileNames, config.options, host, undefined, config.errors);
  const diagnostics: { file?; start: number; code: number }[] = ts.getPreEmitDiagnostics(program);
  return diagnostics
    .map(({ file, start, code }) => {
      const line = file ? file.getLineAndCharacterOfPosition(start).line + 1 : 0;
      return `${file ? path.relative(".", file.fileName) : ""}:${line} TS${code}`;
    })
    .sort();
}
