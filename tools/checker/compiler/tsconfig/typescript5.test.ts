// Every removed option and changed default, against TypeScript 5.9 on one program that can tell them all apart.
import { expect, test } from "vitest";
import { type Graph, Project, sharedChecker } from "../../../testing/project.ts";
import { tsc5 } from "../../../testing/typescript5.ts";

const checker = sharedChecker();
const lines = (...all: string[]): string => `${all.join("\n")}\n`;
const NUMBER = "export declare const n: number;";

const NPM: Graph["npm"] = {
  // Its `exports` hide one file, lead to another, and give the main entry another type.
  dual: {
    "package.json": { name: "dual", types: "old.d.ts", exports: { ".": "./new.js", "./mapped": "./new.js" } },
    "old.d.ts": NUMBER,
    "new.d.ts": "export declare const n: string;",
    "hidden.d.ts": NUMBER,
  },
  "@types/callable": {
    "package.json": { name: "@types/callable" },
    "index.d.ts": lines(
      "declare function callable(): number;",
      "declare namespace callable { interface Options { n: number } }",
      "export = callable;",
    ),
  },
  "@types/named": { "package.json": { name: "@types/named" }, "index.d.ts": NUMBER },
};

/** Each line of a file is a probe. `misuse` is an error exactly where the import has its real type. */
const misuse = (name: string, from: string): string =>
  lines(`import { n as ${name} } from "${from}";`, `export const ${name}_: string = ${name};`);

const LIB = {
  "plain.ts": "export const n = 1;",
  "folder/index.ts": "export const n = 1;",
  "relay.ts": 'export { n } from "lib/plain";',
  "called.ts": lines('import * as callable from "callable";', "export const n = callable();"),
};

const APP = {
  "resolution.ts":
    misuse("fromBase", "lib/plain") +
    misuse("fromPaths", "~/plain") +
    misuse("fromFolder", "../lib/folder") +
    misuse("sibling", "beside") +
    misuse("relayed", "../lib/relay") +
    misuse("main", "dual") +
    misuse("hidden", "dual/hidden") +
    misuse("mapped", "dual/mapped") +
    misuse("typed", "named"),
  "beside.ts": "export const n = 1;",
  "effects.ts": 'import "./style.css";',
  "json.ts": misuse("json", "./data.json"),
  "data.json": { n: 1 },
  "interop.ts":
    lines(
      'import * as callable from "callable";',
      "export const called: string = callable();",
      'export const options: callable.Options = { n: "" };',
    ) + misuse("relayed", "../lib/called"),
  "defaults.ts": lines(
    'import assigned from "callable";',
    'import named from "named";',
    "// @ts-ignore",
    'import ignored from "callable";',
    "export const all = [assigned, named, ignored];",
  ),
  "strict.ts": lines("export function implicit(a) { return a; }", "export const nothing: string = null;"),
  "library.ts": lines(
    "export const es2015 = Object.assign({}, {});",
    'export const es2016 = ["a"].includes("a");',
    "export const es2022 = Object.hasOwn({}, 'a');",
    "export const dom: number = document.title;",
    "for (const item of [1, 2]) [...[item]].length;",
  ),
  "sloppy.ts": lines("function sloppy(): void { arguments = arguments; }", "module Old { export const a = 1; }"),
};

const PATHS = { "~/*": ["./lib/*"] };
const OLD = { downlevelIteration: true };
const INTEROP = { esModuleInterop: true };

/** The wording, and so the code, of an unresolved import differs between the versions. */
const comparable = (findings: string[]): string[] =>
  findings.map((text) => text.replace(/TS2792|TS2732|TS2882/, "TS2307")).sort();

async function compare(
  compilerOptions: object,
  flags: string[] = [],
  args: string[] = [],
  annotated = false,
): Promise<void> {
  const all = [...flags, ...args.map((arg) => `--compiler-arg=${arg}`)];
  const project = new Project({
    compilerOptions: { types: [], ...compilerOptions },
    npm: NPM,
    targets: {
      lib: {
        files: annotated ? { ...LIB, "called.ts": "export const n: number = 1;" } : LIB,
        deps: ["@npm//callable"],
        flags: all,
        annotated,
      },
      app: { files: APP, deps: ["lib", "@npm//dual", "@npm//callable", "@npm//named"], flags: all },
    },
  });
  const expected = tsc5(args);
  expect(expected).toContain("app/library.ts:4 TS2322");
  const { findings } = await project.build(checker);
  expect(comparable(findings.filter((text) => !text.endsWith("unresolved-type")))).toEqual(comparable(expected));
}

