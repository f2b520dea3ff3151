// What is redone after an edit. That the results equal a fresh run's is also the subject of tools/differential.
import { createHash } from "node:crypto";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { afterAll, afterEach, expect, onTestFinished, test, vi } from "vitest";
import { NativeProgram } from "../compiler/native-program.ts";
import { type Files, type Graph, Project, sharedChecker, temporaryFolder } from "../../testing/project.ts";
import { writeSmallCompiler } from "../../testing/small-compiler.ts";
import { Checker } from "../verbs/checker.ts";

const home = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "tscheck-compiler-")));
const compiler = writeSmallCompiler(home);
afterAll(() => fs.rmSync(home, { recursive: true }));
const fresh = sharedChecker(compiler);
afterEach(() => vi.restoreAllMocks());

const BASE = "export function f(): number { return 1; }\nexport interface Shape { n: number }";

// `base` and `shown` import each other. `body` shows nothing of `base` to `above`.
const FILES: Files = {
  "base.ts": `import "./shown";\n${BASE}`,
  "shown.ts": 'import type { Shape } from "./base";\nexport declare const shape: Shape;',
  "through.ts": 'import { shape } from "./shown";\nshape.n satisfies number;',
  "body.ts": 'import { f } from "./base";\nexport function g(): number { return f(); }',
  "above.ts": 'import { g } from "./body";\ng() satisfies number;',
  "whole.ts": 'import * as base from "./base";\nexport const keys: Record<keyof typeof base, 1> = { f: 1 };',
  "large.ts": `export {};\n${"// So that no edit touches half of the text.\n".repeat(100)}`,
};

const graphOf = (files: Files, options: object, below: string): Graph => ({
  compilerOptions: { lib: ["es2022"], ...options },
  targets: {
    dep: { files: { "dep.ts": below } },
    lib: { files: { ...FILES, "user.ts": 'import { d } from "../dep/dep";\nd satisfies 1;', ...files }, deps: ["dep"] },
  },
});

interface Step {
  files?: Files;
  options?: object;
  below?: string;
  before?: (store: string) => void;
}

/** Builds each step on a new worker. Returns the files of `lib` that the last one checked, and its findings. */
async function redone(...steps: Step[]): Promise<{ checked: string[] | "all"; findings: string[] }> {
  const [folder, store] = [temporaryFolder(), temporaryFolder()];
  const some = vi.spyOn(NativeProgram.prototype, "typeDiagnosticsOf");
  const all = vi.spyOn(NativeProgram.prototype, "typeDiagnostics");
  let result: Awaited<ReturnType<typeof redone>>;
  for (const { files = {}, options = {}, below = "export const d = 1;", before } of steps) {
    const project = new Project(graphOf(files, options, below), folder);
    const expected = await project.build(fresh);
    const worker = new Checker(compiler, store);
    onTestFinished(() => worker.close());
    before?.(store);
    for (const spy of [some, all]) spy.mockClear();
    await worker.handle(project.requests("lib")[0], new Map());
    const checked =
      all.mock.calls.length > 0 ? "all" : some.mock.calls.flat(2).map((file) => path.basename(file, ".ts"));
    for (const [kind, text] of Object.entries(expected.outputs.lib)) {
      expect(fs.readFileSync(`bazel-out/cfg/bin/lib/x.${kind === "cache" ? "tscache" : kind}`, "utf8")).toBe(text);
    }
    result = { checked, findings: expected.findings };
  }
  return result;
}

const base = (text: string): Step => ({ files: { "base.ts": `import "./shown";\n${text}` } });
const BODY_EDIT = base(BASE.replace("return 1", "return 2"));

test("a body edit redoes its file alone, on whichever worker", async () => {
  expect(await redone({}, BODY_EDIT)).toEqual({ checked: ["base"], findings: [] });
});

test("so does one that brings an error, and one beside an error elsewhere", async () => {
  const faulty = base(BASE.replace("return 1", 'return ""'));
  expect(await redone({}, faulty)).toEqual({ checked: ["base"], findings: ["lib/base.ts:2 TS2322"] });
  const beside = { files: { ...faulty.files, "above.ts": `${FILES["above.ts"]} // Edited.` } };
  expect(await redone(faulty, beside)).toEqual({ checked: ["above"], findings: ["lib/base.ts:2 TS2322"] });
});

