// Ways to make a value. Each writes a module that exports `v`, with a leaf of a known type somewhere inside.
import type { Files } from "../../support/project.ts";

export interface Made {
  /** The module is `${name}.ts` unless a file with that name and another extension is here. */
  files: Files;
  /** From an expression for `v` to one for the leaf. */
  leaf: (v: string) => string;
  npm?: string[];
  /** Statements about `v` that `tsc` may or may not accept. They need only get the same answer. */
  probes?: (v: string) => string[];
  needsDom?: boolean;
}

/** `name` is unique in the graph. `T` is the leaf's type, and `t` a value of it. */
type Origin = (name: string, T: string, t: string) => Made;

const ts = (name: string, text: string, more: Files = {}): Files => ({ [`${name}.ts`]: text, ...more });
const dot = (path: string) => (v: string) => v + path;

export const NPM: Record<string, Files> = {
  box: {
    "package.json": { name: "box", version: "1.0.0" },
    "index.d.ts":
      "export declare class Box<T> { private mark; value: T }\nexport declare function box<T>(value: T): Box<T>;",
  },
  outer: {
    "package.json": { name: "outer", version: "1.0.0" },
    "index.d.ts": 'import type { Box } from "box";\nexport declare function wrap<T>(value: T): Box<T>;',
  },
  "outer/node_modules/box": {
    "package.json": { name: "box", version: "2.0.0" },
    "index.d.ts": "export interface Box<T> { second: T }",
  },
  "@types/host": {
    "package.json": { name: "@types/host", version: "1.0.0" },
    "index.d.ts":
      'interface Handle<T> { held: T }\ndeclare function hold<T>(value: T): Handle<T>;\ndeclare module "host:io" { export interface Pipe<T> { data: T } }',
  },
  careless: {
    "package.json": { name: "careless", version: "1.0.0" },
    "index.d.ts": "export interface Grip<T> { handle: Handle<T> }",
  },
};

