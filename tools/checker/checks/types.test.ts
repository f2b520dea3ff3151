import { expect, test } from "vitest";
import { type Files, Project, sharedChecker } from "../../testing/project.ts";

const checker = sharedChecker();
const BAD = "export const x: string = 1;\n";
const LEAN = { lib: ["es2022"], strict: true };

test.each<[string, object, Files]>([
  ["a missing global type", { lib: undefined, noLib: true }, { "a.ts": "export const a = [1];" }],
  [
    "a global type that only the code asks for",
    { lib: ["es5"], target: "es2022" },
    { "a.ts": "export function* g() { yield 1; }\nexport async function* h() {}" },
  ],
  ["a global type that only `using` asks for", {}, { "a.ts": "export function f() { using a = null; }" }],
  ["a syntax error, which hides type errors", {}, { "a.ts": BAD, "b.ts": "const = ;" }],
  ["an error in the target's own declaration file", {}, { "a.d.ts": "declare const a: Array<1, 2>;" }],
  ["the same under skipLibCheck", { skipLibCheck: true }, { "a.d.ts": "declare const a: Array<1, 2>;", "b.ts": BAD }],
  [
    "a name that only emitted code reserves",
    { module: "commonjs", noEmit: true },
    { "a.ts": `const require = 1;\n${BAD}` },
  ],
  [
    "an anonymous class, with no declarations asked for",
    {},
    { "a.ts": `export const C = class { private p = 1; };\n${BAD}` },
  ],
  [
    "an anonymous class, with declarations",
    { declaration: true, noEmit: true },
    { "a.ts": "export const C = class { private p = 1; };" },
  ],
  ["JavaScript without allowJs", {}, { "a.ts": 'import { b } from "./b.js";\nb;', "b.js": "export const b = 1;" }],
  [
    "JavaScript without checkJs",
    { allowJs: true },
    { "a.ts": 'import { b } from "./b.js";\nb.nope;', "b.js": "export const b = 1;\nb.nope;" },
  ],
  ["a broken JSON file", { module: "preserve" }, { "a.ts": 'import b from "./b.json";\nb;', "b.json": '{"a": }' }],
  ["a reference to a missing file", {}, { "a.ts": '/// <reference path="./gone.d.ts" />\nexport {};' }],
  ["a reference to missing types", {}, { "a.ts": '/// <reference types="gone" />\nexport {};' }],
  ["an unused @ts-expect-error", {}, { "a.ts": "// @ts-expect-error\nexport const a = 1;" }],
  ["unused locals", { noUnusedLocals: true }, { "a.ts": "const a = 1;\nexport {};" }],
  ["two declarations of a global", {}, { "a.ts": "const twice = 1;", "b.ts": "const twice = 2;" }],
  [
    "a .ts import that would be emitted",
    { module: "preserve" },
    { "a.ts": 'import { b } from "./b.ts";\nb;', "b.ts": "export const b = 1;" },
  ],
  ["an unknown option", { strictt: true }, { "a.ts": BAD }],
  ["options in conflict", { module: "commonjs", moduleResolution: "nodenext" }, { "a.ts": BAD }],
])("%s gives what tsc gives", async (_, options, files) => {
  const project = new Project({ compilerOptions: { ...LEAN, ...options }, targets: { a: { files } } });
  const findings = (await project.build(checker)).findings.map((finding) => finding.replace("//a", ""));
  expect(findings).not.toEqual([]);
  expect(findings).toEqual(project.tsc());
});

