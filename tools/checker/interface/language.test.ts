// Corners of the language where declarations are apt to differ from their source. Each must get the answers of `tsc`.
import { describe, expect, test } from "vitest";
import { type Files, Project, sharedChecker, STRICT_OPTIONS } from "../../testing/project.ts";
const checker = sharedChecker();

const CASES: [name: string, lib: string | Files, use: string, options?: object][] = [
  [
    "spreads under exactOptionalPropertyTypes",
    "declare const c: boolean; export const o = {...(c ? {a:1} : {})}; export const u = [{a:1},{b:2}]; export function f(x?: {a?: number}) { return {...x}; }",
    "const t: {a?: number} = lib.o;\nconst w: typeof lib.o = {a: undefined};\nconst z: {a?: number,b?:number} = lib.u[0];\nconst y: {a?: number} = lib.f();\nconst q: typeof lib.u = [{a:1,b:undefined}];",
    { exactOptionalPropertyTypes: true },
  ],
  [
    "local interface",
    "export function f(){ interface L {n:number}; return {n:1} as L }",
    "lib.f() satisfies Record<string,unknown>;\nconst s: string = lib.f().n;",
  ],
  [
    "local enum",
    "export function f(){ enum L {A,B}; return L.A as L }",
    "const s: string = lib.f();\nlet k = lib.f(); k = 7;",
  ],
  ["a namespace whose values are all its own", "export namespace N { const x = 1; export type T = 1 }", "void lib.N;"],
  [
    "spread methods",
    "class A { m(x: string|number){} } const o = { m(x: string){} }; export const p = {...o}; export const q = Object.assign({}, o); export const {m} = o;",
    "const a: {m: (x: string|number)=>void} = lib.p;\nconst b: (x: string|number)=>void = lib.m;\nconst c: (x: string|number)=>void = lib.p.m;",
  ],
  [
    "unions of fresh enum members and numbers",
    "declare const c: boolean; export enum E {A,B,C} export const e = c ? E.A : E.B; export const n = c ? 1 : undefined; export class K { readonly r = c ? 1 : 2; static readonly s = c ? 'x' : 'y' }",
    "const a: lib.E.A|lib.E.B = lib.e;\nconst b: 1|undefined = lib.n;\nconst d: 1|2 = new lib.K().r;\nconst f: 'x'|'y' = lib.K.s;",
  ],
  [
    "destructured literals",
    "export const [a, b] = [1, 'x'] as const; export const {c = 'k'} = {} as {c?: 'z'}; export const t = `a${1}`; export const neg = -1; export const big = 1n; export const ident = (<T,>(x:T)=>x)('q'); const z = 'z'; export const zz = z;",
    "let a = lib.a; a = 2;\nconst c: 'k'|'z' = lib.c;\nlet t = lib.t; t = 'o';\nlet i = lib.ident; i = 'p';\nlet z = lib.zz; z = 'p';\nlet n = lib.neg; n = 3;",
  ],
  [
    "a union of literals as the default export",
    "declare const c: boolean; export default c ? 'a' : 'b';",
    "const m: 'a'|'b' = lib.default;\nlet w = lib.default; w = 'c';",
  ],
  [
    "a literal as the default export",
    "export default 'a';",
    "const m: 'a' = lib.default;\nlet w = lib.default; w = 'c';",
  ],
  [
    "overloads as the default export",
    "export default function f(a: number): number; export default function f(a: string): string; export default function f(a: any) { return a }",
    "lib.default(true);\nconst s: string = lib.default(1);",
  ],
  [
    "private members of every kind",
    "export class A { private constructor(public x: number, private y = 'a') {} static of(){ return new A(1) } private m(a: 1): 1; private m(a: 2): 2; private m(a: number){ return a } private get g() { return 1 } private accessor z = 1; private ['c d'] = 1; private 5 = 1 }",
    "new lib.A(1);\nconst n: number = lib.A.of()['y'];\nlib.A.of()['m'](3);\nlib.A.of().m;\nlib.A.of().g;\nlib.A.of().z;\nconst s: string = lib.A.of()['c d'];\nlib.A.of()['g'] = 2;",
  ],
  [
    "classes of one name in two namespaces",
    "export namespace X { export class A { private p = 1 } } export namespace Y { export class A { protected p = 1 } }",
    "class B extends lib.Y.A { f() { return this.p } }\nclass D extends lib.X.A { f() { return this.p } }",
  ],
  [
    "#private members of every kind",
    "export class A<T> { #a?: T; static #b = 1; #m(): T { return this.#a! } static is(x: object) { return #a in x } get() { return this.#m() } } export class B { #x = 1 }",
    "declare const o: object; if (lib.A.is(o)) o.get();\nconst b: lib.B = {};\nconst s: string = new lib.A<number>().get();",
  ],
  [
    "inferred predicates and assertions",
    "export const isS = (x: unknown) => typeof x === 'string'; export function never() { throw 1 } export const obj = { assert(x: unknown): asserts x {}, fail(): never { throw 1 } }; export class K { a = (x: unknown): asserts x => {} }",
    "declare const u: string|undefined; if (lib.isS(u)) u.length;\nlib.obj.assert(u);\nfunction g(x?: string) { if (!x) lib.obj.fail(); return x.length }\ndeclare const k: lib.K; k.a(u);",
  ],
  [
    "abstract members and accessors",
    "export abstract class A { abstract x: number; protected abstract m(): void; abstract get y(): string; p = 1; accessor q = 1; get r() { return 1 } declare d: number; opt?: number; m2?() {} }",
    "class B extends lib.A {}\nabstract class C extends lib.A { get p() { return 1 } }\nabstract class D extends lib.A { r = 1 }\nabstract class E extends lib.A { p!: number; f() { return super.p } }",
  ],
  [
    "computed and merged enums",
    "export enum E { A = 'x'.length, B = 2 } export enum F { A = 1 } export enum F { B = 2 } export declare enum G { A }",
    "const a: lib.E = 99;\nconst f: lib.F = 9;\nenum H { X = lib.F.B, Y }\nconst h: H = 8;\nenum I { X = lib.G.A, Y }",
  ],
  [
    "constants that enums are built on",
    "export const N = 1; export const M = N + 1; export const S = `a${N}`; export const T = 'a' + 'b'; export const A: number = 5;",
    "enum E { A = lib.N, B }\nenum F { A = lib.M, B }\nenum G { A = lib.S }\nenum H { A = lib.T }\nconst t: 'ab' = `${lib.T}` as const;",
  ],
  [
    "variables without a type",
    "export let a; a = 1; export let b = null; export const arr = []; export let u: string|number = 1;",
    "const s: string = lib.a;\nconst t: string = lib.b;\nlib.arr.push(1);",
  ],
  [
    "symbols",
    "export const s = Symbol(); export const t = s; export class K { static readonly u = Symbol(); [s] = 1 } export const o = { [s]: 1, k: s }; export const w = Symbol.iterator; export const f = () => s",
    "const a: typeof lib.s = lib.t;\nconst b: string = lib.o[lib.s];\nnew lib.K()[lib.t];\nconst c: typeof lib.s = lib.f();",
  ],
  [
    "parameters with defaults",
    "export function f(a = 1, b: string) {} export const g = ({a, b = 1}: {a: string; b?: number} = {a: ''}) => b; export function h(this: Date, ...[a, b]: [1, 2?]) {}",
    "lib.f(undefined, '');\nlib.f(null, '');\nlib.g({});\nlib.h(1);",
  ],
  [
    "JSDoc tags",
    {
      "index.js":
        "/** @template T @param {T} x */ export function id(x) { return x }\n/** @enum {number} */ export const E = {A: 1};\n/** @callback Cb @param {number} n @returns {void} */\nexport function va() { return arguments.length }\nexport class K { /** @readonly */ r = 1; /** @protected */ p = 1; m() { this.late = 1 } }",
    },
    "const s: string = lib.id(1);\nlib.va(1,2);\nnew lib.K().r = 2;\nconst n: number = new lib.K().late;\nconst c: lib.Cb = (x: string) => {};",
  ],
  [
    "open-ended JavaScript objects",
    { "index.js": "export const o = {a: 1};" },
    "lib.o.nope;\nconst s: string = lib.o.a;",
    { strict: false },
  ],
  [
    "types that strict mode would keep",
    "export const a = null; export function f(x) { return x ? 1 : undefined } export const o = {u: undefined, l: []}",
    "const s: string = lib.f();\nlib.o.u.x;",
    { strict: false },
  ],
  [
    "local generic aliases",
    "export const f = <T,>(x: T) => { type M = {[K in keyof T]: T[K][]}; type D = T extends string ? 1 : 2; return {} as {m: M, d: D} }; export const g = <T,>(x: T) => <U,>(y: U) => ({...x, y})",
    "const s: string = lib.f({a:1}).m.a[0];\nconst d: 1 = lib.f(0 as 0|'').d;\nconst e: 2 = lib.f(0 as 0|'').d;\nconst z: string = lib.g({a:1})(2).a;",
  ],
  [
    "this type",
    "export const o = { a: 1, m() { return this } }; export class K { m() { return this } p = this; f = () => ({ me: this }) }",
    "const s: string = lib.o.m().m().a;\nclass L extends lib.K { x = 1 }\nconst t: string = new L().f().me.x;",
  ],
  [
    "exports with string names",
    "const a = 1; export { a as 'a-b' }; export type * from './t'; export * as ns from './t'",
    "const s: string = lib['a-b'];",
  ],
  [
    "read-only properties",
    "export const o = { get a() { return 1 }, set b(v: string) {} }; export const fr = Object.freeze({a: 1}); export const c = {a: [1]} as const; export const sp = {...o}",
    "lib.o.a = 2;\nlib.fr.a = 1;\nlib.sp.a = 1;\nconst n: number = lib.o.b;",
  ],
  [
    "computed keys",
    "declare const k: string; export const o = { [k]: 1, a: 'x' }; export class K { static [k: string]: unknown; [k]() {} }",
    "const s: boolean = lib.o.zz;\nnew lib.K()['x'];",
  ],
  [
    "ignored errors",
    "// @ts-ignore\nimport {x} from 'gone'; export const a = x; // @ts-expect-error\nexport const b: Gone = 1;\nexport const n = 1",
    "const s: string = lib.n;\nlib.a.b;",
  ],
  [
    "merged declarations and expandos",
    "export function f() {} export namespace f { export const a = 1 } export class K {} export interface K { z: 1 } export const arrow = () => {}; arrow.x = 1; arrow['y z'] = ''; f.default = 2;",
    "const s: string = lib.f.a;\nconst t: string = lib.arrow.x;\nconst u: number = lib.arrow['y z'];\nconst w: string = lib.f.default;\nlib.arrow.x = 2;",
  ],
  [
    "import alias",
    "export namespace A { export namespace B { export const c = 1; export type T = 1 } } export import Z = A.B; import Y = A.B.c; export const y = Y",
    "const s: string = lib.Z.c;\nconst t: string = lib.y;",
  ],
  [
    "a type too long to write",
    "declare function w<T>(x: T): {a: T, b: T, c: T}; export const v = w(w(w(w(w(w(w(w(w(w(w(w(w(1)))))))))))));",
    "const s: string = lib.v.a.a.a.a.a.a.a.a.a.a.a.a.a;",
  ],
  [
    "a type too deep to write",
    `declare function w<T>(x: T): {a: T}; export const v = ${"w(".repeat(14)}1${")".repeat(14)};`,
    `const s: string = lib.v${".a".repeat(14)};`,
  ],
];

describe.each([false, true])("with annotated = %s", (annotated) => {
  test.each(CASES)("%s", async (_, lib, use, options) => {
    const project = new Project({
      compilerOptions: {
        ...STRICT_OPTIONS,
        ...options,
      },
      targets: {
        lib: { files: typeof lib === "string" ? { "index.ts": lib, "t.ts": "export type T = 1;" } : lib, annotated },
        app: { files: { "index.ts": `import * as lib from "../lib/index";\n${use}` }, deps: ["lib"] },
      },
    });
    const { findings } = await project.build(checker);
    expect(findings.filter((finding) => !/(?:TS90\d\d|unresolved-type)$/.test(finding))).toEqual(project.tsc());
  });
});
