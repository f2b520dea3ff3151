// Types that declarations would say as something else. One build holds all cases, a folder each.
import { beforeAll, describe, expect, onTestFinished, test, vi } from "vitest";
import { type Build, type Files, lastingFolder, Project, sharedChecker } from "../../testing/project.ts";
import * as walks from "../syntax/walk.ts";

const checker = sharedChecker();
const folder = lastingFolder();

interface Case {
  /** `index.ts` of the lowest target. */
  base?: string;
  /** `index.ts` of the target between. It has the base's exports as `base`, and by default passes them on. */
  lib?: string;
  /** The lines that end in `// error` must have one, and no other line may. */
  use: string;
}

const ON = "declare const on: boolean;";
const MIXIN =
  "export function mix<B extends new (...args: any[]) => {}>(Base: B) { return class extends Base { a = 1; m() {} }; }";

const CASES: Record<string, Case> = {
  "a constant inferred from a narrowed one": {
    base: "export const x: string | number = 1; export const y = x;",
    use: "const m: number = lib.y;\nconst n: number = lib.x; // error",
  },
  "a narrowed constant in an object, an array and a default export": {
    base: "export const x: string | number = 1; export const o = { x, l: [x] }; export default x;",
    use: "const a: number = lib.o.x;\nconst b: number[] = lib.o.l;\nconst s: string = lib.o.x; // error",
  },
  "a type query of a narrowed constant": {
    base: "export const mode: 'dark' | 'light' = 'dark'; export type Mode = typeof mode;",
    use: "const m: lib.Mode = 'light'; // error",
  },
  "a type query after a check": {
    base: "export declare const u: string | undefined; if (!u) throw 1; export type U = typeof u;",
    use: "const u: lib.U = undefined; // error",
  },
  "a type query that nothing narrows": {
    base: "export const o = { a: 1 }; export type O = typeof o;",
    use: "const o: lib.O = { a: '' }; // error",
  },
  "a widening literal spread from a namespace": {
    base: "export namespace N { export const a = 1; export const s = 'x'; export const t = true } export const c = { ...N };",
    use: "let a = lib.c.a, s = lib.c.s, t = lib.c.t; a = 5; s = 'y'; t = false;\nlet b = lib.c.a; b = 5;\nconst one: 1 = lib.c.a;\nb = ''; // error",
  },
  "a widening literal spread from a module": {
    base: "export const a = 1; export const big = -1n;",
    lib: "export const c = { ...base };",
    use: "let a = lib.c.a; a = 5;\nlet b = lib.c.big; b = 2n;\na = ''; // error",
  },
  "widening literals that a function returns": {
    base: `${ON} export const f = () => (on ? 'a' : 'b'); export function g() { return on ? 1 : 2; } export class K { m() { return on ? 'a' : 0; } }`,
    use: "let f = lib.f(); f = 'c';\nlet g = lib.g(); g = 3;\nlet m = new lib.K().m(); m = 'z';\nconst k: 'a' | 'b' = lib.f();\nconst l: 'a' = lib.f(); // error",
  },
  "literals that do not widen": {
    base: `${ON} export const f = () => (on ? ('a' as const) : ('b' as const));`,
    use: "let f = lib.f(); f = 'c'; // error",
  },
  "widening members of an enum": {
    base: `${ON} export enum E { A, B, C } export const f = () => (on ? E.A : E.B); export const all = { ...E };`,
    use: "let f = lib.f(); f = lib.E.C;\nlet a = lib.all.A; a = lib.E.B;\nconst c: lib.E.C = lib.f(); // error",
  },
  "widening literals passed on by another target": {
    base: `${ON} export const f = () => (on ? 'a' : 'b');`,
    lib: "export const g = () => base.f(); export const o = { f: base.f };",
    use: "let g = lib.g(); g = 'c';\nlet f = lib.o.f(); f = 'c';\nf = 1; // error",
  },
  "a destructured union of literals": {
    base: "export const { c = 'k' } = {} as { c?: 'z' };",
    use: "const c: 'k' | 'z' = lib.c;\nconst k: 'k' = lib.c; // error",
  },
  "a class without a name, inferred in another target": {
    base: MIXIN,
    lib: "export const v = new (base.mix(class {}))();",
    use: "lib.v satisfies Record<string, unknown>; // error\n({ ...lib.v }).m; // error",
  },
  "a class without a name, deep in an inferred type": {
    base: "export function make() { class Local { a = 1 } return new Local(); }",
    lib: "export const v = { list: [() => Promise.resolve(base.make())] };",
    use: "(await lib.v.list[0]()) satisfies Record<string, unknown>; // error",
  },
  "a local class that no export shows": {
    base: "export function count() { class Local { a = 1 } return { n: new Local().a }; }",
    use: "const s: string = lib.count().n; // error",
  },
  "a constant inferred as a named assertion": {
    base: "export type Assert = (x: unknown) => asserts x; export declare const written: Assert; export const inferred = written; export class K { p = written }",
    use: "lib.written(1);\nlib.inferred(1); // error\ndeclare const k: lib.K; k.p(1); // error",
  },
  "a constant inferred as a function that never returns": {
    base: "declare const written: () => never; export const inferred = written;",
    use: "export function f(x?: string) { if (!x) lib.inferred(); return x.length; } // error",
  },
  "an assertion in an object literal, reached through a written type": {
    base: "export interface Assert { (x: unknown): asserts x }\ndeclare const check: Assert;\nexport const o = { check };",
    use: "declare const o: typeof lib.o;\no.check(1); // error",
  },
  "a function that never returns, in an object literal": {
    base: "export const make = () => ({ fail: () => { throw 1; } });",
    use: "export function f(c: ReturnType<typeof lib.make>, x?: string) { if (!x) c.fail(); return x.length; } // error",
  },
  "an enum built on constants that are not exported": {
    base: "const MINUTE = 60; const P = 'p'; export const HOUR = 60 * MINUTE; export const KEY = `${P}-${MINUTE}`;",
    use: "enum E { A = lib.HOUR, B }\nconst b: 3601 = E.B;\nenum F { A = lib.KEY }\nconst h: 3600 = lib.HOUR; // error",
  },
  "an enum built on constants from two targets": {
    base: "export const ONE = 1 << 0; export enum Bit { Two = 2 }",
    lib: "export const MASK = ~(base.ONE | base.Bit.Two);",
    use: "enum E { A = lib.MASK, B }\nconst e: E = -3;\nconst f: E = 7; // error",
  },
  "an enum built on constants that are not finite": {
    base: "export const LEAST = -Infinity; export const NONE = 0 / 0;",
    use: "enum E { A = lib.LEAST, B }\nenum F { A = lib.NONE, B }\nconst enum G { A = lib.LEAST } // error",
  },
  "a constant whose value is not known": {
    base: "export const N = 'abc'.length;",
    use: "enum E { A = lib.N,\nB } // error",
  },
  "the type of a faulty expression": {
    base: "// @ts-ignore\nexport const v = (1)();",
    use: "const k: (typeof lib.v extends string ? 1 : 2) = 1;\nconst n: never = lib.v.x; // error\nlib.v.f<string>();",
  },
  "an any that is no fault": {
    base: "export const v = JSON.parse('1');",
    use: "lib.v.f<string>(); // error",
  },
};

