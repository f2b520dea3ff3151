// Ways for one module to pass on another's `v`, as its own `v`.

export interface Relayed {
  text: string;
  extension?: string;
  /** From an expression for this module's `v` to one for the other's. */
  inner?: (v: string) => string;
}

type Relay = (from: string) => Relayed;

const named = (from: string): string => `import { v as w } from "${from}";\n`;

export const RELAYS: Record<string, Relay> = {
  reExport: (from) => ({ text: `export { v } from "${from}";` }),
  star: (from) => ({ text: `export * from "${from}";` }),
  namespaceExport: (from) => ({ text: `export * as v from "${from}";`, inner: (v) => `${v}.v` }),
  inferredConstant: (from) => ({ text: `${named(from)}export const v = w;` }),
  inferredObject: (from) => ({ text: `${named(from)}export const v = { w };`, inner: (v) => `${v}.w` }),
  inferredReturn: (from) => ({
    text: `${named(from)}export function v() { return [w] as const; }`,
    inner: (v) => `${v}()[0]`,
  }),
  typeQuery: (from) => ({ text: `${named(from)}export function v(): typeof w { return w; }`, inner: (v) => `${v}()` }),
  importType: (from) => ({ text: `export declare const v: typeof import("${from}").v;` }),
  dynamicImport: (from) => ({ text: `export const v = import("${from}");`, inner: (v) => `(await ${v}).v` }),
  generic: (from) => ({
    text: `${named(from)}const lazy = <T>(value: T) => ({ get: () => value });\nexport const v = lazy(w);`,
    inner: (v) => `${v}.get()`,
  }),
  privateField: (from) => ({
    text: `${named(from)}export class Holder { private held = w; }\nexport const v: Holder = new Holder();`,
    inner: (v) => `${v}["held"]`,
  }),
  anonymousClass: (from) => ({
    text: `${named(from)}export const v = new (class { protected p = 0; held = w; })();`,
    inner: (v) => `${v}.held`,
  }),
  defaultExport: (from) => ({
    text: `${named(from)}const v = { w };\nexport default v;\nexport { v };`,
    inner: (v) => `${v}.w`,
  }),
  javaScript: (from) => ({ text: `${named(from)}export const v = { w };`, extension: ".js", inner: (v) => `${v}.w` }),
  handWritten: (from) => ({ text: `${named(from)}export const v: typeof w;`, extension: ".d.ts" }),
};

/** Those that `tsc -b` gets right. */
export const DECLARABLE_RELAYS = [
  "generic",
  "handWritten",
  "importType",
  "inferredConstant",
  "reExport",
  "star",
  "typeQuery",
];