export const ORIGINS: Record<string, Origin> = {
  inference: (n, _, t) => ({ files: ts(n, `export const v = { a: [{ b: ${t} }] };`), leaf: dot(".a[0].b") }),
  annotation: (n, T, t) => ({ files: ts(n, `export const v: { a: ${T} } = { a: ${t} };`), leaf: dot(".a") }),
  recursion: (n, _, t) => ({
    files: ts(
      n,
      `function make() { const o = { self() { return o; }, a: ${t} }; return o; }\nexport const v = make();`,
    ),
    leaf: dot(".self().self().self().a"),
  }),
  recursiveAlias: (n, T) => ({
    files: ts(n, `type Tree = { kids: Tree[]; a: ${T} };\nexport declare const v: Tree;`),
    leaf: dot(".kids[0].kids[0].a"),
  }),
  privateMember: (n, T, t) => ({
    files: ts(n, `export class C { private a: ${T} = ${t}; private b = ${t}; }\nexport const v: C = new C();`),
    leaf: dot('["b"]'),
    probes: (v) => [`${v}.a;`],
  }),
  hashPrivate: (n, T, t) => ({
    files: ts(
      n,
      `export class C<X> { #a: X; constructor(a: X) { this.#a = a; } }\nexport declare const v: { c: C<${T}>; wide: C<boolean>; get<X>(c: C<X>): X };\nvoid ${t};`,
    ),
    leaf: (v) => `${v}.get(${v}.c)`,
    probes: (v) => [`${v}.wide = ${v}.c;`],
  }),
  anonymousClass: (n, _, t) => ({
    files: ts(n, `export const v = class { private p = 0; a = ${t}; };`),
    leaf: (v) => `new (${v})().a`,
  }),
  mixin: (n, _, t) => ({
    files: ts(
      n,
      `function mix<B extends new (...args: any[]) => {}>(Base: B) { return class extends Base { a = ${t}; }; }\nexport const v = new (mix(class {}))();`,
    ),
    leaf: dot(".a"),
  }),
  uniqueSymbol: (n, T, t) => ({
    files: ts(
      n,
      `const key: unique symbol = Symbol();\nexport const v: { key: typeof key; [key]: ${T} } = { key, [key]: ${t} };`,
    ),
    leaf: (v) => `${v}[${v}.key]`,
  }),
  enums: (n, _, t) => ({
    files: ts(
      n,
      `export enum E { A, B }\nexport const enum K { X = "x" }\nexport const v = { e: E.A as const, k: K.X, by: { [E.A]: ${t} } };`,
    ),
    leaf: (v) => `${v}.by[${v}.e]`,
    probes: (v) => [`${v}.k = "x";`],
  }),
  literalUnion: (n, _, t) => ({
    files: ts(
      n,
      `declare const on: boolean;\nexport const key = on ? "a" : "b";\nexport const v = { key: key as typeof key, by: { a: ${t}, b: ${t} } };`,
    ),
    leaf: (v) => `${v}.by[${v}.key]`,
  }),
  namespace: (n, T, t) => ({
    files: ts(n, `export namespace v { export namespace inner { export const a: ${T} = ${t}; } }`),
    leaf: dot(".inner.a"),
  }),
  overloads: (n, T) => ({
    files: ts(
      n,
      `export function v(a: true): ${T};\nexport function v(a: false): null;\nexport function v(a: boolean): unknown { return a; }`,
    ),
    leaf: dot("(true)"),
    probes: (v) => [`${v}(Math.random() > 0);`],
  }),
  expando: (n, _, t) => ({ files: ts(n, `export function v(): void {}\nv.a = ${t};`), leaf: dot(".a") }),
  accessors: (n, T, t) => ({
    files: ts(
      n,
      `export const v = { get a(): ${T} { return ${t}; }, set a(_: ${T} | null) {}, get b() { return 0; } };`,
    ),
    leaf: dot(".a"),
    probes: (v) => [`${v}.a = null;`, `${v}.b = 1;`],
  }),
  globalScript: (n, T) => ({
    files: ts(n, `export declare const v: G_${n};`, { [`${n}_global.ts`]: `interface G_${n} { a: ${T} }` }),
    leaf: dot(".a"),
  }),
  globalValue: (n, T) => ({
    files: ts(n, `export const v = g_${n};`, {
      [`${n}_global.d.ts`]: `interface G_${n} { a: ${T} }\ndeclare const g_${n}: G_${n};`,
    }),
    leaf: dot(".a"),
  }),
  globalBlock: (n, T) => ({
    files: ts(n, `export declare const v: typeof globalThis.g_${n};`, {
      [`${n}_global.ts`]: `declare global { var g_${n}: { a: ${T} }; }\nexport {};`,
    }),
    leaf: dot(".a"),
  }),
  libraryAugmentation: (n, T) => ({
    files: ts(n, "export declare const v: RegExp;", { [`${n}_global.d.ts`]: `interface RegExp { ${n}: ${T} }` }),
    leaf: dot(`.${n}`),
  }),
  moduleAugmentation: (n, T) => ({
    files: ts(n, "export interface Open {}\nexport declare const v: Open;", {
      [`${n}_more.ts`]: `declare module "./${n}.js" { interface Open { a: ${T} } }\nexport {};`,
    }),
    leaf: dot(".a"),
  }),
  npmAugmentation: (n, T) => ({
    files: ts(n, 'import { box } from "box";\nexport const v = box(0);', {
      [`${n}_more.ts`]: `import "box";\ndeclare module "box" { interface Box<T> { ${n}: ${T} } }`,
    }),
    leaf: dot(`.${n}`),
    npm: ["box"],
  }),
  ambientModule: (n, T) => ({
    files: ts(n, `import { thing } from "virtual:${n}";\nexport const v = thing;`, {
      [`${n}_env.d.ts`]: `declare module "virtual:${n}" { interface Thing { a: ${T} } const thing: Thing; }`,
    }),
    leaf: dot(".a"),
  }),
  wildcardModule: (n, T) => ({
    files: ts(n, `export { default as v } from "./picture.${n}";`, {
      [`${n}_env.d.ts`]: `declare module "*.${n}" { const asset: { a: ${T} }; export default asset; }`,
    }),
    leaf: dot(".a"),
  }),
  json: (n, _, t) => ({
    files: ts(n, `import data from "./${n}_data.json";\nexport const v: typeof data = data;`, {
      [`${n}_data.json`]: `{"a": ${t}}`,
    }),
    leaf: dot(".a"),
  }),
  jsDoc: (n, T, t) => ({
    files: { [`${n}.js`]: `/** @typedef {{ a: ${T} }} Shape */\n/** @type {Shape} */\nexport const v = { a: ${t} };` },
    leaf: dot(".a"),
  }),
  jsClass: (n, _, t) => ({
    files: {
      [`${n}.js`]: `class C { constructor() { this.a = ${t}; /** @private */ this.b = ${t}; } }\nexport const v = new C();`,
    },
    leaf: dot('["b"]'),
    probes: (v) => [`${v}.b;`, `${v}.a = null;`],
  }),
  commonJs: (n, _, t) => ({ files: { [`${n}.js`]: `exports.v = { a: ${t} };` }, leaf: dot(".a") }),
  handWritten: (n, T) => ({
    files: { [`${n}.d.ts`]: `interface Hidden { a: ${T} }\nexport const v: Hidden;` },
    leaf: dot(".a"),
  }),
  npmType: (n, _, t) => ({
    files: ts(n, `import { box } from "box";\nexport const v = box(${t});`),
    leaf: dot(".value"),
    npm: ["box"],
  }),
  nestedNpmType: (n, _, t) => ({
    files: ts(n, `import { wrap } from "outer";\nexport const v = wrap(${t});`),
    leaf: dot(".second"),
    npm: ["outer"],
  }),
  typesGlobal: (n, _, t) => ({
    files: ts(n, `export const v = hold(${t});`),
    leaf: dot(".held"),
    npm: ["@types/host"],
  }),
  typesModule: (n, T) => ({
    files: ts(n, `export declare const v: import("host:io").Pipe<${T}>;`),
    leaf: dot(".data"),
    npm: ["@types/host"],
  }),
  npmNeedsGlobal: (n, T) => ({
    files: ts(n, `import type { Grip } from "careless";\nexport declare const v: Grip<${T}>;`),
    leaf: dot(".handle.held"),
    npm: ["careless", "@types/host"],
  }),
  domType: (n, T) => ({
    files: ts(n, `export declare const v: CustomEvent<${T}>;`),
    leaf: dot(".detail"),
    needsDom: true,
  }),
};
