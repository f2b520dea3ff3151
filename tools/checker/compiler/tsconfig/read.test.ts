import { describe, expect, test } from "vitest";
import { type Build, type Files, type Graph, Project, sharedChecker, type Target } from "../../../testing/project.ts";

const checker = sharedChecker();
const IMPLICIT_ANY = "export const f = (a) => a;\n";
const LEAN = { lib: ["es2022"] };
const build = (targets: Graph["targets"], npm?: Graph["npm"]): Promise<Build> =>
  new Project({ targets, npm }).build(checker);
const options = (compilerOptions: object, rest = {}): object => ({
  ...rest,
  compilerOptions: { ...LEAN, ...compilerOptions },
});

describe("a tsconfig for an older TypeScript", () => {
  test("passes in silence, and the JSON report lists what was translated", async () => {
    const files = {
      "a.ts": IMPLICIT_ANY,
      "tsconfig.json": options({ target: "ES3", charset: "utf8" }, { extends: "./tsconfig.base" }),
      "tsconfig.base.json": { compilerOptions: { moduleResolution: "Node", target: "es5", keyofStringsOnly: null } },
    };
    const { reports, outputs } = await build({ a: { files, flags: ["--compiler-arg=--noImplicitUseStrict"] } });
    expect(outputs.a.txt).toBe("");
    expect(reports.a.translatedOptions).toEqual(
      expect.arrayContaining([
        { option: "moduleResolution", value: "Node", file: "a/tsconfig.base.json", meaning: expect.any(String) },
        { option: "target", value: "ES3", file: "a/tsconfig.json", meaning: expect.stringContaining("es2015") },
        { option: "noImplicitUseStrict", value: true, meaning: "no effect on checking" },
        { option: "strict", meaning: "false, the default of TypeScript 5" },
        { option: "module", meaning: "commonjs, the default of TypeScript 5" },
      ]),
    );
  });

  test.each<[string, object, string[]]>([
    ["no removed option", {}, []],
    ["one that a later file takes back", { baseUrl: null }, []],
    ["the mark of TypeScript 6", { baseUrl: ".", ignoreDeprecations: "6.0" }, []],
    ["config_version = 6", { baseUrl: "." }, ["--config-version=6"]],
  ])("keeps today's defaults with %s", async (_, compilerOptions, flags) => {
    const files = { "a.ts": IMPLICIT_ANY, "tsconfig.json": options(compilerOptions) };
    expect((await build({ a: { files, flags } })).findings).toEqual(["a/a.ts:1 TS7006"]);
  });

  test("an option without an equivalent is shown where the chain sets it, as it is spelled", async () => {
    const files = { "a.ts": "export {};", "tsconfig.json": options({}, { extends: ["@company/base"] }) };
    const base = '{\n  // "keyofStringsOnly": true\n  "compilerOptions": {\n    "keyofStringsOnly": true\n  }\n}';
    const { outputs } = await build(
      {
        a: { files, deps: ["@npm//@company/base"] },
        overridden: {
          files: { ...files, "tsconfig.json": options({ keyofStringsOnly: false }, { extends: "@company/base" }) },
          deps: ["@npm//@company/base"],
        },
        flag: { files: { "a.ts": "export {};" }, flags: ["--compiler-arg=--noStrictGenericChecks"] },
        conflict: { files: { "a.ts": "", "tsconfig.json": options({ module: "node16", moduleResolution: "Node" }) } },
      },
      { "@company/base": { "package.json": { name: "@company/base" }, "tsconfig.json": base } },
    );
    expect(outputs.a.txt).toContain(
      'node_modules/@company/base/tsconfig.json:4:5 - error TS5102: "keyofStringsOnly": true has no equivalent',
    );
    expect(outputs.a.txt).toContain("write `keyof T & string`");
    expect(outputs.a.txt).toContain("Found 1 error");
    expect(outputs.overridden.txt).toBe("");
    expect(outputs.flag.txt).toContain("The target's argument --noStrictGenericChecks true has no equivalent");
    expect(outputs.conflict.txt).toContain('TS5109: "moduleResolution": "Node" does not go with "module": "node16".');
  });

  test.each([{ baseUrl: "." }, { moduleResolution: "classic" }])(
    "%j keeps its meaning for a dependent with other options",
    async (old) => {
      const lib = {
        "tsconfig.json": options(old),
        "value.ts": "export const n: number = 1;",
        "deep/relay.ts": 'export { n } from "value";',
      };
      const app = (name: string): Target => ({
        files: { "a.ts": `import { n } from "../${name}/deep/relay";\nexport const s: string = n;` },
        deps: [name],
      });
      const { findings } = await build({
        lib: { files: lib },
        outlined: { files: lib, annotated: true },
        a: app("lib"),
        b: app("outlined"),
      });
      expect(findings).toEqual(["a/a.ts:2 TS2322", "b/a.ts:2 TS2322"]);
    },
  );

  test("takes `assert` on an import, and @ts-expect-error on a default import", async () => {
    const files = {
      "tsconfig.json": options({ moduleResolution: "node", module: "esnext", resolveJsonModule: true }),
      "data.json": { n: 1 },
      "a.ts": 'import * as data from "./data.json" assert { type: "json" };\nexport const s: string = data.n;',
      "b.ts": '// @ts-expect-error\nimport data from "./data.json";\nimport any from "shorthand";\ndata; any;',
      "c.ts": '// @ts-nocheck\nimport data from "./data.json";',
      "shorthand.d.ts": 'declare module "shorthand";',
    };
    expect((await build({ a: { files } })).findings).toEqual(["a/a.ts:2 TS2322"]);
  });

  test("replaces a library with an installed @typescript/lib-dom", async () => {
    const files = {
      "tsconfig.json": options({ baseUrl: ".", lib: ["es2022", "dom"] }),
      "a.ts": "export const s: string = replaced;",
    };
    const npm = { "@typescript/lib-dom": { "package.json": {}, "index.d.ts": "declare const replaced: number;" } };
    const { findings } = await build({ a: { files, deps: ["@npm//@typescript/lib-dom"] } }, npm);
    expect(findings).toEqual(["a/a.ts:1 TS2322"]);
  });
});

