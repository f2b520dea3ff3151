// Globals and augmentations flow up the whole graph, in the order of `tsc`.
import { describe, expect, test } from "vitest";
import { type Files, type Graph, Project, sharedChecker } from "../../testing/project.ts";

const checker = sharedChecker();
const OPTIONS = { strict: true, lib: ["es2022"], module: "preserve", types: [] };

const npm = (name: string, index: string, more: Files = {}): Files => ({
  "package.json": { name, version: "1.0.0" },
  "index.d.ts": index,
  ...more,
});
const overload = (tag: string): string => `interface Pick1 { (): "${tag}" }`;
const NPM = {
  server: npm("server", "export interface Instance {}\nexport declare function make(): Instance;"),
  clock: npm("clock", "export interface Clock {}\nexport default function clock(): Clock;", {
    "utc.d.ts":
      'declare const plugin: 1;\nexport default plugin;\ndeclare module "clock" { interface Clock { utc: number } }',
  }),
  reset: npm("reset", 'import "./json";', { "json.d.ts": "interface JSON { parse(text: string): unknown }" }),
  "@types/aa": npm("@types/aa", overload("aa")),
  bb: npm("bb", overload("bb")),
  bundler: npm("bundler", "export {};", {
    "client.d.ts": 'declare module "*.css" { const n: number; export default n }',
  }),
  plain: npm("plain", "export declare const plain: 1;"),
};
const ALL_NPM = Object.keys(NPM).map((name) => `@npm//${name}`);

const augments = (member: string): string =>
  `import "server";\ndeclare module "server" { interface Instance { ${member}: number } }`;
const adds = (tag: string): string => `export function f(): void {}\ndeclare global { ${overload(tag)} }`;
const calls = (from: string): string => `import { f } from "${from}";\nexport function g(): void { f(); }`;
const picks = (...tags: string[]): string => tags.map((tag) => `(null! as Pick1)() satisfies "${tag}";`).join("\n");

interface Case {
  base?: Files;
  lib?: Files;
  /** Depends on `lib` alone, which depends on `base`. */
  app: string;
  /** The lines of `app` with an error. */
  errors: number[];
  include?: string[];
}

const CASES: Record<string, Case> = {
  "ambient files that need each other": {
    base: {
      "user.d.ts": "declare namespace Api { interface User { age: number } }",
      "cart.d.ts": "declare namespace Api { interface Cart { owner: User } }",
    },
    lib: { "lib.ts": "export const me = (): Api.User => ({ age: 1 });" },
    app: 'import { me } from "../lib/lib";\nconst s: string = me().age;',
    errors: [2],
  },
  "two files that augment one package": {
    base: { "a.ts": augments("a"), "b.ts": augments("b") },
    lib: { "lib.ts": 'import { make, type Instance } from "server";\nexport const app: Instance = make();' },
    app: 'import { app } from "../lib/lib";\nconst s: string = app.a;\napp.b;',
    errors: [2],
  },
  "a package that augments itself, imported for a body": {
    lib: {
      "lib.ts":
        'import clock from "clock";\nimport utc from "clock/utc";\nexport function init(): void { utc; }\nexport { clock };',
    },
    app: 'import { clock } from "../lib/lib";\nconst s: string = clock().utc;\nclock().utc;',
    errors: [2],
  },
  "a file that only imports": {
    base: { "reset.d.ts": 'import "reset";' },
    app: 'export const port: number = JSON.parse("1");',
    errors: [1],
  },
  "an augmentation behind a call in a body": {
    base: { "base.ts": `${augments("strict")}\nexport function f(): void {}` },
    lib: { "lib.ts": calls("../base/base") },
    app: 'import type { Instance } from "server";\nexport const i: Instance = {};',
    errors: [2],
  },
  "overloads from two packages": {
    lib: { "lib.ts": '/// <reference types="aa" />\n/// <reference types="bb" />\nexport declare const p: Pick1;' },
    app: `import "../lib/lib";\n${picks("aa", "bb")}`,
    errors: [2],
  },
  "overloads in the order of imports that only bodies use": {
    base: { "a.ts": calls("./c"), "b.ts": adds("b"), "c.ts": adds("c") },
    app: picks("b", "c"),
    errors: [2],
  },
  "overloads in the order of the target's own imports": {
    lib: { "a.ts": adds("a"), "b.ts": adds("b"), "c.ts": calls("./b") },
    app: `import "../lib/c";\n${picks("a", "b")}`,
    errors: [3],
  },
  "overloads in an import cycle": {
    lib: {
      "a.ts": 'import "./g";\nimport "./x";\nexport {};',
      "g.ts": `import "./a";\n${adds("g")}`,
      "x.ts": adds("x"),
    },
    app: picks("g", "x"),
    errors: [1],
  },
  "overloads in the order of `include`": {
    base: { "base.d.ts": overload("base") },
    lib: { "lib.d.ts": overload("lib") },
    app: picks("base", "lib"),
    include: ["lib", "base/*.ts", "app"],
    errors: [2],
  },
  "more ambient files than a list copies": {
    base: {
      ...Object.fromEntries(Array.from({ length: 12 }, (_, n) => [`g${n}.ts`, adds(`g${n}`)])),
      "all.ts": `${Array.from({ length: 12 }, (_, n) => `import "./g${11 - n}";`).join("")}\nexport function f(): void {}`,
    },
    lib: { "lib.ts": calls("../base/all") },
    app: `import "../lib/lib";\n${picks("g0", "g9")}`,
    errors: [3],
  },
  "a standard library that a body refers to": {
    base: { "base.ts": '/// <reference lib="es2023.array" />\nexport function f(): void { [1].toSorted(); }' },
    app: "export const s: string = [1].toSorted();\n[1].toSorted();",
    errors: [1],
  },
  "an augmentation of a module that is not imported": {
    lib: { "lib.ts": "export interface Open {}" },
    app: 'export {};\ndeclare module "../lib/lib" { interface Open { n: 1 } }',
    errors: [],
  },
  "an ambient module from a package that a dep refers to": {
    lib: { "env.d.ts": '/// <reference types="bundler/client" />' },
    app: 'import n from "./a.css";\nconst s: string = n;',
    errors: [2],
  },
};

