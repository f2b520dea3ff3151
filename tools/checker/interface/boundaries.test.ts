// Types that cross a target boundary must mean there what they mean to whole-program `tsc`.
import { describe, expect, test } from "vitest";
import { type Files, Project, sharedChecker, STRICT_OPTIONS } from "../../testing/project.ts";

const checker = sharedChecker();
const OPTIONS = {
  ...STRICT_OPTIONS,
  jsx: "preserve",
};

interface Case {
  lib: string | Files;
  /** The lines that end in `// error` must have one, and no other line may. */
  use: string;
  options?: object;
  isCarried?: boolean;
}

const CASES: Record<string, Case> = {
  "an inferred type": { lib: "export const a = { n: 1 };", use: "const s: string = lib.a.n; // error" },
  "an anonymous class with a private member": {
    lib: "export const C = class { private p = 1; n = 2 };",
    use: "const s: string = new lib.C().n; // error",
    isCarried: true,
  },
  "an instance of a local class": {
    lib: "function make() { class Local { n = 1; } return new Local(); } export const a = make();",
    use: "lib.a satisfies Record<string, unknown>; // error",
    isCarried: true,
  },
  "a recursive type that the compiler elides": {
    lib: "export const chain = () => ({ next: chain, n: 1 }); export function f() { const o = { self() { return o; }, n: 1 }; return o; }",
    use: "const s: string = lib.f().self().self().self().n; // error",
    isCarried: true,
  },
  "a private member that decides variance": {
    lib: "export class Box<T> { constructor(private value: T) {} }",
    use: "const b: lib.Box<number> = new lib.Box<string>(''); // error\nnew lib.Box(1).value; // error",
  },
  "a #private member that decides variance": {
    lib: "export class Box<T> { #value: T; constructor(value: T) { this.#value = value; } }",
    use: "const b: lib.Box<number> = new lib.Box<string>(''); // error\nconst k: keyof lib.Box<1> = null as never;",
  },
  "a private member read with brackets": {
    lib: "export class A { private n: number = 1; private static m(a: string): string { return a; } }",
    use: "const s: string = new lib.A()['n']; // error\nlib.A['m'](1); // error\nclass B extends lib.A { f(): void { this.n; } } // error",
  },
  "a union of fresh literals": {
    lib: "declare const on: boolean; export const mode = on ? 'a' : 'b';",
    use: "const m: 'a' | 'b' = lib.mode;\nlet w = lib.mode; w = 'c';\nif (lib.mode === 'c') {} // error",
  },
  "a const enum under isolatedModules": {
    lib: "export const enum E { A, B }",
    use: "const e: lib.E.A = lib.E.A;\nconst f: lib.E.A = lib.E.B; // error",
    options: { isolatedModules: true },
  },
  "a const enum in a namespace": {
    lib: "export namespace N { export const enum E { A } }",
    use: "const s: string = lib.N.E.A; // error",
    options: { isolatedModules: true },
  },
  "a module with no default export": {
    lib: "export const a: number = 1;",
    use: "import whole from '../lib/index'; // error",
  },
  "an inferred assertion": {
    lib: "export const check = (x: unknown): asserts x => {};",
    use: "const { check } = lib; check(1); // error\nlib.check(1); // error",
  },
  "a member marked internal": {
    lib: "/** @internal */\nexport const a: number = 1;",
    use: "const s: string = lib.a; // error",
    options: { stripInternal: true, removeComments: true },
  },
  "a unique symbol": {
    lib: "export const key: unique symbol = Symbol(); export const o: { [key]: number } = { [key]: 1 };",
    use: "const s: string = lib.o[lib.key]; // error",
  },
  "a global of the target's own": {
    lib: { "index.ts": "export const g: Glob = { n: 1 };", "glob.ts": "interface Glob { n: number }" },
    use: "const s: string = lib.g.n; // error",
  },
  "an augmented registry": {
    lib: {
      "index.ts": "import type { Registry } from './registry'; export type Key = keyof Registry;",
      "registry.ts": "export interface Registry {}",
      "entry.ts": "declare module './registry' { interface Registry { a: 1 } } export {};",
    },
    use: "const a: lib.Key = 'a';\nconst b: lib.Key = 'b'; // error",
  },
  "an ambient module": {
    lib: {
      "index.ts": "export { n } from 'virtual';",
      "env.d.ts": "declare module 'virtual' { export const n: number }",
    },
    use: "const s: string = lib.n; // error",
  },
  JSON: {
    lib: { "index.ts": "import data from './data.json'; export { data };", "data.json": '{"n": 1}' },
    use: "const s: string = lib.data.n; // error",
  },
  "JavaScript with JSDoc": {
    lib: { "index.js": "/** @param {number} n */\nexport function f(n) { return n; }" },
    use: "lib.f(''); // error",
    isCarried: true,
  },
  "JavaScript whose parameters are optional": {
    lib: { "index.js": "// @ts-nocheck\nexport function f(n) { return 1; }" },
    use: "lib.f();\nconst s: string = lib.f(); // error",
  },
  CommonJS: {
    lib: {
      "index.js": "/** @type {import('./t').T} */\nconst t = { n: 1 };\nexports.t = t;",
      "t.ts": "export type T = { n: number };",
    },
    use: "const s: string = lib.t.n; // error",
  },
  TSX: { lib: { "index.tsx": "export const f = <T,>(x: T): T => x;" }, use: "const s: string = lib.f(1); // error" },
  "a script with a #! line": {
    lib: "#!/usr/bin/env node\nexport const C = class { private p = 1; n = 2 };",
    use: "const s: string = new lib.C().n; // error",
    isCarried: true,
  },
};

describe.each([false, true])("with annotated = %s", (annotated) => {
  test.each(Object.entries(CASES))(
    "%s keeps its type two targets up",
    async (_, { lib, use, options, isCarried = false }) => {
      const source = `import { lib } from "../mid/index";\n${use}\n`;
      const direct = use.includes("../lib/");
      const project = new Project({
        compilerOptions: { ...OPTIONS, ...options },
        targets: {
          lib: { files: typeof lib === "string" ? { "index.ts": lib } : lib, annotated },
          mid: { files: { "index.ts": 'export * as lib from "../lib/index";' }, deps: ["lib"], annotated },
          app: { files: { "index.ts": source }, deps: direct ? ["mid", "lib"] : ["mid"] },
        },
      });
      const { findings, reports } = await project.build(checker);
      const types = findings.filter((finding) => !/TS90\d\d$/.test(finding));
      const marked = source
        .split("\n")
        .flatMap((line, index) => (line.endsWith("// error") ? `app/index.ts:${index + 1}` : []));

      expect(types).toEqual(project.tsc());
      expect([...new Set(types.map((finding) => finding.split(" ")[0]))]).toEqual(marked);
      if (!annotated) expect(reports.lib.carriedSources.length > 0).toBe(isCarried);
    },
  );
});

test("a dependency's huge file is read when it is imported, and anew when it changes", async () => {
  for (const [value, expected] of [
    ["1", []],
    ["gone", ["app/app.ts:1 unresolved-type"]],
    ['""', ["app/app.ts:2 TS2322"]],
  ]) {
    const text = `export const table = "${"x".repeat(1_100_000)}";\nexport const n = ${value};`;
    const app = { files: { "app.ts": 'import { n } from "../lib/huge";\nconst m: number = n;' }, deps: ["lib"] };
    const targets = { lib: { files: { "huge.ts": text }, unchecked: true }, app };
    expect((await new Project({ compilerOptions: OPTIONS, targets }).build(checker)).findings).toEqual(expected);
  }
});