describe("a solution file", () => {
  const references = [{ path: "./tsconfig.app.json" }, { path: "./tsconfig.node.json" }];
  const SOLUTION = {
    "tsconfig.json": { files: [], references },
    "tsconfig.app.json": options({ noUnusedLocals: true }, { include: ["src", "env.d.ts"] }),
    "tsconfig.node.json": options({ strict: false }, { include: ["vite.config.ts", "env.d.ts"] }),
  };
  const UNUSED = "const unused = 1;\nexport {};";

  test("gives way to the referenced tsconfig that includes the sources", async () => {
    const nested = { "tsconfig.json": { include: [], references: [{ path: "./tsconfig.all.json" }] } };
    const { findings } = await build({
      app: { files: { ...SOLUTION, "src/a.ts": UNUSED, "env.d.ts": "", "generated.ts": "export {};" } },
      node: { files: { ...SOLUTION, "vite.config.ts": IMPLICIT_ANY + UNUSED } },
      nested: { files: { ...SOLUTION, ...nested, "tsconfig.all.json": SOLUTION["tsconfig.json"], "src/a.ts": UNUSED } },
    });
    expect(findings).toEqual(["app/src/a.ts:1 TS6133", "nested/src/a.ts:1 TS6133"]);
  });

  test.each<[string, Files, string]>([
    ["none includes the sources", { ...SOLUTION, "other.ts": IMPLICIT_ANY }, "none of them includes a/other.ts"],
    [
      "several do",
      { ...SOLUTION, "src/a.ts": "", "vite.config.ts": IMPLICIT_ANY },
      "a/tsconfig.app.json has a/src/a.ts, and a/tsconfig.node.json has a/vite.config.ts",
    ],
    [
      "it was not provided",
      { "tsconfig.json": SOLUTION["tsconfig.json"], "src/a.ts": IMPLICIT_ANY },
      "not given a/tsconfig.app.json, a/tsconfig.node.json.\n  Set the target's tsconfig",
    ],
  ])("says so where %s", async (_, files, text) => {
    const { findings, outputs } = await build({ a: { files } });
    expect(findings).toEqual(["a/tsconfig.json:1 tsconfig"]);
    expect(outputs.a.txt).toContain(" - error tsconfig: ");
    expect(outputs.a.txt).toContain(text);
  });

  test("with options of its own applies them, with a warning, if no other does", async () => {
    const files = { "tsconfig.json": options({ noUnusedLocals: true }, { files: [], references }), "a.ts": UNUSED };
    const { findings, outputs } = await build({ a: { files } });
    expect(findings).toEqual(["a/a.ts:1 TS6133", "a/tsconfig.json:1 tsconfig"]);
    expect(outputs.a.txt).toMatch(/warning tsconfig: .* Its own options apply\./);
  });
});

