// Which packages an import of `root` brings. installed.test.ts holds real ones against the compiler.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { Project } from "../../locks/model/project.ts";
import { Catalog, writeCatalog } from "../catalog.ts";
import { outlineOf } from "./outline.ts";
import { needsOf } from "./walk.ts";

const from = (name: string): string => `export * from "${name}";`;

/** `middle`, `wanted` and `other` are nested, so only `root` can import them. Returns the names beside `root`. */
async function brought(packages: Record<string, object>, dependencies = {}): Promise<string[]> {
  const all = { wanted: { "index.d.ts": "" }, other: { "index.d.ts": "" }, ...packages };
  const tree = Object.keys(all).map((name) => {
    const location = name === "root" ? "node_modules/root" : `node_modules/root/node_modules/${name}`;
    return [
      location,
      {
        dependencies: name === "root" ? dependencies : {},
        content: { origin: { name }, isImportable: name === "root" },
      },
    ];
  });
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "tscheck-"));
  onTestFinished(() => fs.rmSync(folder, { recursive: true }));
  writeCatalog(folder, new Map([["lock", new Map(tree)]]));
  const bytesOf = (content): Buffer => Buffer.from(typeof content === "string" ? content : JSON.stringify(content));
  const needs = await needsOf("root", new Catalog(new Project(folder, ""), "lock"), async ({ origin }) =>
    outlineOf(
      Object.entries(all[origin.name]).map(([file, content]) => [file, bytesOf(content)]),
      false,
    ),
  );
  return Array.from(needs.values(), ({ origin }) => origin.name)
    .filter((name) => name !== "root")
    .sort();
}

test.each([
  ['import type { A } from "wanted/deep";'],
  ['export type A = import("wanted").A;'],
  ['import a = require("wanted");'],
  ['import "wanted";'],
  ['/// <reference types="wanted" />'],
  ['/// <reference path="../node_modules/wanted/index.d.ts" />'],
  ['export {};\ndeclare module "wanted" {}'],
  ["export {\n  a,\n} from /* why */\n  'wanted';\n// import \"other\";"],
])("any file of the package itself leads on: %s", async (text) => {
  expect(await brought({ root: { "stray/a.d.ts": text, "index.js": 'require("other");' } })).toEqual(["wanted"]);
});

const WANTED = from("wanted");

test.each<[string, string, object]>([
  ["an index", "middle", { "index.d.ts": from("./a.js"), "a.d.ts": WANTED }],
  ["`types`", "middle", { "package.json": { types: "lib/a.d.ts" }, "lib/a.d.ts": WANTED }],
  ["`main` as a folder", "middle", { "package.json": { main: "lib" }, "lib/index.d.mts": WANTED }],
  ["a folder beside a file", "middle", { "index.d.ts": from("./a/"), "a.d.ts": "", "a/index.d.ts": WANTED }],
  ["`exports` as text", "middle", { "package.json": { exports: "./a.cjs" }, "a.d.cts": WANTED }],
  ["any condition", "middle", { "package.json": { exports: { source: "./a.ts", default: "./b.js" } }, "a.ts": WANTED }],
  [
    "one subpath",
    "middle/a",
    { "package.json": { exports: { "./a": "./x.js", "./b": "./unused.js" } }, "x.d.ts": WANTED },
  ],
  ["a pattern", "middle/a-b.js", { "package.json": { exports: { "./a-*.js": "./*/x.js" } }, "b/x.d.ts": WANTED }],
  ["a subpath with no `exports`", "middle/lib/a", { "index.d.ts": from("other"), "lib/a.d.ts": WANTED }],
  ["a folder's package.json", "middle/a", { "a/package.json": { types: "../x.d.ts" }, "x.d.ts": WANTED }],
  [
    "`typesVersions`",
    "middle",
    { "package.json": { typesVersions: { "*": { "*": ["v/*"] } } }, "index.js": "", "v/index.d.ts": WANTED },
  ],
  [
    "`imports`",
    "middle",
    { "package.json": { imports: { "#a/*": "./a/*.js" } }, "index.d.ts": from("#a/x"), "a/x.d.ts": WANTED },
  ],
  ["`imports` of a package", "middle", { "package.json": { imports: { "#a": "wanted" } }, "index.d.ts": from("#a") }],
  ["its own name", "middle", { "index.d.ts": from("middle/a"), "a.d.ts": WANTED }],
  ["`moduleSuffixes`", "middle", { "index.d.ts": from("./a"), "a.d.ts": "", "a.ios.d.ts": WANTED }],
  ["another extension", "middle", { "index.d.ts": from("./a.css"), "a.d.css.ts": WANTED }],
  ["a tsconfig", "middle/base", { "base.json": { compilerOptions: { types: ["wanted"] } } }],
  ["a pragma", "middle", { "index.tsx": "/** @jsxImportSource wanted */" }],
])("of a dependency, only what the import reaches leads on: %s", async (_, specifier, files) => {
  const packages = { root: { "index.d.ts": from(specifier) }, middle: { "unused.d.ts": from("other"), ...files } };
  expect(await brought(packages)).toEqual(["middle", "wanted"]);
});

test("an import that finds no file may mean any", async () => {
  const packages = { root: { "index.d.ts": from("middle/lost") }, middle: { "a.d.ts": WANTED } };
  expect(await brought(packages)).toEqual(["middle", "wanted"]);
});

test("a dependency without types stays out, unless its JSON is imported, and its @types come", async () => {
  const untyped = { "package.json": {}, "index.js": "" };
  const root = { "index.d.ts": from("a") + from("b/package.json") };
  expect(await brought({ root, a: untyped, b: untyped, "@types/a": { "index.d.ts": "" } })).toEqual(["@types/a", "b"]);
});

test("what a tsconfig loads with no import comes along", async () => {
  const typed = { "index.d.ts": "" };
  const listed = { "@types/a": "1", tslib: "1", other: "1" };
  expect(await brought({ root: typed, "@types/a": typed, tslib: typed }, listed)).toEqual(["@types/a", "tslib"]);
});
