// The cut must keep all that a dependent can observe, and should drop what the everyday edits touch.
import { describe, expect, test } from "vitest";
import { type Files, Project, sharedChecker } from "../../testing/project.ts";

const checker = sharedChecker();
const compilerOptions = { strict: true, module: "preserve", lib: ["es2022"], jsx: "react-jsx", allowJs: true };

const npm = {
  react: {
    "package.json": { name: "react" },
    "index.d.ts": "export function useState<T>(first: T): [T, (next: T) => void];",
    "jsx-runtime.d.ts":
      "export namespace JSX { interface Element { tag: 1 } interface IntrinsicElements { [name: string]: any } }",
  },
};

describe("a dependent has the findings of tsc for", () => {
  test.each<[string, lib: string, app: string, findings: string[]]>([
    [
      "a conditional of object literals",
      'export const load = (ok: boolean) => (ok ? { data: 1 } : { error: "e" });',
      'import { load } from "../lib/a";\nconst { data } = load(true);',
      [],
    ],
    [
      "a type parameter that another shadows",
      "export class Cell<T> { constructor(public v: T) {} pair<T>(other: T) { return { mine: this.v }; } }",
      'import { Cell } from "../lib/a";\nconst s: string = new Cell(1).pair("a").mine;',
      ["app/a.ts:2 TS2322"],
    ],
    [
      "a property that is assigned to a function",
      "const D = 500; export function f() {} f.timeout = D;",
      'import { f } from "../lib/a";\nf.timeout = 900;\nf.timeout = "";',
      ["app/a.ts:3 TS2322"],
    ],
    [
      "an import of what is not exported",
      "function helper() {} interface Shape {} export {};",
      'import { helper } from "../lib/a";\nimport { Shape } from "../lib/a";\nimport { other } from "../lib/a";',
      ["app/a.ts:1 TS2459", "app/a.ts:2 TS2459", "app/a.ts:3 TS2305"],
    ],
    [
      "a type that the dependent's augmentation changes",
      "declare global { interface ProcessEnv { [key: string]: string | undefined } var process: { env: ProcessEnv } }\nexport const url = process.env.API_URL;",
      'import { url } from "../lib/a";\ndeclare global { interface ProcessEnv { API_URL: string } }\nurl satisfies string;',
      [],
    ],
    [
      "a variable that a dropped body assigns to",
      'let token: string | undefined = "g"; export function out(): void { token = undefined; } export const get = () => token;',
      'import { get } from "../lib/a";\nconst s: string = get();',
      ["app/a.ts:2 TS2322"],
    ],
    [
      "a variable that is last assigned to before a closure narrows it",
      "let token: string | undefined;\ntoken = String(1);\nexport function getter() { if (!token) throw 0; return () => token; }",
      'import { getter } from "../lib/a";\nconst s: string = getter()();',
      [],
    ],
    [
      "fields without semicolons",
      "declare const dec: any;\nexport class K {\n f: () => void = () => {}\n ['a'] = 1\n @dec ['b'] = 2\n}",
      'import { K } from "../lib/a";\nconst s: string = new K().a + new K().b;',
      ["app/a.ts:2 TS2322"],
    ],
    [
      "a method whose dropped body uses this",
      "declare function define<D, M>(o: { data: () => D; methods: M & ThisType<D & M> }): D & M;\nexport const c = define({ data: () => ({ n: 1 }), methods: { twice(): number { return this.n * 2; } } });",
      'import { c } from "../lib/a";\nc.twice() satisfies number;\nconst s: string = c.n;',
      ["app/a.ts:3 TS2322"],
    ],
    [
      "a function that only seems to return nothing",
      "declare function fail(): never;\nexport const stop = () => { fail(); };",
      'import { stop } from "../lib/a";\nstop() satisfies never;',
      [],
    ],
    [
      "a field that the constructor gives its type",
      "export class K { n; constructor() { this.n = 1; } }",
      'import { K } from "../lib/a";\nconst s: string = new K().n;',
      ["app/a.ts:2 TS2322"],
    ],
  ])("%s", async (_, lib, app, findings) => {
    const targets = { lib: { files: { "a.ts": lib } }, app: { files: { "a.ts": app }, deps: ["lib"] } };
    const project = new Project({ compilerOptions, targets });
    expect((await project.build(checker)).findings).toEqual(findings);
    expect(project.tsc()).toEqual(findings);
  });
});