test("a changed interface redoes the files that reach it", async () => {
  expect(await redone({}, base(BASE.replace("n: number", "n: string")))).toEqual({
    checked: ["base", "body", "shown", "through", "whole"],
    findings: ["lib/through.ts:2 TS1360"],
  });
});

test("a new export redoes the files that use the module whole", async () => {
  expect(await redone({}, base(`${BASE}\nexport const added = 1;`))).toEqual({
    checked: ["base", "whole"],
    findings: ["lib/whole.ts:2 TS2741"],
  });
});

test("a dependency's new interface redoes its importers", async () => {
  expect(await redone({}, { below: "export const d = 2;" })).toEqual({
    checked: ["user"],
    findings: ["lib/user.ts:2 TS1360"],
  });
});

test("a new import that changes the order of files redoes those that have moved, and their importers", async () => {
  const files = { "x.ts": "export declare const x: { x: 1 };", "y.ts": "export declare const y: { y: 1 };" };
  const union = { "z.ts": 'import { x } from "./x";\nimport { y } from "./y";\nexport const z = [x, y];' };
  const reordered = { ...files, ...union, "w.ts": 'import "./y";' };
  const { checked } = await redone({ files: { ...reordered, "w.ts": "export {};" } }, { files: reordered });
  expect(checked).toContain("z");
  expect(checked).not.toContain("base");
});

const CIRCLE = "export function a() { return b(); }\nexport function b() { return [a()]; }";

test.each<[string, Step, Step]>([
  ["options", {}, { options: { noUnusedLocals: true } }],
  ["a global", {}, { files: { "global.ts": "declare const g: 1;" } }],
  [
    "a type that a global is built on",
    { files: { "g.d.ts": 'type G = import("./base").Shape;' } },
    { files: { "g.d.ts": 'type G = import("./base").Shape;', ...base(BASE.replace("n: number", "n: 1")).files } },
  ],
  [
    "a body beside circular inference",
    { files: { "c.ts": CIRCLE } },
    { files: { "c.ts": CIRCLE, ...BODY_EDIT.files } },
  ],
  [
    "a body beside circular inference that gives no error",
    { files: { "c.ts": CIRCLE }, options: { noImplicitAny: false } },
    { files: { "c.ts": CIRCLE, ...BODY_EDIT.files }, options: { noImplicitAny: false } },
  ],
])("an edit to %s redoes everything", async (_, first, second) => {
  expect((await redone(first, second)).checked).toBe("all");
});

test("a private member that only another file reads is unused once that file no longer does", async () => {
  const step = (member: string, use: string): Step => ({
    options: { noUnusedLocals: true },
    files: {
      "owner.ts": `import "./reader";\nexport class C { private p = 1; ${member} }`,
      "reader.ts": `import type { C } from "./owner";\nexport function read(c: C): void { ${use}; }`,
    },
  });
  expect(await redone(step("", 'c["p"]'), step("", "c"))).toEqual({
    checked: "all",
    findings: ["lib/owner.ts:2 TS6133"],
  });
  expect(await redone(step("", "c"), step("", 'c["p"]'))).toEqual({ checked: "all", findings: [] });
  for (const member of ["m() { return this.p; }", "m(other: C) { return other.p; }"])
    expect(await redone(step(member, 'c["p"]'), step(member, "c"))).toEqual({ checked: ["reader"], findings: [] });
});

const KEY = "declare function key<T>(): { of: T };";
const JSX = "export namespace JSX { export interface IntrinsicElements {} }";
const ORDERED = ["export function a(): void {}", "export function b(n = 1): void {}"];