test.each<object>([
  { baseUrl: "." },
  { baseUrl: "lib", paths: { "~/*": ["*"] }, ...INTEROP },
  { baseUrl: ".", paths: { "*": ["app/*"], "~/*": ["gone/*", "lib/*"] }, target: "es2022", module: "commonjs" },
  { baseUrl: ".", paths: { "lib/*": ["gone/*"] }, module: "preserve", strict: true },
  { baseUrl: ".", module: "nodenext" },
  { baseUrl: ".", module: "node16" },
  { baseUrl: ".", module: "esnext", moduleResolution: "bundler", target: "es2016" },
  { moduleResolution: "node", paths: PATHS },
  { moduleResolution: "Node10", module: "esnext", target: "es2022", resolveJsonModule: true, strict: true, ...INTEROP },
  { moduleResolution: "node", allowSyntheticDefaultImports: true, noUncheckedSideEffectImports: true },
  { moduleResolution: "classic", module: "commonjs", paths: PATHS },
  { moduleResolution: "classic", baseUrl: "app", ...INTEROP },
  { target: "ES5" },
  { target: "es5", lib: ["es5", "dom"], strict: true },
  { target: "es5", lib: ["es2016", "dom"], ...OLD },
  { target: "es2022", ...OLD },
  { downlevelIteration: false, noImplicitAny: true },
  { module: "amd", outFile: "all.js" },
  { module: "umd", moduleResolution: "node" },
  { module: "system" },
  { module: "none", target: "es2015" },
  { esModuleInterop: false, module: "preserve" },
  { esModuleInterop: false, module: "node16" },
  { allowSyntheticDefaultImports: false, module: "nodenext" },
  { allowSyntheticDefaultImports: false, ...INTEROP },
  { alwaysStrict: false, strict: true },
  { alwaysStrict: true, ...OLD },
  { keyofStringsOnly: false, suppressImplicitAnyIndexErrors: false, importsNotUsedAsValues: "remove" },
])("%j gives what TypeScript 5.9 gives", (options) => compare(options));

test.each<object>([{}, { target: "es2022" }, { module: "commonjs", strict: true }, { module: "node20" }])(
  "%j under config_version = 5 gives what TypeScript 5.9 gives",
  (options) => compare(options, ["--config-version=5"]),
);

test.each([
  ["--baseUrl . --target ES5 --downlevelIteration"],
  ["-m none --moduleResolution node --esModuleInterop false"],
])("the args %s give what TypeScript 5.9 gives", (args) => compare({ target: "es2022" }, [], args.split(" ")));

test("an outline's imports resolve under an old tsconfig", () => compare({ baseUrl: "." }, [], [], true));

test("without esModuleInterop, Node's rules still hold for an ES module", async () => {
  const text = lines('import whole from "callable";', 'import * as all from "callable";', "whole();", "all();");
  const project = new Project({
    compilerOptions: { types: [], module: "node16", esModuleInterop: false },
    npm: NPM,
    targets: { app: { files: { "a.cts": text, "b.mts": text }, deps: ["@npm//callable"] } },
  });
  const expected = ["app/a.cts:1 TS1259", "app/b.mts:4 TS2349"];
  expect(tsc5([])).toEqual(expected);
  expect((await project.build(checker)).findings).toEqual(expected);
});

test.each([
  [false, []],
  [true, ["app/main.ts:1 TS1259", "app/main.ts:2 TS1192"]],
])("with allowJs: %s, default imports of CommonJS files give what TypeScript 5.9 gives", async (allowJs, expected) => {
  const main = lines(
    'import assigned from "../lib/assigned";',
    'import named from "../lib/named";',
    "export const all: unknown[] = [assigned, named];",
  );
  const project = new Project({
    compilerOptions: { types: [], baseUrl: ".", allowJs },
    targets: {
      lib: { files: { "assigned.js": "module.exports = 1;", "named.js": "exports.n = 1;" } },
      app: { files: { "main.ts": main }, deps: ["lib"] },
    },
  });
  expect(tsc5([])).toEqual(expected);
  expect((await project.build(checker)).findings).toEqual(expected);
});