const filesOf = (write: (one: Case, index: number) => string): Files =>
  Object.fromEntries(Object.values(CASES).map((one, index) => [`c${index}.ts`, write(one, index)]));

describe("two targets up, tsc's answers hold for", () => {
  let build: Build;
  let expected: string[];
  beforeAll(async () => {
    const targets = {
      base: { files: filesOf(({ base }) => base) },
      lib: {
        files: filesOf(({ lib }, n) =>
          lib ? `import * as base from "../base/c${n}"; ${lib}` : `export * from "../base/c${n}";`,
        ),
        deps: ["base"],
      },
      app: { files: filesOf(({ use }, n) => `import * as lib from "../lib/c${n}";\n${use}`), deps: ["lib"] },
    };
    const compilerOptions = { strict: true, target: "es2022", module: "preserve", lib: ["es2022"], declaration: true };
    const project = new Project({ compilerOptions, targets }, folder);
    build = await project.build(checker);
    expected = project.tsc();
  });

  test.each(Object.keys(CASES).map((name, index) => [name, index] as const))("%s", (name, index) => {
    const { use } = CASES[name];
    const own = (findings: string[]): string[] => findings.filter((finding) => finding.includes(`/c${index}.ts:`));
    const marked = use.split("\n").flatMap((line, n) => (line.endsWith("// error") ? `app/c${index}.ts:${n + 2}` : []));

    expect(own(build.findings)).toEqual(own(expected));
    expect(own(expected).map((finding) => finding.split(" ")[0])).toEqual(marked);
  });
});

