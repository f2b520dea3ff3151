// Holds the cut of every file of a real project against its whole text. A copy of each file plays the dependent: it must
// have the same findings and infer the same types, whether what it imports is cut or whole.
import type { SourceFile } from "typescript/ast";
import { type API, flattenDiagnosticMessage, type Program } from "typescript/sync";
import { isDeclarable } from "../../checker/compiler/declarations.ts";
import { cut } from "../../checker/cut/cut.ts";
import { ambientOf, isModule } from "../../checker/syntax/ambient.ts";

export interface Comparison {
  files: number;
  /** The length of the files, and of their cuts. */
  sizes: [whole: number, cut: number];
  /** How many findings the copies have either way. */
  findings: number;
  problems: string[];
}

const FOR_DECLARATIONS = {
  declaration: true,
  declarationMap: false,
  removeComments: true,
  composite: false,
  incremental: false,
  rootDir: "/",
  singleThreaded: true,
};

const copyOf = (file: string): string => file.replace(/\.[^.]+$/, ".copy$&");

/** The members of a union follow the order of files, and a type is named by way of the imports that a file has. */
function wordsOf(text: string): string {
  const unqualified = text.replace(
    /\/\*![^]*?\*\/|^import .*;$|^export \{\};$|import\("[^"]*"(?:, \{.*?\} \})?\)\.|\b[\w$]+\.(?=[\w$])/gm,
    "",
  );
  return (unqualified.match(/[\w$]+/g) ?? []).sort().join(" ");
}

/** By a name for each, what can be seen of some sources and copies. */
function observe(program: Program, sources: string[], copies: string[]): Map<string, string> {
  const seen = new Map<string, string>();
  for (const diagnostic of program.getSemanticDiagnostics(copies)) {
    const { fileName, pos, code } = diagnostic;
    seen.set(`TS${code} at ${pos} in ${fileName}`, flattenDiagnosticMessage(diagnostic, "\n").split("\n")[0]);
  }
  const declarable = [...sources, ...copies].filter((file) => isDeclarable(program.getSourceFile(file)));
  for (const { sourceFileName, text } of program.getDeclarationEmit(declarable).outputFiles.values())
    seen.set(`the declarations of ${sourceFileName}`, text);
  return seen;
}

function firstDifference(whole = "", short = ""): string {
  const [before, after] = [whole, short].map((text) => text.split("\n").filter(wordsOf));
  const index = Math.max(before.length, after.length);
  const at = Array.from({ length: index }).findIndex((_, n) => wordsOf(before[n] ?? "") !== wordsOf(after[n] ?? ""));
  return `\n  whole: ${before[at]?.slice(0, 300) ?? "nothing"}\n  cut:   ${after[at]?.slice(0, 300) ?? "nothing"}`;
}

export function compareCuts(api: API, tsconfig: string): Comparison {
  const { fileNames, options } = api.parseConfigFile(tsconfig);
  const compilerOptions = { ...options, ...FOR_DECLARATIONS };
  const base = api.createSnapshot({ createPrograms: [{ rootFiles: fileNames, compilerOptions }] });
  const [program] = base.operation.createdPrograms;
  const loaded = program.getSourceFileNames().filter((file) => !/\/lib\.[\w.]*d\.ts$|\.json$/.test(file));
  const parsed: SourceFile[] = loaded
    .filter((file) => !/\/node_modules\/|\.d\.[cm]?ts$/.test(file))
    .map((file) => program.getSourceFile(file));
  const cuts = Object.fromEntries(parsed.map((file) => [file.fileName, cut(file, compilerOptions, false).text]));

  // A copy of an ambient file would clash with it.
  const copies = Object.fromEntries(
    parsed.filter((file) => isModule(file) && !ambientOf(file)).map(({ fileName, text }) => [copyOf(fileName), text]),
  );
  const [whole, short] = [{}, cuts].map((texts) => {
    const snapshot = base.update({
      fileSystem: { kind: "layer", files: { ...copies, ...texts } },
      createPrograms: [{ rootFiles: [...loaded, ...Object.keys(copies)], compilerOptions }],
    });
    const seen = observe(snapshot.operation.createdPrograms[0], Object.keys(cuts), Object.keys(copies));
    snapshot.dispose();
    return seen;
  });
  base.dispose();

  const differs = (key: string): boolean => wordsOf(whole.get(key) ?? "") !== wordsOf(short.get(key) ?? "");
  const keys = [...new Set([...whole.keys(), ...short.keys()])];
  return {
    files: parsed.length,
    sizes: [parsed.map(({ text }) => text).join("").length, Object.values(cuts).join("").length],
    findings: keys.filter((key) => key.startsWith("TS") && !differs(key)).length,
    problems: keys.filter(differs).map((key) => key + firstDifference(whole.get(key), short.get(key))),
  };
}