describe("a tsconfig's `files`", () => {
  test("gets a warning for a file that no srcs hold", async () => {
    const tsconfig = (...files: string[]): Files => ({ "tsconfig.json": options({}, { files }), "a.ts": "export {};" });
    const { findings, outputs } = await build({
      base: { files: { "reset.d.ts": "export {};" } },
      middle: { files: { "m.ts": "export {};" }, deps: ["base"] },
      below: { files: tsconfig("a.ts", "../base/reset.d.ts"), deps: ["middle"] },
      declarations: { files: tsconfig("a.ts", "reset.d.ts") },
      code: { files: tsconfig("setup.ts") },
    });
    expect(findings).toEqual(["code/tsconfig.json:1 tsconfig", "declarations/tsconfig.json:1 tsconfig"]);
    expect(outputs.declarations.txt).toContain(
      'warning tsconfig: "files" names declarations/reset.d.ts, which is not in',
    );
  });

  test("may list the code of other packages, where many share it", async () => {
    const project = new Project({ compilerOptions: {}, targets: { a: { files: { "a.ts": "export {};" } } } });
    project.write({ "tsconfig.json": options({}, { files: ["a/a.ts", "b/b.ts", "reset.d.ts"] }) });
    const { reports } = await project.build(checker);
    expect(reports.a.findings.map(({ message }) => message)).toEqual([expect.stringContaining("names reset.d.ts")]);
  });

  test("loads a declaration file of an npm package", async () => {
    const files = {
      "tsconfig.json": options({}, { files: ["../node_modules/tool/globals.d.ts"] }),
      "a.ts": "export const s: string = tool;",
    };
    const npm = { tool: { "package.json": {}, "globals.d.ts": "declare const tool: number;" } };
    expect((await build({ a: { files, deps: ["@npm//tool"] } }, npm)).findings).toEqual(["a/a.ts:1 TS2322"]);
  });
});

describe("stripInternal", () => {
  const files = {
    "tsconfig.json": options({ stripInternal: true, declaration: true }),
    "lib.ts": [
      "/** @internal */\nexport const secret: number = 1;",
      "export class Box {\n  private hidden: number = 1;\n  /** @internal */\n  inner: number = 1;\n  outer: number = 1;\n}",
    ].join("\n"),
  };
  const app = {
    files: {
      "a.ts": 'import { secret, Box } from "../lib/lib";\nnew Box().inner;\nexport const s: string = new Box().outer;',
    },
    deps: ["lib"],
  };

  test.each([false, true])(
    "hides what is internal from the dependents of a rule that compiles (annotated: %s)",
    async (annotated) => {
      const { findings } = await new Project({ targets: { lib: { files, annotated }, app } }).build({
        handle: (request, digests) =>
          checker.handle(
            request.includes("--label=//lib") ? [...request, "--root-dir=lib", "--out-dir=lib"] : request,
            digests,
          ),
      });
      expect(findings).toEqual(["app/a.ts:1 TS2305", "app/a.ts:2 TS2339", "app/a.ts:3 TS2322"]);
    },
  );

  test("hides nothing in a ts_library, as in one program", async () => {
    expect((await build({ lib: { files }, app })).findings).toEqual(["app/a.ts:3 TS2322"]);
  });
});
