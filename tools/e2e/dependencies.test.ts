import path from "node:path";
import { beforeAll, expect, test } from "vitest";
import {
  newPackage,
  type NpmPackage,
  type Result,
  rule,
  runProgram,
  type TestPackage,
  tsLibrary,
} from "./support/index.ts";

const typed = (name: string, text = "export const value: 1;"): NpmPackage => ({ name, files: { "index.d.ts": text } });
const PACKAGES = [
  typed("plain"),
  typed("lodash.get"),
  typed("tslib", "export {};"),
  typed("@types/only"),
  typed("@types/a__b"),
  { name: "untyped", files: { "index.js": "" } },
  typed("@types/untyped"),
  {
    name: "react",
    files: { "jsx-runtime.d.ts": "export namespace JSX { interface IntrinsicElements { div: {} } }", "index.d.ts": "" },
  },
];

/** By file, a way to reach //c. */
const REACHES = {
  "alias.ts": 'import "@app/c/c";',
  "augmentation.ts": 'export {}; declare module "../c/c" { interface More {} }',
  "dynamic.ts": 'export const c = import("../c/c");',
  "equals.cts": 'import c = require("../c/c");',
  "export.ts": 'export * from "../c/c";',
  "import.ts": 'import { c } from "../c/c";',
  "jsdoc.js": '/** @import { C } from "../c/c" */ export {};',
  "reference.ts": '/// <reference path="../c/c.ts" />',
  "require.js": 'const { c } = require("../c/c");',
  "subpath.ts": 'import "#c";',
  "type.ts": 'export type C = import("../c/c").C;',
};

let pkg: TestPackage;
let npm: string;
let strict: Result;
let lenient: Result;
let lenientAspect: string;

const findingsOf = ({ findings }: Result, folder: string): string[] =>
  findings
    .filter(({ file }) => file.startsWith(`${folder}/`))
    .map(({ file, code }) => `${path.basename(file)} ${code}`);
const commandsFor = ({ output }: Result, target: string): string[] => [
  ...new Set(output.match(new RegExp(`buildozer '.*' ${pkg.label(target)}$`, "gm"))),
];

beforeAll(async () => {
  pkg = newPackage();
  const versions = Object.fromEntries(PACKAGES.map(({ name }) => [name, "1.0.0"]));
  npm = await pkg.npm(
    { dependencies: { ...versions, renamed: "npm:plain@1.0.0", "@types/node": "22.20.8" } },
    PACKAGES,
  );
  const fromNpm = (...names: string[]): string[] => names.map((name) => `${npm}//${name}`);
  pkg.workspace.append(
    "MODULE.bazel",
    'use_repo(use_extension("@rules_tscheck//rules:extensions.bzl", "toolchain"), "tscheck_buildozer")\n',
  );
  const copy = { name: "copy", srcs: ["@tscheck_buildozer//:buildozer"], outs: ["buildozer"], cmd: "cp $< $@" };
  pkg.write({
    "tools/BUILD.bazel": rule("genrule", copy),
    "aliases/BUILD.bazel":
      tsLibrary({ name: "group", deps: [pkg.label("globals")] }) + rule("alias", { name: "c", actual: pkg.label("c") }),
  });

  pkg.library("c", {
    "c.ts": "export interface C { c: 1 } export const c: C = { c: 1 };",
    "package.json": { name: "c", types: "c.ts" },
  });
  pkg.library(
    "b",
    { "b.ts": 'import "plain"; import "untyped"; import "node:fs"; export { c as b } from "../c/c";' },
    { deps: ["c", ...fromNpm("plain", "untyped", "@types/node")] },
  );
  const compilerOptions = { module: "preserve", checkJs: true, paths: { "@app/*": ["../*"] } };
  pkg.library(
    "a",
    {
      ...REACHES,
      "b.ts": 'import "../b/b";',
      "tsconfig.json": { compilerOptions },
      "package.json": { imports: { "#c": "c" } },
    },
    { deps: ["b"] },
  );
  pkg.library(
    "a_npm",
    { "a.ts": 'import "../b/b";\nimport "plain";\nimport "untyped";\nimport "node:fs";' },
    { deps: ["b"] },
  );
  pkg.library("value", { "a.ts": 'import { b } from "../b/b"; export const one: 1 = b.c;' }, { deps: ["b"] });
  const both = { "a.ts": 'import "../b/b"; import "../c/c";' };
  pkg.library("tagged", both, { deps: ["b"], tags: ["no-strict-deps"] });
  pkg.library("warned", both, { deps: ["b"] });
  const imports = ["only", "@a/b", "renamed", "lodash.get", "node:fs", "../c/c"];
  pkg.library(
    "direct",
    { "a.ts": imports.map((name, index) => `import type * as m${index} from "${name}";`).join("\n") },
    { deps: [...fromNpm("@types/only", "@types/a__b", "renamed", "lodash.get", "@types/node"), "aliases:c"] },
  );

  pkg.library("globals", { "globals.d.ts": "declare const VERSION: string;" });
  pkg.library("effect", { "effect.ts": "export {};" });
  pkg.library(
    "unused",
    {
      "a.tsx": 'import "../effect/effect"; export const a = [VERSION, <div />];',
      "tsconfig.json": { compilerOptions: { jsx: "react-jsx", importHelpers: true, module: "preserve" } },
    },
    { deps: ["aliases:c", "aliases:group", "effect", ...fromNpm("react", "tslib")] },
  );
  pkg.library("kept", { "a.ts": "export {};" }, { deps: ["c"] });
  pkg.write({ "kept/BUILD.bazel": pkg.read("kept/BUILD.bazel").replace(/deps = .*/, "$&  # keep") });

  lenientAspect = pkg.aspect({ strict_deps: "warn", unused_deps: "error" });
  strict = await pkg.build();
  lenient = await pkg.build(["unused", "kept", "direct", "value"], { aspect: lenientAspect });
});