describe.each([false, true])("with annotated = %s", (annotated) => {
  test.each(Object.entries(CASES))("%s", async (_, { base = {}, lib = {}, app, errors, include }) => {
    const project = new Project({
      compilerOptions: OPTIONS,
      npm: NPM,
      targets: {
        base: { files: base, deps: ALL_NPM, annotated },
        lib: { files: lib, deps: ["base", ...ALL_NPM], annotated },
        app: { files: { "app.ts": app }, deps: ["lib", "@npm//server"] },
      },
    });
    project.write({ "tsconfig.json": { compilerOptions: OPTIONS, include } });
    const { findings } = await project.build(checker);
    expect(findings).toEqual(project.tsc());
    expect(findings.map((finding) => finding.split(" ")[0])).toEqual(errors.map((line) => `app/app.ts:${line}`));
  });
});

function chain(base: Files): Graph {
  return {
    compilerOptions: OPTIONS,
    npm: NPM,
    targets: {
      base: { files: base, deps: ALL_NPM },
      lib: { files: { "lib.ts": "export {};" }, deps: ["base"] },
      app: { files: { "app.ts": "export {};" }, deps: ["lib"] },
    },
  };
}

test("a body may gain an import that adds nothing new, and the cache stays the same", async () => {
  const cacheWith = async (imports: string, body: string): Promise<string> => {
    const text = `import { f } from "./a";\n${imports}\nexport function g(): void { f(); ${body} }`;
    const project = new Project(chain({ "a.ts": adds("a"), "b.ts": calls("./a"), "c.ts": text }));
    return (await project.build(checker)).outputs.base.cache;
  };
  const imports = 'import { plain } from "plain";\nimport * as b from "./b";';
  expect(await cacheWith(imports, "plain; b;")).toBe(await cacheWith("", ""));
});

test("a cache that is not loaded is unused, and the one above it changes when it gains a global", async () => {
  const before = (await new Project(chain({ "a.ts": "export {};" })).build(checker)).outputs;
  const after = (await new Project(chain({ "a.ts": adds("a") })).build(checker)).outputs;
  expect(before.app.unused).toBe("bazel-out/cfg/bin/base/x.tscache");
  expect(after.lib.cache).not.toBe(before.lib.cache);
  expect(after.app.unused).toBe("");
});

test("packages that are one target import each other by name, and so do its dependents", async () => {
  const files = {
    "p/package.json": { name: "@acme/p", types: "index.ts" },
    "p/index.ts": 'export { q } from "q";',
    "q/package.json": { name: "q", types: "index.ts" },
    "q/index.ts": 'import "@acme/p";\nexport const q = 1;',
  };
  const app = { files: { "app.ts": 'import { q } from "@acme/p";\nconst s: string = q;' }, deps: ["both"] };
  const { findings } = await new Project({ compilerOptions: OPTIONS, targets: { both: { files }, app } }).build(
    checker,
  );
  expect(findings).toEqual(["app/app.ts:2 TS2322"]);
});
