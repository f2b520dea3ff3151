import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { Project, sharedChecker } from "../../testing/project.ts";

const checker = sharedChecker();
const MODULES = fs.readdirSync(import.meta.dirname).filter((file) => !file.includes(".test."));

const DECLARATIONS = `
export declare function run(callback?: () => void): void;
declare const object: { a: { b: 1 }; maybe?: { b: 1 }; f(): void; text: string };
declare const optional: { a: { b: 1 } } | undefined;
declare const text: string, count: number, flag: boolean, anything: any, unknowable: unknown, nothing: undefined;
declare const empty: {}, sized: { length: number }, branded: string & { brand: 1 }, id: \`id-\${string}\`;
declare const list: object[], pair: [object, object], table: Record<string, { a: object }>;
declare const mode: "a" | "b", digit: 0 | 1, big: 0n | 1n;
enum Level { Off, On }
declare const level: Level;
`;

/** Each line is a block of its own. Returns the lines, with what is reported between « and », and the messages. */
async function check(lines: string[], options = {}): Promise<{ marked: string[]; messages: string[] }> {
  const source = lines.map((line) => `{ ${line} }`).join("\n");
  const flags = ["--plugin=//p:constant-conditions", "--plugin-module=p/main.ts", "--plugin-seconds=300"];
  const project = new Project({
    compilerOptions: { strict: true, lib: ["es2022"], target: "es2022", allowUnreachableCode: true, ...options },
    targets: {
      a: {
        files: { "a.ts": source + DECLARATIONS },
        flags: [...flags, ...MODULES.map((file) => `--plugin-file=p/${file}`)],
      },
    },
  });
  fs.cpSync(import.meta.dirname, path.resolve("p"), { recursive: true });
  const { findings } = (await project.build(checker)).reports.a;
  expect(findings.filter(({ code }) => code !== "constant-conditions")).toEqual([]);
  const marked = [...lines];
  for (const { location } of findings.toReversed()) {
    const { line, column, endColumn } = location!.range!;
    const [old, start, end] = [marked[line - 1], column - 3, endColumn - 3];
    marked[line - 1] = `${old.slice(0, start)}«${old.slice(start, end)}»${old.slice(end)}`;
  }
  return { marked, messages: findings.map(({ message }) => message) };
}

async function expectMarked(text: string, options = {}): Promise<void> {
  const lines = text.trim().split(/\n\s*/);
  const plain = lines.map((line) => line.replace(/[«»]/g, ""));
  expect((await check(plain, options)).marked).toEqual(lines);
}

test("reports each kind of condition", () =>
  expectMarked(`
    if («object») run();
    if («nothing») run();
    if («false») run();
    while («object») break;
    while («false») run();
    do run(); while («nothing»);
    for (; «mode»; ) break;
    «id» ? 1 : 2;
    !«object»;
    if (!!(«list»)) run();
    «object» && run();
    «false» && run();
    «object» || run();
    text || «mode» || run();
    if (flag && «object») run();
    if ((flag && «object») || text) run();
    «text» ?? run();
    «empty» ?? run();
    optional ?? «object» ?? run();
    «object»?.a;
    «list»?.[0];
    «object.f»?.();
    «optional?.a»?.b;
    (a: object, b: number) => { «a» ||= {}; «a» &&= {}; «b» ??= 1; };
    «text» === undefined;
    null != «count»;
    «optional» === null;
    if («pair[0]») run();
    const [first] = pair; if («first») run();
    const { a } = object; if («a») run();
    const enabled = true; if («enabled») run();
    <T extends object>(value: T) => «value» && 1;
    (value?: object) => { if (!value) return; run(); «value»?.toString(); };
    () => { if (object.maybe) return «object.maybe»?.b; };
    () => { let done = false; if («done») run(); };
    async (load: () => Promise<boolean>) => !«load()»;
  `));

test("spares what is deliberate", () =>
  expectMarked(`
    while (true) break;
    while (1) break;
    for (;;) break;
    do run(); while (false);
    const DEBUG: boolean = false; if (DEBUG) run();
    (flag && mode) || "none";
    if (Symbol.iterator) run();
    globalThis.Symbol?.iterator;
    (anything as Error)?.message;
    (error: unknown) => { const cast = error as Error; return cast.message ?? ""; };
    const parsed: { a: object } = JSON.parse(""); if (parsed && parsed.a) run();
  `));

test("spares what only looks constant", () =>
  expectMarked(`
    if (text || count || flag || digit || big || level || optional) run();
    if (anything || unknowable || empty || sized || branded) run();
    anything ?? unknowable ?? optional ?? 1;
    [optional === undefined, optional == null];
    optional?.a.b ?? object.maybe?.b;
    <T>(value: T, sure: NonNullable<T>) => [value ?? 1, !value, !sure];
    <T extends string>(value: T & { brand: 1 }) => !value;
    <T, K extends keyof T>(value: T, key: K) => [value[key] ?? 1, !key];
    (callback: () => void) => callback() ?? 1;
    (impossible: never) => !impossible;
    if (list[0] && table[text] && table.key && pair[count]) run();
    table[text] ??= { a: {} };
    table[text]?.a ?? 1;
    const item = list[0], copy = item; if (!copy) run();
    const either = list[0] || optional; if (either && object.constructor) run();
    const [head] = list, { key } = table; if (head && key) run();
    let next: object = {}; while (next) next = list[count];
    let late: object; () => (late ??= {});
    class Late { field!: object; static one: Late; get() { return [this.field ?? 1, Late.one ?? 1]; } }
    let done = false; run(() => { done = true; }); if (done) run();
    let found: object | undefined = undefined; run(() => { [found] = list; }); found ?? 1;
    let seen = false; run(() => { seen = true; }); const was = seen; if (was) run();
    async (job: { stop: boolean }) => { if (job.stop) return; await 1; if (job.stop) run(); };
    (job: { stop: boolean }) => { job.stop = false; while (!job.stop) run(); };
  `));

test("trusts indexed access under noUncheckedIndexedAccess", () =>
  expectMarked(
    `
    if (list[0]) run();
    table[text] ??= { a: {} };
    (key: "a" | "b", both: Record<"a" | "b", object>) => «both[key]» ?? 1;
  `,
    { noUncheckedIndexedAccess: true },
  ));

test("says nothing without strictNullChecks", () =>
  expectMarked("if (object) text ?? 1;", { strictNullChecks: false }));

test("says what never runs", async () => {
  const lines = ["if (mode) run(); else run();", "nothing && run();", "count ?? 1;", "text !== null;"];
  expect((await check(lines)).messages).toEqual([
    `This is always truthy: its type is '"a" | "b"'. The else branch never runs.`,
    "This is always falsy: its type is 'undefined'. The right side of && never runs.",
    "This is never null or undefined: its type is 'number'. The right side of ?? never runs.",
    "This is never null: its type is 'string'. The comparison is always true.",
  ]);
});
