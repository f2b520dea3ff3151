// The lines that the modules of a tangle are made of. Every module has the same exports, so any may import any other.

export interface Context {
  /** The module's own leaf type, and a value of it. */
  T: string;
  t: string;
  /** A second leaf type, which only `K` has. */
  U: string;
  /** Unique among the lines of a tangle. */
  id: string;
  /** The specifier of another module. */
  from: string;
  /** The same module, imported as a namespace. */
  m: string;
}

type Write = (context: Context) => string;

/** By export, the ways to define it. They name only lower modules, so no inference is circular. */
export const DEFINITIONS: Record<string, Record<string, Write>> = {
  v: {
    own: ({ t }) => `export const v = { a: ${t} };`,
    annotated: () => "export const v: Shape = null!;",
    inferred: ({ m }) => `export const v = { a: ${m}.v.a };`,
    called: ({ m }) => `export const v = { a: ${m}.f() };`,
    reExported: ({ from }) => `export { v } from "${from}";`,
    queried: ({ m }) => `export declare const v: typeof ${m}.v;`,
    importType: ({ from }) => `export declare const v: import("${from}").Shape;`,
    carried: ({ m }) => `export const v = new (class { private p = 0; a = ${m}.v.a; })();`,
    fromPrivate: ({ m }) => `export const v = { a: new ${m}.C()["p"] };`,
    fromGlobal: () => "export const v = { a: shared.a };",
    fromPackage: ({ t }) => `import { box } from "box";\nexport const v = { a: box(${t}).value, box: box(0) };`,
    withUnion: ({ m, t, id }) =>
      `export const v = { a: ${t}, u: [${m}.v, null! as C, "${id}" as const, "z" as const][0] };`,
  },
  f: {
    annotated: ({ T, t }) => `export function f(): ${T} { return ${t}; }`,
    inferred: ({ t }) => `export function f() { const inner = ${t}; return [inner][0]; }`,
    passedOn: ({ m }) => `export function f() { return ${m}.f(); }`,
    queried: ({ m }) => `export function f(): ReturnType<typeof ${m}.f> { return null!; }`,
  },
  Shape: {
    own: ({ T }) => `export interface Shape { a: ${T} }`,
    hidden: ({ T }) => `type Leaf = ${T};\nexport interface Shape { a: Leaf }`,
    extended: ({ m }) => `export interface Shape extends ${m}.Shape {}`,
  },
  C: {
    own: ({ t }) => `export class C { private p = ${t}; }`,
    assigned: ({ t }) => `export class C { private p; constructor() { this.p = ${t}; } }`,
    extended: ({ m }) => `export class C extends ${m}.C {}`,
  },
  N: {
    own: ({ T }) => `export const N = ${T === "number" ? 1 : 2} * 1;`,
    computed: ({ m }) => `export const N = ${m}.N * 1;`,
  },
  // Each of these changes with `U` in a way that declarations do not show.
  K: {
    own: ({ U }) => `export class K { ${U === "number" ? "static " : ""}#n = 1; }`,
    aliased: ({ U }) =>
      `declare function key<T>(): T;\nconst made = key<${U}>();\ntype Made = typeof made;\nexport interface K { n?: Made }`,
    reordered: ({ U }) => {
      const functions = ["function one() { return { one: 1 }; }", "function two() { return { two: 2 }; }"];
      const ordered = U === "number" ? functions : functions.toReversed();
      return `${ordered.join("\n")}\nconst both = [one, two];\nexport type K = (typeof both)[0];`;
    },
    renamed: ({ U }) => `interface Of_${U} { n: 1 }\nexport interface K { inner: Of_${U} }`,
    passedOn: ({ m }) => `export type K = ${m}.K;`,
  },
};

/** Definitions of `loop`. Inference is circular where a module and its partner both name the other. */
export const LOOPS: Record<string, Write> = {
  none: () => "export function loop() { return 1; }",
  call: ({ m }) => `export function loop() { return ${m}.loop(); }`,
  constant: ({ m }) => `export const loop = ${m}.loop;`,
  callback: ({ m }) => `export const loop = lazy(() => ${m}.loop());`,
  hidden: ({ m }) => `// @ts-ignore\nexport const loop = () => [${m}.loop()];`,
  query: ({ m }) => `export declare const loop: typeof ${m}.loop;`,
};

const failing = (line: string): string => `// @ts-expect-error\n${line}`;