test("a cut drops the imports that only its bodies use", async () => {
  const carried = [
    'import { kept } from "./kept"; import { inBody } from "./in-body"; import "./effect";',
    "export const C = class { private p = kept; run(): void { inBody(); } };",
  ];
  const files = {
    "index.ts": carried.join("\n"),
    "kept.ts": "export const kept = 1;",
    "in-body.ts": "export function inBody(): void {}",
    "effect.ts": "export {};",
  };
  const { outputs } = await new Project({ targets: { lib: { files } } }).build(checker);
  const [, { text }] = Object.entries<{ text: string }>(JSON.parse(outputs.lib.cache).files).find(([path]) =>
    path.endsWith("/index.ts"),
  );

  expect(text.match(/\/lib\/[\w-]+\.ts/g)).toEqual(["/lib/kept.ts", "/lib/effect.ts"]);
});

test("an error in an export leads to no further errors above it", async () => {
  const use = [
    'import { f, o, v } from "../lib/index";',
    "export const a: typeof v extends string ? 1 : 2 = 3;",
    "export const b = v.f<string>() + o.inner.f<string>() + f().f<string>();",
    "export const c: keyof typeof v = true;",
  ];
  const lib = "export const v = (1).nope;\nexport const o = { inner: v };\nexport function f() { return v; }";
  const project = new Project({
    compilerOptions: { strict: true, lib: ["es5"] },
    targets: { lib: { files: { "index.ts": lib } }, app: { files: { "index.ts": use.join("\n") }, deps: ["lib"] } },
  });
  const { findings } = await project.build(checker);
  expect(findings).toEqual(project.tsc());
  expect(findings).toContain("lib/index.ts:1 TS2339");
});

test("the walks over a file of namespaces grow in line with it", async () => {
  let visits = 0;
  const real = walks.walk;
  const spy = vi
    .spyOn(walks, "walk")
    .mockImplementation((root, visit) => real(root, (node) => (visits++, visit(node))));
  onTestFinished(() => spy.mockRestore());
  const visitsFor = async (count: number): Promise<number> => {
    const text = Array.from({ length: count }, (_, n) => `export namespace N${n} { export type T = ${n} }`).join("\n");
    visits = 0;
    await new Project({ compilerOptions: { lib: ["es5"] }, targets: { lib: { files: { "index.ts": text } } } }).build(
      checker,
    );
    return visits;
  };
  const [few, many] = [await visitsFor(150), await visitsFor(1500)];
  expect(many / few).toBeCloseTo(10, 0);
});

test("a type that is lacking, and is written as the type parameter it was inferred for, still gets a warning", async () => {
  const lazy = "const lazy = <T>(value: T) => ({ get: () => value });";
  const targets = {
    base: { files: { "a.ts": "// @ts-ignore\nexport declare const a: Api.User;" } },
    lib: { files: { "b.ts": `import { a } from "../base/a";\n${lazy}\nexport const b = lazy(a);` }, deps: ["base"] },
    app: { files: { "c.ts": 'import { b } from "../lib/b";\nb.get().age;' }, deps: ["lib"] },
  };
  const { findings } = await new Project({ compilerOptions: { lib: ["es5"] }, targets }).build(checker);
  expect(findings).toEqual(["app/c.ts:1 unresolved-type", "lib/b.ts:1 unresolved-type"]);
});