test.each<[string, Files, string[]]>([
  [
    "broken",
    { "tsconfig.json": '{"compilerOptions": {"strict": true' },
    ["a/tsconfig.json:1:", "'}' expected", "Repair the file's JSON"],
  ],
  ["no object", { "tsconfig.json": "[]" }, ["a/tsconfig.json", "must be an object"]],
  [
    "without its base",
    { "tsconfig.json": { extends: "./gone.json" } },
    ["a/tsconfig.json:1:", "a/gone.json", "ts_config's deps"],
  ],
  [
    "without its npm base",
    { "tsconfig.json": { extends: "@tsconfig/gone" } },
    ["a/tsconfig.json:1:", "@tsconfig/gone", "ts_config's deps"],
  ],
  [
    "circular",
    { "tsconfig.json": { extends: "./tsconfig.base.json" }, "tsconfig.base.json": { extends: "./tsconfig.json" } },
    ["a/tsconfig.json:1:", "Circularity", "Remove one `extends`"],
  ],
  [
    "for TypeScript 5",
    { "tsconfig.json": { compilerOptions: { suppressExcessPropertyErrors: true } } },
    ["a/tsconfig.json:1:", "has no equivalent", "Remove it", "TypeScript 7"],
  ],
  [
    "naming absent types",
    { "tsconfig.json": { compilerOptions: { types: ["node"] } } },
    ["a/tsconfig.json:1:", "'node'", "tools/fix -- //a"],
  ],
])("a tsconfig that is %s gets the place, the cause and the remedy", async (_, files, parts) => {
  const { outputs } = await new Project({ targets: { a: { files: { "a.ts": "export {};", ...files } } } }).build(
    checker,
  );
  for (const part of [" - error TS", ...parts]) expect(outputs.a.txt).toContain(part);
  expect(outputs.a.txt).not.toContain("__workspace__");
});

test("`types` are looked for from the tsconfig's folder", async () => {
  const files = {
    "tsconfig.json": { compilerOptions: { ...LEAN, types: ["./typings", "tool/client"] } },
    "typings.d.ts": "declare const own: number;",
    "node_modules/tool/client.d.ts": "declare const client: number;",
    "a.ts": "export const s: string = own + client;",
  };
  const project = new Project({ targets: { a: { files } } });
  expect((await project.build(checker)).findings).toEqual(["a/a.ts:1 TS2322"]);
});

test.each<[string, string, Files]>([
  [
    "a private member that a later file reads",
    "a/a.ts:1 TS6133",
    { "a.ts": "export class C { private p = 1; }", "b.ts": 'import { C } from "./a";\nnew C()["p"];' },
  ],
  [
    "a private member that an earlier file reads, under @ts-expect-error",
    "a/a.ts:3 TS2578",
    {
      "a.ts": 'import "./b";\nexport class C {\n// @ts-expect-error\nprivate p = 1; }',
      "b.ts": 'import { C } from "./a";\nexport const read = () => new C()["p"];',
    },
  ],
  [
    "a type that is too deep, which two files use",
    "a/b.ts:2 TS5114",
    {
      "a.ts": "export type Endless<T, Go> = Go extends 1 ? Endless<[T], Go> | 1 : 0;",
      "b.ts": 'import type { Endless } from "./a";\nexport type B = Endless<1, 1>;',
      "c.ts": 'import type { Endless } from "./a";\nexport type C = Endless<1, 1>;',
    },
  ],
])("the error for %s stands where tsc on one thread puts it", async (_, finding, files) => {
  const project = new Project({ compilerOptions: { ...LEAN, noUnusedLocals: true }, targets: { a: { files } } });
  expect(project.tsc(["--noEmit", "--singleThreaded"])).toEqual([finding]);
  expect((await project.build(checker)).findings).toEqual([finding]);
});

test("an error that follows from a component says so", async () => {
  const files = {
    "shim.d.ts": 'declare module "*.svelte" { const it: 1; export default it; }',
    "a.ts": 'import App from "./App.vue";\nimport { named } from "./B.svelte";\nexport const all = [App, named];',
  };
  const { reports } = await new Project({ compilerOptions: LEAN, targets: { a: { files } } }).build(checker);
  expect(reports.a.findings).toMatchObject([
    { code: "TS2307", help: expect.stringContaining("cannot read .vue files, and the error follows from that") },
    { code: "TS2614", help: expect.stringContaining("cannot read .svelte files") },
  ]);
});

test("contentMappers get a warning, and the rest is checked", async () => {
  const tsconfig = { compilerOptions: LEAN, contentMappers: [{ package: "mapper", extensions: [".imba"] }] };
  const { reports } = await new Project({
    targets: { a: { files: { "tsconfig.json": tsconfig, "a.ts": BAD } } },
  }).build(checker);
  expect(reports.a.findings).toMatchObject([
    { code: "TS2322" },
    { severity: "warning", message: expect.stringContaining("runs no contentMappers, so .imba files are not checked") },
  ]);
});