test("every way to reach a target further down fails, with the place and the label", () => {
  expect(findingsOf(strict, "a"), strict.output).toEqual(Object.keys(REACHES).map((file) => `${file} strict-deps`));
  expect(strict.output).toContain(
    `${pkg.name}/a/import.ts:1:19 - error strict-deps: "../c/c" belongs to ${pkg.label("c")}, which ${pkg.label("a")} does not list in deps.`,
  );
  expect(commandsFor(strict, "a")).toEqual([`buildozer 'add deps ${pkg.label("c")}' ${pkg.label("a")}`]);
});

test("npm packages are named as users type them", () => {
  expect(commandsFor(strict, "a_npm")).toEqual(
    ["plain", "untyped", "@types/node"].map((name) => `buildozer 'add deps ${npm}//${name}' ${pkg.label("a_npm")}`),
  );
});

test.each([
  ["a value whose type comes from further down", "value"],
  ["direct deps of every kind", "direct"],
  ["the tag no-strict-deps", "tagged"],
  ["an unused dep, by default", "unused"],
])("%s passes", (_, folder) => {
  expect(strict.ran("TsVerdict")).toContain(folder);
  expect(findingsOf(strict, folder)).toEqual([]);
});

test("only the dep that nothing needs is unused, by the label that is written", () => {
  expect(lenient.findings, lenient.output).toEqual([{ file: "unused/BUILD.bazel", line: 11, code: "unused-deps" }]);
  expect(commandsFor(lenient, "unused")).toEqual([
    `buildozer 'remove deps ${pkg.label("aliases:c")}' ${pkg.label("unused")}`,
  ]);
});

test("the printed commands repair the targets, and a warning lets the build pass", async () => {
  const commands = [...commandsFor(strict, "a"), ...commandsFor(strict, "a_npm"), ...commandsFor(lenient, "unused")];
  const PATH = `${path.join(pkg.workspace.root, "bazel-bin", pkg.name, "tools")}:${process.env.PATH}`;
  const edit = await runProgram("sh", ["-ec", commands.join("\n")], pkg.workspace.root, { PATH });
  expect(edit.exitCode, edit.output).toBe(0);

  const result = await pkg.build(["a", "a_npm", "unused", "warned"], { aspect: lenientAspect });
  expect(result.exitCode, result.output).toBe(0);
  expect(result.findings).toEqual([{ file: "warned/a.ts", line: 1, code: "strict-deps" }]);
  expect(result.output).toContain(" - warning strict-deps: ");
});
