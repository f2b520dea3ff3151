import fs from "node:fs";
import { expect, test } from "vitest";
import type { ReportedFinding } from "../report/report.ts";
import { type Files, type Graph, Project, sharedChecker } from "../../testing/project.ts";

const checker = sharedChecker();
const npmPackage = (name: string, files: Files): Record<string, Files> => ({
  [name]: { "package.json": { name }, ...files },
});

const LIBRARIES: Graph["targets"] = {
  lib: { files: { "lib.ts": "export const lib = 1; export interface Lib {}" } },
  globals: { files: { "globals.d.ts": "declare const VERSION: string;" } },
  mixed: { files: { "mixed.ts": "export const mixed = 1;", "env.d.ts": "declare const MIXED: 1;" } },
  styles: { files: { "index.ts": "export {};", "main.css": "" } },
  data: { files: { "data.json": "{}" } },
  script: { files: { "script.js": "export const script = 1;" } },
};
const NPM = {
  ...npmPackage("p", { "index.d.ts": "export const p: 1;" }),
  ...npmPackage("bare", { "index.js": "" }),
  ...npmPackage("react", {
    "index.d.ts": "export function createElement(...args: unknown[]): {}; export as namespace React;",
    "jsx-runtime.d.ts": "export namespace JSX { interface IntrinsicElements { div: {} } }",
  }),
  ...npmPackage("tslib", { "index.d.ts": "export {};" }),
  ...npmPackage("@types/env", { "index.d.ts": "declare const env: 1;" }),
  ...npmPackage("@types/module", { "index.d.ts": "export const m: 1;" }),
};

async function check(files: Files, deps: string[], options = {}, buildFile = ""): Promise<readonly ReportedFinding[]> {
  const project = new Project({
    compilerOptions: { strict: true, module: "preserve", lib: ["es2022"], ...options },
    npm: NPM,
    targets: {
      ...Object.fromEntries(Object.entries(LIBRARIES).filter(([name]) => deps.includes(name))),
      a: { files, deps, flags: ["--unused-deps=error", "--build-file=a/BUILD"] },
    },
  });
  fs.writeFileSync("a/BUILD", buildFile);
  return (await project.build(checker)).reports.a.findings;
}

const unused = async (...args: Parameters<typeof check>): Promise<string[]> =>
  (await check(...args)).map(({ code, fix }) => fix?.dep ?? code);

test("names each dep that nothing uses", async () => {
  const deps = ["lib", "styles", "data", "@npm//p", "@npm//react", "@npm//tslib", "@npm//@types/module"];
  expect((await unused({ "a.ts": "export {};" }, deps)).sort()).toEqual(
    deps.map((dep) => (dep.startsWith("@") ? dep : `//${dep}`)).sort(),
  );
});

test.each<[string, Files, string[], object?]>([
  ["types alone", { "a.ts": 'export type A = import("../lib/lib").Lib;' }, ["lib"]],
  ["effects", { "a.ts": 'import "../lib/lib"; import "bare";' }, ["lib", "@npm//bare"]],
  ["globals", { "a.ts": "export const a = [VERSION, MIXED, env];" }, ["globals", "mixed", "@npm//@types/env"]],
  ["an asset", { "a.ts": 'import "../styles/main.css";', "css.d.ts": 'declare module "*.css";' }, ["styles"]],
  ["JSON", { "a.ts": 'import data from "../data/data.json";' }, ["data"]],
  ["JSX", { "a.tsx": "export const a = <div />;" }, ["@npm//react"], { jsx: "react-jsx" }],
  ["helpers", { "a.ts": "export {};" }, ["@npm//tslib"], { importHelpers: true }],
  ["the tsconfig's types", { "a.ts": "export {};" }, ["@npm//p"], { types: ["p"] }],
  ["JSDoc", { "a.js": '/** @import { Lib } from "../lib/lib" */' }, ["lib"], { allowJs: true }],
  ["JavaScript that is not checked", { "a.ts": "export {};", "b.js": 'import "../lib/lib";' }, ["lib"]],
  ["a dep's JavaScript", { "a.ts": 'import "../script/script.js";' }, ["script"]],
  [
    "require in TypeScript",
    { "a.ts": 'declare const require: any; require("p"); require.resolve("../lib/lib.js");' },
    ["@npm//p", "lib"],
  ],
  ["a worker's URL", { "a.ts": 'declare const URL: any; new URL("../lib/lib.ts", import.meta);' }, ["lib"]],
])("spares a dep that is used for %s", async (_, files, deps, options) => {
  expect(await unused(files, deps, options)).toEqual([]);
});

test("says nothing while an import does not resolve", async () => {
  expect(await unused({ "a.ts": 'import { x } from "../lib/typo";' }, ["lib"])).toEqual(["TS2307"]);
});

test.each([
  'ts_library(name = "a", deps = [\n  "//lib",  # keep\n])',
  'ts_library(name = "a", deps = [\n  # keep: loaded at run time\n  # by the host\n  "//lib:lib",\n])',
  'ts_library(\n  name = "a",\n  deps = ["//lib"],  # keep\n)',
  'ts_library(\n  name = "a",\n  # keep\n  deps = [\n    "@//lib",\n  ],\n)',
  'ts_library(\n  name = "a",\n  deps = [\n    "//lib",\n  ],  # keep\n)',
  "ts_library(name = 'a', deps = select({\n  ':x': [\n    '//lib',  # keep\n  ],\n}))",
  'COMMON = [\n  "//lib",  # keep\n]\nts_library(name = "a", deps = COMMON)',
])("spares a dep marked keep in %j", async (buildFile) => {
  expect(await unused({ "a.ts": "export {};" }, ["lib"], {}, buildFile)).toEqual([]);
});

test("points at the dep in the target's own call, whatever its neighbours keep", async () => {
  const buildFile = `ts_library(name = "other", deps = ["//lib"])  # keep
ts_library(
    name = "a",
    deps = [
        "//data",  # keep
        "//lib",  # keeper of old things
    ],
)`;
  expect(await check({ "a.ts": "export {};" }, ["data", "lib"], {}, buildFile)).toMatchObject([
    {
      location: { file: "a/BUILD", range: { line: 6, column: 9, endColumn: 16 } },
      fix: { command: "buildozer 'remove deps //lib' //a" },
    },
  ]);
});
