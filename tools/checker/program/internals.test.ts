// Who sees the `@internal` names of a package that is built under `stripInternal`.
import { expect, test } from "vitest";
import { type Files, Project, sharedChecker, type Target } from "../../testing/project.ts";

const checker = sharedChecker();

const tsconfig = (more: object = {}): Files => ({
  "tsconfig.json": { compilerOptions: { module: "preserve", lib: ["es2022"], ...more } },
});

const SOURCE =
  "export const box = { size: 1 };\nexport class Pool {\n  open = 1;\n  /** @internal */\n  secret = 1;\n}";

function core(manifest: object = { types: "dist/index.d.ts" }, options: object = {}): Target {
  const files = { "package.json": { name: "core", ...manifest }, "src/index.ts": SOURCE };
  return { files: { ...files, ...tsconfig({ stripInternal: true, ...options }) } };
}

const use = (from: string): string =>
  `import { Pool } from "${from}";\nexport const s: string = new Pool().secret;\nexport const t: string = new Pool().open;`;
const HIDDEN = ["app/a.ts:2 TS2339", "app/a.ts:3 TS2322"];
const SEEN = ["app/a.ts:2 TS2322", "app/a.ts:3 TS2322"];

const findingsOf = async (targets: Record<string, Target>): Promise<string[]> =>
  (await new Project({ targets }).build(checker)).findings;

test.each<[string, string, object, Target, string[]]>([
  ["by its name", "core", {}, core(), HIDDEN],
  ["by the path of a built file", "../core/dist/index", {}, core(), HIDDEN],
  ["by the path of a source", "../core/src/index", {}, core(), SEEN],
  ["by that path, under other options", "../core/src/index", { strictNullChecks: false }, core(), SEEN],
  ["through paths", "core", { paths: { core: ["../core/src"] } }, core(), SEEN],
  ["by a name that leads to the source", "core", {}, core({ types: "src/index.ts" }), SEEN],
  ["by its name, without stripInternal", "core", {}, core(undefined, { stripInternal: false }), SEEN],
])("a package is imported %s", async (_, from, options, lib, expected) => {
  const app = { files: { "a.ts": use(from), ...tsconfig(options) }, deps: ["core"] };
  expect(await findingsOf({ core: lib, app })).toEqual(expected);
});

test.each([
  ["core", true, HIDDEN],
  ["core", false, HIDDEN],
  ["../core/src/index", true, SEEN],
  ["../core/src/index", false, SEEN],
])(
  "a target above sees what the one that imports %s does, with strictNullChecks: %s",
  async (from, strictNullChecks, expected) => {
    const mid = { files: { "a.ts": `export * from "${from}";`, ...tsconfig() }, deps: ["core"] };
    const app = { files: { "a.ts": use("../mid/a"), ...tsconfig({ strictNullChecks }) }, deps: ["mid"] };
    expect(await findingsOf({ core: core(), mid, app })).toEqual(expected);
  },
);

test("the package's own tests see them, and so does whoever imports those", async () => {
  const manifest = "--package-json=core/package.json";
  const files = { "../core/test/a.ts": 'export * from "../src/index";', ...tsconfig({ strictNullChecks: false }) };
  const app = { files: { "a.ts": use("../core/test/a"), ...tsconfig() }, deps: ["tests"] };
  expect(await findingsOf({ core: core(), tests: { files, deps: ["core"], flags: [manifest] }, app })).toEqual(SEEN);
});

test("a package is read from its sources if one that has no declarations would infer from a stripped name", async () => {
  const lib = core();
  lib.files["src/index.ts"] = `${SOURCE}\nexport * from "./mixin";`;
  lib.files["src/mixin.ts"] =
    'import { Pool } from "./index";\nexport const C = class { private p = 1; n = new Pool().secret; };';
  const text = 'import { C } from "core";\nexport const s: string = new C().n;';
  const app = { files: { "a.ts": text, ...tsconfig() }, deps: ["core"] };
  expect(await findingsOf({ core: lib, app })).toEqual(["app/a.ts:2 TS2322"]);
});

test("a second target of the package keeps what it infers from a stripped name, under the reader's own tsconfig", async () => {
  const manifest = { name: "core", exports: { "./*": { types: "./dist/*.d.ts" } } };
  const more = 'import { Pool } from "./index";\nexport const n = new Pool().secret;';
  const targets = {
    core: { files: { "package.json": manifest, "src/index.ts": SOURCE } },
    more: {
      files: { "../core/src/more.ts": more, "empty.ts": "export {};" },
      deps: ["core"],
      flags: ["--package-json=core/package.json"],
    },
    app: { files: { "a.ts": 'import { n } from "core/more";\nexport const s: string = n;' }, deps: ["more"] },
  };
  const compilerOptions = { module: "preserve", lib: ["es2022"], stripInternal: true };
  expect((await new Project({ compilerOptions, targets }).build(checker)).findings).toEqual(["app/a.ts:2 TS2322"]);
});

test("as for tsc, what is stripped needs no annotation under isolatedDeclarations", async () => {
  const text = "declare function f(): number;\n/** @internal */\nexport const a = f();\nexport const b = f();";
  const options = { stripInternal: true, declaration: true, isolatedDeclarations: true };
  const project = new Project({ compilerOptions: options, targets: { lib: { files: { "a.ts": text } } } });
  expect(project.tsc()).toEqual(["lib/a.ts:4 TS9010"]);
  expect((await project.build(checker)).findings).toEqual(["lib/a.ts:4 TS9010"]);
});
