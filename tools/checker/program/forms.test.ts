// Which of its two forms a dependency is read in.
import { expect, test } from "vitest";
import { type Build, Project, sharedChecker, type Target } from "../../testing/project.ts";

const checker = sharedChecker();

interface Options {
  lib?: object;
  app?: object;
}

async function findingsFor(lib: string, app: string, options: Options, annotated = false): Promise<string[]> {
  const tsconfig = (more: object = {}): object => ({ compilerOptions: { lib: ["es2022"], ...more } });
  const targets = {
    lib: { files: { "a.ts": lib, "tsconfig.json": tsconfig(options.lib) }, annotated },
    mid: { files: { "a.ts": 'export * from "../lib/a";', "tsconfig.json": tsconfig(options.lib) }, deps: ["lib"] },
    app: {
      files: { "a.ts": `import * as lib from "../mid/a";\n${app}`, "tsconfig.json": tsconfig(options.app) },
      deps: ["mid"],
    },
  };
  return (await new Project({ targets }).build(checker)).findings;
}

test.each([
  ["strictNullChecks", "export const v = Date.now() ? 1 : undefined;"],
  ["noUncheckedIndexedAccess", "export const v = [1].concat()[0];"],
])("types are inferred under the dependency's own %s", async (option, lib) => {
  const use = "const n: number = lib.v;";
  const [on, off] = [{ [option]: true }, { [option]: false }];
  expect(await findingsFor(lib, use, { lib: off, app: on })).toEqual([]);
  expect(await findingsFor(lib, use, { lib: on, app: on })).toEqual(["app/a.ts:2 TS2322"]);
});

test("a dependency's noUncheckedIndexedAccess holds for a dependent without it", async () => {
  const options = { lib: { noUncheckedIndexedAccess: true } };
  const findings = await findingsFor("export const v = [1].concat()[0];", "const n: number = lib.v;", options);
  expect(findings).toEqual(["app/a.ts:2 TS2322"]);
});

test("another tsconfig that infers alike gets the source", async () => {
  const lib = "const D = 500; export function f() {} f.timeout = D;";
  expect(await findingsFor(lib, "lib.f.timeout = 900;", { app: { noUnusedLocals: true } })).toEqual([]);
});

test("a type that is inferred from a library which the dependent lacks is kept", async () => {
  const options = { lib: { lib: ["es2022", "dom"] } };
  const findings = await findingsFor("export const v = document.title;", "const n: number = lib.v;", options);
  expect(findings).toEqual(["app/a.ts:2 TS2322"]);
});

const LOOSE = { lib: { strict: false } };

test.each([
  ["cannot be written", "export const C = class { private p = 1; n = 2; };", "new lib.C().n"],
  [
    "would have any for a recursive type",
    "export const f = () => { const g = () => g; return { g, n: 1 }; };",
    "lib.f().g()()()",
  ],
])("the source serves where declarations %s", async (_, lib, value) => {
  expect(await findingsFor(lib, `const s: string = ${value};`, LOOSE)).toEqual(["app/a.ts:2 TS2322"]);
});

test.each([false, true])("a const enum stays usable under isolatedModules, with annotated = %s", async (annotated) => {
  const options = { ...LOOSE, app: { isolatedModules: true } };
  const findings = await findingsFor("export const enum E { A }", "const s: string = lib.E.A;", options, annotated);
  expect(findings).toEqual(["app/a.ts:2 TS2322"]);
});

/** `import("ws").Server` leads an ES module to a file that lacks it. */
function withTwoFormats(declared: string, lib: Partial<Target> = {}, comment = ""): Promise<Build> {
  const npm = {
    ws: {
      "package.json": { name: "ws", exports: { types: { import: "./index.d.mts", default: "./index.d.ts" } } },
      "index.d.mts": 'export { make } from "./index.js";\nexport namespace Net { const other: 1 }',
      "index.d.ts": declared,
    },
  };
  const tsconfig = (strict: boolean): object => ({
    compilerOptions: { strict, module: "preserve", lib: ["es2022"], stripInternal: true },
  });
  const text = `import { make } from "ws";\nexport const server = make();\n${comment}`;
  const app = 'import { server } from "../lib/a";\nexport const s: string = server.port;';
  const targets = {
    lib: { files: { "a.ts": text, "tsconfig.json": tsconfig(false) }, deps: ["@npm//ws"], ...lib },
    app: { files: { "a.ts": app, "tsconfig.json": tsconfig(true) }, deps: ["lib"] },
  };
  return new Project({ targets, npm }).build(checker);
}

const SERVER = "export class Server { port: number }";

test.each([
  `${SERVER}\nexport function make(): Server;`,
  `export namespace Net { ${SERVER} }\nexport function make(): Net.Server;`,
])(
  "the source serves where declarations name a type that the package's other module format has: %s",
  async (declared) => {
    const { findings, outputs } = await withTwoFormats(declared);
    expect(findings).toEqual(["app/a.ts:2 TS2322"]);
    expect(JSON.parse(outputs.lib.declarations)).toEqual({});
  },
);

test("where the source would show what a compiler strips, such a type gets a warning", async () => {
  const compiled = { flags: ["--root-dir=lib", "--out-dir=lib"] };
  const internal = "/** @internal */\nexport const secret = 1;";
  const { outputs } = await withTwoFormats(`${SERVER}\nexport function make(): Server;`, compiled, internal);
  expect(outputs.app.txt).toMatch(
    /unresolved-type: lib\/a.ts names Server.*\n[^]*write out the types of those exports/,
  );
});
