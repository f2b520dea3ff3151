// Ordinary code whose types are left to inference. Its parts share a few variables, so that what one does may change
// the type of another. A probe makes the compiler print those types.
import fc from "fast-check";
import { oneOf } from "../chance.ts";

export interface Code {
  isJavaScript: boolean;
  /** In each, NAME stands for a name of its own, and EARLIER for that of one before it. */
  parts: string[];
}

const PRELUDE = {
  ts: [
    "/** @jsx h */",
    "declare namespace h.JSX { interface Element { tag: 1 } interface IntrinsicElements { b: {} } }",
    "declare const on: boolean, side: 'l' | 'r', u: string | number | undefined;",
    "declare function fail(): never;",
    "declare function check(x: unknown): asserts x;",
    "declare function define<D, M>(o: { data: () => D; methods: M & ThisType<D & M> }): D & M;",
    "declare function pair<T>(o: { get(): T; use(x: T): void }): T;",
    "function mix<B extends new (...args: any[]) => {}>(Base: B) { return class extends Base { m = a; }; }",
    "let a: string | number | undefined = 'g', b: number | null = null;",
  ],
  js: [
    "/** @type {boolean} */ const on = Math.random() > 0;",
    "/** @type {'l' | 'r'} */ const side = on ? 'l' : 'r';",
    "/** @type {string | number | undefined} */ const u = on ? 1 : on ? '' : undefined;",
    "/** @returns {never} */ function fail() { throw 0; }",
    "/** @param {unknown} x @returns {asserts x} */ function check(x) {}",
    "/** @type {string | number | undefined} */ let a = 'g';",
    "/** @type {number | null} */ let b = null;",
  ],
};
const SHARED = ["const key = 'k', D = 500;", "const list = [];", "let late;", "function e_() {}"];

type Text = fc.Arbitrary<string>;

/** Fills each `$v`, `$s` and `$b` of one of some templates with a value, a statement and a body. */
function filled(templates: string[], holes: Record<string, Text>): Text {
  return fc.oneof(
    ...templates.map((template) => {
      const pieces = template.split(/\$([vsb])/).map((piece, index) => (index % 2 ? holes[piece] : fc.constant(piece)));
      return fc.tuple(...pieces).map((texts) => texts.join(""));
    }),
  );
}

const LEAVES = ["1", "'x'", "null", "true", "a", "a", "b", "u", "D", "side", "list", "late", "EARLIER"];

const VALUES = [
  "(on ? { data: $v } : { error: $v })",
  "(on ? $v : $v)",
  "({ [key]: $v, [side]: 0 })",
  "({ a, ...(on && { b }) })",
  "[$v]",
  "(() => $v)",
  "(() => a)",
  "(() => $b)",
  "(async () => $b)",
  "(function () $b)",
  "({ n: 1, m() $b })",
  "(() => $b)()",
  "(typeof u === 'string' ? u : 0)",
  "(a = 1)",
  "(check(u), u)",
  "list.push($v)",
  "new (class { p = $v; m() $b })()",
  "`${a}`",
];
const TYPED_VALUES = [
  "<b />",
  "(<>{a} // text </>)",
  "((): number => $b)",
  "(($v) as const)",
  "(<T,>(a: T) => ({ a, b }))",
  "new (mix(class { q = $v }))()",
  "define({ data: () => ({ n: $v }), methods: { m(): number $b } })",
  "define({ methods: { m(): number { return this.n; } }, data: () => ({ n: 1 }) })",
  "pair({ use(x) $b, get(): string $b })",
  "pair({ use(x) {}, get() { this; return 1; } })",
];

const STATEMENTS = [
  "a = $v;",
  "a = undefined;",
  "b ??= 1;",
  "b++;",
  "[a, b] = [1, 2];",
  "({ a } = { a: 2 });",
  "late = $v;",
  "list.push($v);",
  "e_.extra = $v;",
  "for (a of [1]) {}",
  "{ let a = 1; a = 2; }",
  "if (typeof u !== 'string') throw 0;",
  "if (!b) fail();",
  "check(u);",
  "console.log(a); // A comment.\n",
  "Object.assign(e_, { u });",
  "if (on) { $s }",
  "if (on) { $s } else { $s }",
  "try { $s } catch { $s }",
  "void $v;",
];
const ENDINGS = [
  "",
  "",
  "return $v;",
  "return $v;",
  "if (on) return $v;",
  "if (on) return; fail();",
  "if (on) return null; return 'x';",
  "throw 0;",
  "fail();",
  "check(false);",
  "while (true) {}",
  "if (on || true) throw 0;",
  "const stop = fail; stop();",
  "switch (side) { case 'l': return 1; case 'r': return 2; }",
  "switch (side) { case 'l': throw 0; default: break; }",
  "this;",
  "let c = u; const set = () => { c = 1; }; if (typeof c !== 'string') throw 0; return () => c;",
  "var a = true; return () => a;",
  "if (!b) throw 0; return () => b;",
  "if (typeof a !== 'string') throw 0; return () => a;",
];
const TYPED_ENDINGS = [
  "return <b />;",
  "if (on) return <b />;",
  "const stop: () => never = fail; stop();",
  "const go: () => void = fail; go();",
  "const all: never[] = []; all.push(fail());",
];