// `redone` holds every step against a fresh run.
test.each<[string, unchanged: Files, before: string, after: string, findings: string[], options?: object]>([
  [
    "a private name stops being static",
    { "b.ts": 'import { C } from "./a";\nexport const c: C = {};' },
    "export class C { static #n = 1; }",
    "export class C { #n = 1; }",
    ["lib/b.ts:2 TS2741"],
  ],
  [
    "a type argument changes under an alias that is not exported",
    { "b.ts": 'import { k } from "./a";\nk.of satisfies number;' },
    `${KEY} const made = key<number>(); type Key = typeof made; export const k: Key = made;`,
    `${KEY} const made = key<string>(); type Key = typeof made; export const k: Key = made;`,
    ["lib/b.ts:2 TS1360"],
  ],
  [
    "a module that an augmentation holds gains an export",
    {
      "app.ts": "export interface App {}",
      "add.ts": 'import * as routes from "./a";\ndeclare module "./app" { interface App { routes: typeof routes } }',
      "b.ts": 'import type { App } from "./app";\nexport const all: Record<keyof App["routes"], 1> = { home: 1 };',
    },
    "export const home = 1;",
    "export const home = 1;\nexport const about = 2;",
    ["lib/b.ts:2 TS2741"],
  ],
  [
    "a module that JSX uses gains a JSX namespace",
    { "b.tsx": 'import * as React from "./a";\nexport function f(): unknown { return <p />; }' },
    "export function createElement(...all: unknown[]): void {}",
    `export function createElement(...all: unknown[]): void {}\n${JSX}`,
    ["lib/b.tsx:2 TS2339"],
    { jsx: "react", noImplicitAny: false },
  ],
  [
    "two functions change places",
    { "b.ts": 'import { a, b } from "./a";\nexport const both = { a, b };\nboth["a" as "a" | "b"] satisfies 1;' },
    ORDERED.join("\n"),
    ORDERED.toReversed().join("\n"),
    ["lib/b.ts:3 TS1360"],
  ],
  [
    "a type two imports away is renamed",
    { "via.ts": 'import { v } from "./a";\nexport const w = v;', "b.ts": 'import { w } from "./via";\nw satisfies 1;' },
    "interface Old { n: 1 }\nexport declare const v: Old;",
    "interface New { n: 1 }\nexport declare const v: New;",
    ["lib/b.ts:2 TS1360"],
  ],
])("nothing is stale after %s", async (_, unchanged, before, after, findings, options) => {
  const step = (text: string): Step => ({ files: { ...unchanged, "a.ts": text }, options });
  expect((await redone(step(before), step(after))).findings).toEqual(findings);
});

test("a file that is saved after Bazel has hashed it fails the action, and nothing is kept under its digest", async () => {
  const [good, bad] = ["export const n: number = 1;", "export const n: number = '';"];
  const project = new Project({ compilerOptions: { lib: ["es2022"] }, targets: { lib: { files: { "a.ts": bad } } } });
  const digestOf = (file: string): string => btoa(createHash("sha256").update(fs.readFileSync(file)).digest("hex"));
  const digests = new Map(["lib/a.ts", "tsconfig.json"].map((file) => [file, digestOf(file)]));
  const worker = new Checker(compiler, fs.mkdtempSync("store"));
  onTestFinished(() => worker.close());
  const [request] = project.requests("lib");

  project.write({ "lib/a.ts": good });
  expect(await worker.handle(request, digests)).toEqual({
    exitCode: 1,
    output: "lib/a.ts changed during the build. Build again.\n",
  });
  project.write({ "lib/a.ts": bad });
  expect((await worker.handle(request, digests)).exitCode).toBe(0);
  expect(fs.readFileSync("bazel-out/cfg/bin/lib/x.txt", "utf8")).toContain("TS2322");
});

test.each<[string, (file: string) => void]>([
  ["lost", (file) => fs.rmSync(file)],
  ["cut short", (file) => fs.truncateSync(file, 200)],
  ["altered", (file) => fs.writeFileSync(file, fs.readFileSync(file, "utf8").replaceAll("number", "string"))],
  ["a folder", (file) => (fs.rmSync(file), fs.mkdirSync(file))],
])("a record that is %s costs a whole check, and nothing else", async (_, damage) => {
  const before = (store: string): void => fs.readdirSync(store).forEach((name) => damage(path.join(store, name)));
  expect((await redone({}, { ...BODY_EDIT, before })).checked).toBe("all");
});

test("an edit to a doc comment leaves the cache as it was, unless plugins may read it", async () => {
  const cacheWith = async (doc: string, flags: string[]): Promise<string> => {
    const files = { "a.ts": `/**\n * ${doc}\n */\nexport const text = \`\n/** kept */\`;` };
    const project = new Project({ compilerOptions: { lib: ["es2022"] }, targets: { a: { files, flags } } });
    return (await project.build(fresh)).outputs.a.cache;
  };
  expect(await cacheWith("One", [])).toBe(await cacheWith("Two", []));
  expect(await cacheWith("One", [])).toContain("/** kept */");
  expect(await cacheWith("One", ["--keep-docs"])).toContain("One");
});
