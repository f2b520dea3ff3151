import { expect, test } from "vitest";
import { type Files, type Graph, Project, sharedChecker } from "../../testing/project.ts";

const checker = sharedChecker();
const OPTIONS = { strict: true, module: "preserve", lib: ["es2022"], allowJs: true, checkJs: true };

const JSX_RUNTIME = "export namespace JSX { interface IntrinsicElements { div: {} } interface Element {} }";
const NPM = {
  p: { "package.json": { name: "p" }, "index.d.ts": "export const p: 1;" },
  react: { "package.json": { name: "react" }, "index.d.ts": "export {};", "jsx-runtime.d.ts": JSX_RUNTIME },
  untyped: { "package.json": { name: "untyped" }, "index.js": "" },
  "@types/untyped": { "package.json": { name: "@types/untyped" }, "index.d.ts": "export const u: 1;" },
  "@types/env": {
    "package.json": { name: "@types/env" },
    "index.d.ts": 'declare const env: 1;\ndeclare module "env:fs" { export const fs: 1 }',
  },
};
const C = {
  "c.ts": "export const c = 1; export interface C { c: 1 }",
  "data.json": "{}",
  "script.d.ts": "declare const script: 1;",
  "assets.d.ts": 'declare module "*.svg" { const url: string; export default url }',
};

/** a → b → c and the npm packages. */
function chain(files: Files, options = {}, more: Partial<Graph["targets"][string]> = {}): Project {
  const below = ["c", ...["p", "react", "untyped", "@types/env"].map((name) => `@npm//${name}`)];
  return new Project({
    compilerOptions: { ...OPTIONS, ...options },
    npm: NPM,
    targets: {
      c: { files: C },
      b: { files: { "b.ts": 'import type { C } from "../c/c"; export declare const b: C;' }, deps: below },
      a: { files, deps: ["b"], ...more },
    },
  });
}

async function findingsOf(project: Project): Promise<string[]> {
  const { reports } = await project.build(checker);
  return reports.a.findings.map(({ location, code, fix }) =>
    `${location?.file}:${location?.range?.line}:${location?.range?.column} ${code} ${fix?.dep ?? ""}`.trim(),
  );
}

