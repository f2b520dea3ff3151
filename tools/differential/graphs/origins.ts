// Ways to make a value. Each writes a module that exports `v`, with a leaf of a known type somewhere inside.
import type { Files } from "../../testing/project.ts";

export interface Made {
  /** The module is `name` with some extension. Files named `*_global.*` or `*_env.*` work from any target. */
  files: Files;
  /** From an expression for `v` to one for the leaf. */
  leaf: (v: string) => string;
  npm?: string[];
  /** Statements about `v` that `tsc` may or may not accept. They need only get the same answer. */
  probes?: (v: string) => string[];
  /** What it takes from its target's `types` or `lib`. */
  needs?: "dom" | "host";
  /** Whether the type of `v` is whole even if the module finds no name from outside. */
  standsAlone?: boolean;
}

/** `name` is unique in the graph. `T` is the leaf's type, and `t` a value of it. */
type Origin = (name: string, T: string, t: string) => Made;

const ts = (name: string, text: string, more: Files = {}): Files => ({ [`${name}.ts`]: text, ...more });
const dot = (path: string) => (v: string) => v + path;

export const ORIGINS: Record<string, Origin> = {
  inference: (n, _, t) => ({ files: ts(n, `export const v = { a: [{ b: ${t} }] };`), leaf: dot(".a[0].b") }),
  inferenceUnderOptions: (n, T, t) => ({
    files: ts(n, `declare const list: ${T}[];\nexport const v = { a: ${t}, first: list[0], none: null };`),
    leaf: dot(".a"),
    probes: (v) => [`${v}.first satisfies ${T};`, `${v}.none = 1;`],
  }),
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
    probes: (v) => [`${v} satisfies Record<string, unknown>;`],
  }),
  localClass: (n, _, t) => ({
    files: ts(n, `function make() { class Local { a = ${t}; m() {} } return new Local(); }\nexport const v = make();`),
    leaf: dot(".a"),
    probes: (v) => [`${v} satisfies Record<string, unknown>;`, `({ ...${v} }).m;`],
  }),
  narrowed: (n, _, t) => ({
    files: ts(n, `export const wide: string | number = ${t};\nexport const v = wide;`),
    leaf: dot(""),
  }),
  wideningLiteral: (n, _, t) => ({
    files: ts(n, `export namespace N { export const a = ${t}; }\nexport const v = { ...N };`),
    leaf: dot(".a"),
    probes: (v) => [`[${v}.a][0] = ${t} + ${t};`],
  }),
  wideningReturn: (n, _, t) => ({
    files: ts(n, `declare const on: boolean;\nexport const v = () => (on ? ${t} : undefined);`),
    leaf: dot("()!"),
    probes: (v) => [`[${v}()][0] = ${t} + ${t};`],
  }),
  assertion: (n, _, t) => ({
    files: ts(
      n,
      `export interface Assert { (x: unknown): asserts x }\ndeclare const check: Assert;\nexport const v = check;\nexport const a = ${t};\ndeclare module "./${n}.js" { interface Assert { a: typeof a } }`,
    ),
    leaf: dot(".a"),
    probes: (v) => [`0; ${v}(1);`],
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
  ambientFilesThatNameEachOther: (n, T) => ({
    files: ts(n, `export declare const v: Api_${n}.User;`, {
      [`${n}_user_env.d.ts`]: `declare namespace Api_${n} { interface User { cart: Cart } }`,
      [`${n}_cart_env.d.ts`]: `declare namespace Api_${n} { interface Cart { owner: User; item: Item_${n} } }`,
      [`${n}_item_global.ts`]: `interface Item_${n} { cart: Api_${n}.Cart; a: ${T} }`,
    }),
    leaf: dot(".cart.owner.cart.item.a"),
  }),
  globalBesideKeywords: (n, T) => ({
    files: {
      [`${n}.d.ts`]: `export namespace inner { enum E { A } }\nexport const v: { self: G_${n} };`,
      [`${n}_global.d.ts`]: `interface G_${n} { a: ${T} }`,
    },
    leaf: dot(".self.a"),
  }),
  globalInJavaScript: (n, T) => ({
    files: {
      [`${n}.js`]: `export const v = g_${n}.inner;`,
      [`${n}_global.d.ts`]: `declare const g_${n}: { inner: { a: ${T} } };`,
    },
    leaf: dot(".a"),
  }),
  globalInBody: (n, T, t) => ({
    files: ts(n, `export function v(): ${T} {\ng_${n}();\nreturn ${t}; }`, {
      [`${n}_global.d.ts`]: `declare function g_${n}(): void;`,
    }),
    leaf: dot("()"),
    standsAlone: true,
  }),
  globalInOtherExport: (n, T, t) => ({
    files: ts(n, `export declare const other: G_${n};\nexport const v: ${T} = ${t};`, {
      [`${n}_global.d.ts`]: `interface G_${n} {}`,
    }),
    leaf: dot(""),
    standsAlone: true,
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
  twoNpmAugmentations: (n, T) => ({
    files: ts(n, 'import { box } from "box";\nexport const v = box(0);', {
      [`${n}_a.ts`]: `import "box";\ndeclare module "box" { interface Box<T> { ${n}: Box<T> } }`,
      [`${n}_b.ts`]: `import "box";\ndeclare module "box" { interface Box<T> { ${n}_b: ${T} } }`,
    }),
    leaf: dot(`.${n}.${n}_b`),
    npm: ["box"],
  }),
  npmAugmentsItself: (n, _, t) => ({
    files: ts(n, `import { clock } from "clock";\nimport "clock/utc";\nexport const v = clock(${t});`),
    leaf: dot(".utc"),
    npm: ["clock"],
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
    needs: "host",
  }),
  typesModule: (n, T) => ({
    files: ts(n, `export declare const v: import("host:io").Pipe<${T}>;`),
    leaf: dot(".data"),
    needs: "host",
  }),
  npmNeedsGlobal: (n, T) => ({
    files: ts(n, `import type { Grip } from "careless";\nexport declare const v: Grip<${T}>;`),
    leaf: dot(".handle.held"),
    npm: ["careless"],
    needs: "host",
  }),
  typesInBody: (n, T, t) => ({
    files: ts(n, `export function v(): ${T} {\nreturn hold(${t}).held; }`),
    leaf: dot("()"),
    needs: "host",
    standsAlone: true,
  }),
  typesInOtherExport: (n, T, t) => ({
    files: ts(n, `export declare function other(): Handle<1>;\nexport const v: ${T} = ${t};`),
    leaf: dot(""),
    needs: "host",
    standsAlone: true,
  }),
  domType: (n, T) => ({
    files: ts(n, `export declare const v: CustomEvent<${T}>;`),
    leaf: dot(".detail"),
    needs: "dom",
  }),
};

/** Those that still declare `v` when their npm deps and their global files are left out. */
export const LACKING_ORIGINS = [
  "ambientFilesThatNameEachOther",
  "ambientModule",
  "globalBesideKeywords",
  "globalBlock",
  "globalInBody",
  "globalInJavaScript",
  "globalInOtherExport",
  "globalScript",
  "globalValue",
  "nestedNpmType",
  "npmType",
  "typesGlobal",
  "typesInBody",
  "typesModule",
  "wildcardModule",
];

/** Those that `tsc -b` gets right: their declarations say all that their sources do. */
export const DECLARABLE_ORIGINS = [
  "ambientFilesThatNameEachOther",
  "annotation",
  "domType",
  "globalBlock",
  "globalScript",
  "globalValue",
  "inference",
  "inferenceUnderOptions",
  "npmNeedsGlobal",
  "npmType",
  "typesGlobal",
  "typesInBody",
  "typesInOtherExport",
  "typesModule",
];