const DECLARATIONS = [
  "const NAME = $v;",
  "const NAME = $v;",
  "let NAME = $v;",
  "const NAME = () => $b;",
  "function NAME() $b",
  "function NAME() {} NAME.timeout = D; NAME[key] = $v;",
  "const { data: NAME } = { data: $v };",
  "class NAME { f = $v; static s = $v; m() $b get g() $b }",
  "class NAME { f; constructor() { $s this.f = $v; } }",
  "class NAME { static s; static { $s this.s = $v; } }",
];
const TYPED_DECLARATIONS = [
  "function NAME(): void $b",
  "const NAME = (): void => $b;",
  "const NAME: string | number | object | null = $v;",
  "const NAME: () => void = () => $b;",
  "declare const NAME: typeof u;",
  "declare const NAME: [typeof a, typeof EARLIER];",
  "class NAME { f: unknown = $v; constructor() $b set g(x: 1) $b }",
  "class NAME { f: unknown = () => $b\n['g'] = $v\n}",
  "class NAME<T> { v!: T; pair<T>(other: T) { return { mine: this.v, other }; } }",
  "namespace NAME { $s export const inner = $v; }",
  "function NAME(x: 1): 1; function NAME(x: 1) $b",
  "enum NAME { A = D, B }",
];
const DOCUMENTED = [
  "/** @returns {void} */ EXPORT function NAME() $b",
  "/** @template T @param {T} x */ EXPORT function NAME(x) { $s return { x, a }; }",
  "/** @typedef {{ n: typeof u }} TNAME */\n/** @type {TNAME} */ EXPORT const NAME = { n: u };",
  "EXPORT function NAME() { arguments; }",
  "EXPORT class NAME { m() { this.later = $v; } }",
];

function partsOf(isJavaScript: boolean): Text {
  const typed = (plain: string[], more: string[]): string[] => (isJavaScript ? plain : [...plain, ...more]);
  let holes: Record<string, Text> = {
    v: oneOf(LEAVES),
    s: oneOf(STATEMENTS.filter((one) => !one.includes("$"))),
    b: fc.constant("{}"),
  };
  for (let depth = 0; depth < 2; depth++) {
    const s = filled(STATEMENTS, holes).map((text) => `${text}\n`);
    const b = fc.tuple(fc.array(s, { maxLength: 2 }), filled(typed(ENDINGS, TYPED_ENDINGS), holes));
    holes = {
      v: fc.oneof(
        oneOf(LEAVES),
        filled(typed(VALUES, TYPED_VALUES), { ...holes, s: holes.s.map((text) => `${text}\n`) }),
      ),
      s,
      b: b.map(([statements, ending]) => `{ ${statements.join("")}${ending} }`),
    };
  }
  const declarations = [
    ...typed(DECLARATIONS, TYPED_DECLARATIONS).map((one) => `EXPORT ${one.replace("; function", "; EXPORT function")}`),
    ...(isJavaScript ? DOCUMENTED : []),
  ];
  const declared = fc.tuple(filled(declarations, holes), oneOf(["export ", "export ", ""]));
  return fc.oneof(
    { weight: 4, arbitrary: declared.map(([text, keyword]) => text.replaceAll("EXPORT ", keyword)) },
    holes.s,
  );
}

export const PARTS = { js: partsOf(true), ts: partsOf(false) };

export const codeArbitrary: fc.Arbitrary<Code> = fc.oneof(
  ...[false, false, false, true].map((isJavaScript) =>
    fc.record({
      isJavaScript: fc.constant(isJavaScript),
      parts: fc.array(PARTS[isJavaScript ? "js" : "ts"], { maxLength: 8, size: "max" }),
    }),
  ),
);

const namesIn = ({ parts }: Code): string[] =>
  parts.flatMap((part, index) => (part.includes("NAME") ? `e${index}` : []));

/** The module, without its extension, is `name`. */
export function filesOfCode(name: string, code: Code): Record<string, string> {
  const { isJavaScript, parts } = code;
  const lines = parts.map((part, index) => {
    const earlier = namesIn({ ...code, parts: parts.slice(0, index) }).at(-1) ?? "D";
    return part.replaceAll("NAME", `e${index}`).replaceAll("EARLIER", earlier);
  });
  const text = [...PRELUDE[isJavaScript ? "js" : "ts"], ...SHARED, ...lines, "export { e_ };"].join("\n");
  return { [name + (isJavaScript ? ".js" : ".tsx")]: text };
}

export const isProbe = (file: string): boolean => file.endsWith("_probe.ts");

/** Nearly every line has an error, whose message spells out a type. */
export function probeOf(from: string, code: Code): string {
  const lines = [...namesIn(code), "e_"].flatMap((name) => [
    `import { ${name} } from "${from}";`,
    ...[name, `[${name}]`, `members(${name})`, `${name}()`, `members(new ${name}())`].map(
      (value) => `${value} satisfies never;`,
    ),
  ]);
  return ["declare function members<T>(of: T): { [K in keyof T]: T[K] };", ...lines].join("\n");
}
