// What the checker takes for granted of the compiler, and no document promises. Each has a comment that starts with
// "Undocumented" where it is relied on. When a new version fails one of these, look there first.
import fs from "node:fs";
import path from "node:path";
import { API, type Program } from "typescript/sync";
import { afterAll, expect, test } from "vitest";
import { COMPILER, temporaryFolder } from "../../testing/project.ts";

const api = new API({ cwd: "/", tsserverPath: COMPILER });
afterAll(() => api.close());

function folderOf(files: Record<string, string>): string {
  const folder = temporaryFolder();
  for (const [name, text] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(`${folder}/${name}`), { recursive: true });
    fs.writeFileSync(`${folder}/${name}`, text);
  }
  return folder;
}

/** `roots` are all the files, unless it is given. */
function programOf(files: Record<string, string>, options = {}, roots = Object.keys(files)): Program {
  const folder = folderOf(files);
  const compilerOptions = { lib: ["lib.es2022.d.ts"], declaration: true, singleThreaded: true, ...options };
  return api.createProgram(
    roots.map((name) => `${folder}/${name}`),
    compilerOptions,
  );
}

const pathOf = (program: Program, name: string): string =>
  program.getSourceFileNames().find((file) => file.endsWith(`/${name}`));
const codesIn = (program: Program, name: string): number[] =>
  program.getSemanticDiagnostics(pathOf(program, name)).map(({ code }) => code);
const declarationsOf = (program: Program, name: string): string =>
  [...program.getDeclarationEmit([pathOf(program, name)]).outputFiles.values()][0].text;
const ownFiles = (program: Program): string[] =>
  program.getSourceFileNames().flatMap((file) => (file.startsWith(path.dirname(COMPILER)) ? [] : path.basename(file)));

test("declarations are written in spite of noEmit, with a mark where a recursive type is cut short", () => {
  const text = "export const f = () => { const g = () => g; return g; };";
  expect(declarationsOf(programOf({ "a.ts": text }, { noEmit: true }), "a.ts")).toContain("/*elided*/ any");
});

test("a missing global type is not among a file's errors", () => {
  const program = programOf({ "a.ts": "export function f() { using a = null; }" });
  expect(codesIn(program, "a.ts")).toEqual([]);
  expect(program.getGlobalDiagnostics().map(({ code }) => code)).toContain(2318);
});

test("a depth error is reported only in the first file that meets it", () => {
  const use = "export function f(): void { null! as Endless<0, 1>; }";
  const endless = "type Endless<T, Go> = Go extends 1 ? Endless<[T], Go> | 1 : 0;";
  const program = programOf({ "g.d.ts": endless, "a.ts": use, "b.ts": use });
  expect([2589, 5114]).toContain(codesIn(program, "b.ts")[0]);
  expect(codesIn(program, "a.ts")).toEqual([]);
});

test("singleThreaded reaches the program", () => {
  expect(programOf({ "a.ts": "" }).getCompilerOptions()).toMatchObject({ singleThreaded: true });
});

test("a parsed tsconfig keeps pathsBasePath, and the options that were removed", () => {
  const compilerOptions = { paths: { a: ["./a"] }, baseUrl: ".", esModuleInterop: false };
  const folder = folderOf({ "tsconfig.json": JSON.stringify({ compilerOptions }) });
  const { options } = api.parseConfigFile(`${folder}/tsconfig.json`);
  expect(options).toMatchObject({ pathsBasePath: folder, baseUrl: folder, esModuleInterop: false });
});

test("root files come in the order of `files`, then `include`, and a folder's files before its subfolders", () => {
  const names = ["z/first.ts", "y/b.ts", "y/a/c.ts", "x/d.ts"];
  const tsconfig = JSON.stringify({ files: ["z/first.ts"], include: ["y", "x"] });
  const folder = folderOf({ ...Object.fromEntries(names.map((name) => [name, ""])), "tsconfig.json": tsconfig });
  expect(api.parseConfigFile(`${folder}/tsconfig.json`).fileNames).toEqual(names.map((name) => `${folder}/${name}`));
});

test("a file loads its paths, its types and its imports in that order, and nothing that it only augments", () => {
  const text =
    '/// <reference types="./t" />\n/// <reference path="./p.d.ts" />\nimport "./i";\ndeclare module "./m" {}';
  const files = { "a.ts": text, "i.ts": "export {};", "m.ts": "export {};", "p.d.ts": "", "t.d.ts": "" };
  expect(ownFiles(programOf(files, {}, ["a.ts"]))).toEqual(["p.d.ts", "t.d.ts", "i.ts", "a.ts"]);
});

test("the members of a union are ordered by the files that declare them", () => {
  const files = {
    "x.ts": "export declare const x: { x: 1 };",
    "y.ts": "export declare const y: { y: 1 };",
    "z.ts": 'import { x } from "./x";\nimport { y } from "./y";\nexport const z = [x, y];',
  };
  expect(declarationsOf(programOf(files), "z.ts")).toMatch(/x: 1[^]*y: 1/);
  expect(declarationsOf(programOf(files, {}, ["y.ts", "z.ts"]), "z.ts")).toMatch(/y: 1[^]*x: 1/);
});

test("a private member counts as read only if the file that reads it was checked first", () => {
  const files = {
    "a.ts": "export class C { private p = 1; }",
    "b.ts": 'import { C } from "./a";\nnew C()["p"];',
  };
  const [alone, second] = [0, 1].map(() => programOf(files, { noUnusedLocals: true }));
  expect(codesIn(alone, "a.ts")).toEqual([6133]);
  expect([codesIn(second, "b.ts"), codesIn(second, "a.ts")]).toEqual([[], []]);
});