/** They may name any module, which closes import cycles. Each has no error until something else changes. */
export const READERS: Record<string, Write> = {
  value: ({ m }) => `${m}.v.a satisfies number;`,
  valueInBody: ({ m, id }) => `export function ${id}(): number { return ${m}.v.a; }`,
  callInBody: ({ from, id }) =>
    `export async function ${id}(): Promise<number> { return (await import("${from}")).f(); }`,
  shape: ({ m }) => `({ a: 1 }) satisfies ${m}.Shape;`,
  shapeInExport: ({ m, id }) => `export interface ${id} { next: ${m}.Shape }`,
  privateMember: ({ m }) => `new ${m}.C()["p"] satisfies number;`,
  emptyValue: ({ m }) => `null! as ({} extends ${m}.K ? 1 : 0) satisfies 1;`,
  hiddenType: ({ m }) => `({ n: 1 }) satisfies ${m}.K;`,
  constantValue: ({ m, id }) => `export enum ${id} { A = ${m}.N }\n${id}.A satisfies 1;`,
  loop: ({ m, id }) => `export const ${id} = ${m}.loop();`,
  global: () => "shared.a satisfies number;",
  overload: () => '(null! as Left)() satisfies "shared";',
  library: () => 'JSON.parse("1") satisfies number;',
  json: ({ id }) => `import ${id} from "~/big/data.json";\n${id}.a satisfies number;`,
  ambientModule: ({ id }) => `import { a as ${id} } from "virtual";\n${id} satisfies number;`,
  star: ({ from }) => `export * from "${from}";`,
  wholeKeys: ({ m }) => `null! as ("bonus" | "default") & keyof typeof ${m} satisfies never;`,
  wholeSpread: ({ m, id }) => `export function ${id}(): void { ({ bonus: null, ...${m} }).bonus satisfies null; }`,
  wholeAwaited: ({ from, id }) =>
    `export async function ${id}(): Promise<{ bonus?: null; N: number }> { return import("${from}"); }`,
  wholeExported: ({ from, id }) =>
    `export * as space from "${from}";\nexport type ${id} = keyof typeof import("${from}");`,
  wholeOfOther: ({ m }) => `null! as (typeof ${m} extends { space: { bonus: unknown } } ? 1 : 0) satisfies 0;`,
  merged: ({ m }) => `null! as "more" & (keyof ${m}.C | keyof ${m}.Shape | keyof typeof ${m}.f) satisfies never;`,
  wholeInGlobal: () => 'null! as "bonus" & keyof Routes[keyof Routes] satisfies never;',
  absentByName: ({ from, id }) => failing(`import { bonus as ${id} } from "${from}";`),
  absentDefault: ({ from, id }) => failing(`import ${id} from "${from}";`),
  absentType: ({ m }) => failing(`null! as ${m}.bonus;`),
  absentExport: ({ m }) => failing(`${m}.bonus;`),
  absentGlobal: () => failing("extra;"),
  absentLibrary: () => failing("document;"),
  absentMember: ({ m }) => failing(`(null! as ${m}.Shape).more;`),
  absentModule: ({ id }) => failing(`export * as ${id} from "~/big/late";`),
};

/** Each has an error, or changes what a reader sees. */
export const WRITERS: Record<string, Write> = {
  errorInBody: ({ id }) => `export function ${id}(): number { return ""; }`,
  errorInExport: ({ id }) => `export const ${id} = (1).nope;`,
  // These three have a location, or a name, from the other file.
  errorWithRelated: ({ m }) => `({}) satisfies ${m}.Shape;`,
  errorWithUnion: ({ m }) => `[${m}.v, new ${m}.C(), "z" as const][0] satisfies null;`,
  errorWithName: ({ m }) => `({ inner: 1 }) satisfies ${m}.K;`,
  errorOfLocal: ({ from, id }) => `import { local as ${id} } from "${from}";`,
  errorWithoutFile: ({ id }) => `export function ${id}(): void { using resource = null; }`,
  errorOfDepth: ({ id }) => `export function ${id}(): void { null! as Endless<0, 1>; }`,
  errorOfSyntax: () => "const = ;",
  errorOfDeclarations: ({ id }) => `export const ${id} = class { private p = 1; };`,
  errorOfStrictDeps: ({ id }) => `import * as ${id} from "~/deep/m0";`,
  implicitAny: ({ id }) => `export function ${id}(a) { return a; }`,
  local: () => "var local = 1;",
  bonus: ({ t }) => `export var bonus = ${t};`,
  bonusType: () => "export interface bonus {}",
  bonusPassedOn: ({ from }) => `export { N as bonus } from "${from}";`,
  defaultExport: ({ id }) => `export default function ${id}(): void {}`,
  star: ({ from }) => `export * from "${from}";`,
  shadowsValue: ({ T }) => `declare var shared: { a: ${T}[] };`,
  shadowsType: () => "export type ReturnType<F> = boolean;",
  mergesWithClass: () => "export interface C { more: 1 }",
  mergesWithInterface: () => "export interface Shape { more: 1 }",
  mergesWithFunction: () => "export namespace f { export const more = 1; }",
  expando: () => "f.more = 1;",
  exportsPackage: () => 'export { Box as Crate } from "box";',
  documented: ({ id }) => `/** @deprecated ${id} */\nexport const ${id} = 1;`,
  global: () => "declare global { const extra: number }",
  overload: ({ id }) => `declare global { interface Left { (): "${id}" } }`,
  augmentation: ({ from, T }) => `declare module "${from}" { interface Shape { more: ${T} } }`,
  augmentationByModule: ({ m }) => `declare global { interface Routes { ${m}: typeof ${m} } }`,
  jsxNamespace: () => "export namespace JSX { export interface IntrinsicElements { i: {} } }",
  importForEffect: () => 'import "reset";',
  importInBody: ({ id }) => `export function ${id}(): void { void import("second"); }`,
  library: () => '/// <reference lib="dom" />',
  unchecked: () => "// @ts-nocheck",
};