test("in JavaScript a required function may never return, and not every doc comment counts", async () => {
  const lib = {
    "b.js":
      "/** @param {number} n */\n/** Plain. */\nexport function f(n) {} /** @param {number} n */\nexport function g(n) {}",
    "fail.js": "/** @returns {never} */\nfunction fail() { throw 0; }\nmodule.exports = { fail };",
    "a.js": 'const { fail } = require("./fail");\nconst stop = () => { fail(); };\nexports.stop = stop;',
  };
  const app = {
    "a.ts": 'import { stop } from "../lib/a";\nstop() satisfies never;',
    "b.ts": 'import { f, g } from "../lib/b";\nf("");\ng("");',
  };
  const project = new Project({
    compilerOptions,
    targets: { lib: { files: lib }, app: { files: app, deps: ["lib"] } },
  });
  expect((await project.build(checker)).findings).toEqual(project.tsc());
});

async function cacheOf(files: Files): Promise<string> {
  const lib = { files: { "other.ts": "export function log(text: string): void {}", ...files }, deps: ["@npm//react"] };
  const { findings, outputs } = await new Project({ compilerOptions, npm, targets: { lib } }).build(checker);
  expect(findings).toEqual([]);
  return outputs.lib.cache;
}

/** `<<a|b>>` is `a` before the edit, and `b` after it. */
function cachesAround(text: string, file = "a.tsx"): Promise<string>[] {
  const before = cacheOf({ [file]: text.replace(/<<(.*?)\|(.*?)>>/gs, "$1") });
  return [before, before.then(() => cacheOf({ [file]: text.replace(/<<(.*?)\|(.*?)>>/gs, "$2") }))];
}

const LOG = 'import { log } from "./other";\n';

test.each<[string, string, string?]>([
  ["a body with a written type", "export function f(n: number): number { return <<n|n * 2>>; }"],
  ["the same of an arrow function", "export const f = async (n: number): Promise<number> => <<n|n * 2>>;"],
  ["the same in JavaScript", "/** @returns {number} */\nexport function f() { return <<1|Date.now()>>; }", "a.js"],
  ["a body that gains an import", `<<|${LOG}>>export function f(): void { <<|log("");>> }`],
  [
    "a method, and a constructor",
    "export class K { n = 1; constructor() { <<|this.n++;>> } m(): void { <<|this.n--;>> } }",
  ],
  [
    "a React component",
    'import { useState } from "react";\nexport function C({ on }: { on: boolean }) { <<|const [n] = useState(1);>> if (on) return null; return <<(<p />)|(<b>{n}</b>)>>; }',
  ],
  ["a React component as an arrow function", "export const C = (props: { n: number }) => <p><<a|{props.n}>></p>;"],
  ["a function that returns nothing", `${LOG}export function f(on: boolean) { if (on) return; log(<<"a"|"b">>); }`],
  ["an arrow function that returns nothing", "export const f = (list: number[]) => { list.push(<<1|2>>); };"],
  ["one that calls back", "export const f = (done: () => void, seen: Set<1>) => { <<|seen.add(1);>> done(); };"],
  ["a helper that no export leads to", "const helper = () => <<1|''>>;\nexport function f(): void { helper(); }"],
  ["a statement that only runs", `${LOG}export type T = 1;\nlog(<<"a"|"b">>);`],
  ["the value of a variable with a written type", "export const limits: number[] = [<<1|2, 3>>];"],
  ["a comment", "<<// One|/* Two\n*/>>\nexport const n = <</** A */|>> 1;"],
  ["the layout", "export const o = {<< |\n\n  >>n: 1<< |\n>>};"],
])("an edit to %s leaves the cache as it was", async (_, text, file) => {
  const [before, after] = await Promise.all(cachesAround(text, file));
  expect(after).toBe(before);
});

test("an edit to a body from which a type is inferred does not", async () => {
  const [before, after] = await Promise.all(cachesAround("export function f(n: number) { return <<n|[n]>>; }"));
  expect(after).not.toBe(before);
});