test("finds every syntax that names a module or file, once, at the name", async () => {
  const sources = {
    "augmentation.ts": 'export {}; declare module "../c/c" { interface C { more: 1 } }',
    "dynamic.ts": 'export const c = import("../c/c");',
    "dynamic_template.ts": "export const c = import(`../c/c`);",
    "effect.ts": 'import "../c/c";',
    "equals.cts": 'import c = require("../c/c"); export = c;',
    "export_all.ts": 'export * from "../c/c";',
    "export_as.ts": 'export * as c from "../c/c";',
    "export_from.ts": 'export { c } from "../c/c";',
    "export_type.ts": 'export type { C } from "../c/c";',
    "import.ts": 'import { c } from "../c/c";',
    "import_type.ts": 'import type { C } from "../c/c";',
    "in_ambient.d.ts": 'declare module "x" { export const x: import("../c/c").C }',
    "jsdoc_tag.js": '/** @import { C } from "../c/c" */\nexport {};',
    "jsdoc_type.js": '/** @type {import("../c/c").C} */\nexport let c;',
    "json.ts": 'import data from "../c/data.json";',
    "paths.ts": 'import { c } from "@app/c";',
    "reference.ts": '/// <reference path="../c/script.d.ts" />\nexport {};',
    "require.js": 'const { c } = require("../c/c");',
    "type_query.ts": 'export type C = typeof import("../c/c");',
  };
  const columnOf = (text: string): number =>
    text.startsWith("///") ? text.indexOf("../") + 1 : text.search(/["`](?:\.\.\/|@app)/) + 1;
  expect(await findingsOf(chain(sources, { paths: { "@app/*": ["./c/*"] } }))).toEqual(
    Object.entries(sources).map(([file, text]) => `a/${file}:1:${columnOf(text)} strict-deps //c`),
  );
});

test.each<[string, Files, object, string]>([
  ["an npm package", { "a.ts": 'import "p";' }, {}, "a/a.ts:1:8 strict-deps @npm//p"],
  [
    "a #subpath",
    { "a.ts": 'import "#p";', "package.json": { imports: { "#p": "p" } } },
    {},
    "a/a.ts:1:8 strict-deps @npm//p",
  ],
  ["a wildcard module", { "a.ts": 'import u from "./x.svg";' }, {}, "a/a.ts:1:15 strict-deps //c"],
  ["an ambient module", { "a.ts": 'import { fs } from "env:fs";' }, {}, "a/a.ts:1:20 strict-deps @npm//@types/env"],
  ["reference types", { "a.ts": '/// <reference types="env" />' }, {}, "a/a.ts:1:23 strict-deps @npm//@types/env"],
  [
    "the JSX runtime",
    { "a.tsx": "export const a = [<div />, <div />];" },
    { jsx: "react-jsx" },
    "a/a.tsx:1:19 strict-deps @npm//react",
  ],
  [
    "the tsconfig's types",
    { "a.ts": "env;", "tsconfig.json": '{"compilerOptions": {"types": ["env"]}}' },
    {},
    "a/tsconfig.json:1:32 strict-deps @npm//@types/env",
  ],
])("finds %s", async (_, files, options, finding) => {
  expect(await findingsOf(chain(files, options))).toEqual([finding]);
});

test("is the only finding for its import", async () => {
  const files = { "a.ts": 'import { c } from "../c/c";\nimport other from "../c/script";\nconst x: 1 = 2;' };
  expect(await findingsOf(chain(files))).toEqual([
    "a/a.ts:1:19 strict-deps //c",
    "a/a.ts:2:19 strict-deps //c",
    "a/a.ts:3:7 TS2322",
  ]);
});

test("lets a target use a value whose type comes from further down", async () => {
  expect(await findingsOf(chain({ "a.ts": 'import { b } from "../b/b"; export const one: 1 = b.c;' }))).toEqual([]);
});

test("a target's own augmentation does not make the module its own", async () => {
  const files = { "a.ts": 'import { fs } from "env:fs";\ndeclare module "env:fs" { const more: 1 }' };
  expect(await findingsOf(chain(files))).toEqual([
    "a/a.ts:1:20 strict-deps @npm//@types/env",
    "a/a.ts:2:16 strict-deps @npm//@types/env",
  ]);
});

test("a direct dep that adds to an ambient module does not own it", async () => {
  const { findings } = await new Project({
    compilerOptions: OPTIONS,
    npm: NPM,
    targets: {
      b: {
        files: { "b.ts": 'import "env:fs"; declare module "env:fs" { const more: 1 }' },
        deps: ["@npm//@types/env"],
      },
      a: { files: { "a.ts": 'import { fs } from "env:fs";' }, deps: ["b"] },
    },
  }).build(checker);
  expect(findings).toEqual(["a/a.ts:1 strict-deps"]);
});

test.each([
  ["the tsconfig's types", "", { types: ["site"] }],
  ["a directive", '/// <reference types="site" />\n', {}],
])("a package that %s names passes on the ambient modules that it refers to", async (_, directive, options) => {
  const { findings } = await new Project({
    compilerOptions: { ...OPTIONS, ...options },
    npm: {
      site: {
        "package.json": { name: "site", dependencies: { bundler: "1" } },
        "index.d.ts": '/// <reference types="bundler" />\nexport {};',
      },
      bundler: { "package.json": { name: "bundler" }, "index.d.ts": 'declare module "*.css" {}' },
    },
    targets: {
      a: { files: { "a.ts": `${directive}import "./a.css";` }, deps: ["@npm//site"] },
    },
  }).build(checker);
  expect(findings).toEqual([]);
});
