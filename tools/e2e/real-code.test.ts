// The sources that two real projects ship on npm, as first-party targets, against whole-program tsc.
import fs from "node:fs";
import path from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { type CodeBase, CODE_BASES, RELEASES, TYPES } from "./cases/real-code.ts";
import { findingsUnder, newPackage, runNpm, scratchFolder, type TestPackage, tsLibrary } from "./support/index.ts";

const STATES = ["untouched", "planted"];

let pkg: TestPackage;
const found = new Map<string, string[]>();
let output: string;

function writeCodeBase(
  folder: TestPackage,
  { options, packages, targets }: CodeBase,
  installed: string,
  npm: string,
): void {
  for (const [name, from] of Object.entries(packages)) {
    fs.cpSync(path.join(installed, "node_modules", from, "src"), path.join(folder.folder, name), { recursive: true });
  }
  const files = fs.readdirSync(folder.folder, { recursive: true }).filter((file) => /\.tsx?$/.test(file));
  const ownerOf = (file): object =>
    targets.findLast(({ name }) => file.startsWith(`${name}/`) || file === `${name}.ts`);
  folder.write({
    "tsconfig.json": { compilerOptions: options },
    "BUILD.bazel": tsLibrary(
      ...targets.map((target) => ({
        name: target.name,
        srcs: files.filter((file) => ownerOf(file) === target),
        tsconfig: "tsconfig.json",
        deps: target.deps.map((dep) => dep.replace(/^npm:/, `${npm}//`)),
      })),
    ),
  });
}

function plant(folder: TestPackage, { edits }: CodeBase): void {
  for (const [file, from, to] of edits) {
    expect(folder.read(file)).toContain(from);
    folder.write({ [file]: folder.read(file).replace(from, to) });
  }
}

beforeAll(async () => {
  const installed = scratchFolder();
  await runNpm(installed, "install", "--prefix=.", "--legacy-peer-deps", "--prefer-offline", ...RELEASES);
  pkg = newPackage();
  const npm = await pkg.npm({ dependencies: TYPES });
  await pkg.install();

  const targets = [];
  for (const codeBase of CODE_BASES) {
    for (const state of STATES) {
      const folder = pkg.subfolder(`${codeBase.name}/${state}`);
      folder.write({ "user/user.ts": codeBase.use + (state === "planted" ? codeBase.misuse : "") });
      writeCodeBase(folder, codeBase, installed, npm);
      if (state === "planted") plant(folder, codeBase);
      targets.push(folder.label(":all"));
    }
  }
  const result = await pkg.build(targets);
  output = result.output;
  for (const { name } of CODE_BASES) {
    for (const state of STATES) {
      const folder = pkg.subfolder(`${name}/${state}`);
      found.set(`${name}/${state}`, findingsUnder(folder.allFindings()));
    }
  }
});

describe.each(CODE_BASES)("$name", ({ name, plantedReach }) => {
  test.each(STATES)("%s, it has the errors of tsc", async (state) => {
    const folder = `${name}/${state}`;
    expect(found.get(folder), output).toEqual(findingsUnder(await pkg.tsc(`${folder}/tsconfig.json`), folder));
  });

  test.each(plantedReach)("the planted errors reach %s", (target) => {
    const [before, after] = STATES.map((state) =>
      found.get(`${name}/${state}`).filter((finding) => finding.startsWith(`${target}/`)),
    );
    expect(after.length).toBeGreaterThan(before.length);
  });
});
