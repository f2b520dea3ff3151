// A dependency's `types` and `lib` are loaded where an interface needs them and the target states none of its own.
import { describe, expect, test } from "vitest";
import { type Build, type Files, Project, sharedChecker } from "../../testing/project.ts";

const checker = sharedChecker();

const NPM = {
  "@types/host": {
    "index.d.ts": [
      "declare const host: { pid: number };",
      "interface Handle { n: number }",
      "interface Promise<T> { hostOnly: T }",
      "declare function setTimeout(run: () => void, delay: number): Handle;",
      "declare namespace Host { interface Timer { id: number } }",
      'declare module "host:io" { export interface Pipe { n: number } }',
    ].join("\n"),
  },
  careless: { "index.d.ts": "export interface Grip { handle: Handle }" },
  loader: { "index.d.ts": '/// <reference types="host" />\nexport declare function load(): void;' },
  matchers: { "index.d.ts": "export declare function use(): void;\ndeclare global { const matches: number }" },
};

describe.each([false, true])("with annotated = %s", (annotated) => {
  function build(api: string | Files, web: string, ofApi: object, ofWeb: object): Promise<Build> {
    const config = (options: object): object => ({ compilerOptions: { strict: true, lib: ["es2022"], ...options } });
    const files = typeof api === "string" ? { "api.ts": api } : api;
    return new Project({
      npm: NPM,
      targets: {
        api: {
          files: { ...files, "tsconfig.json": config(ofApi) },
          deps: Object.keys(NPM).map((name) => `@npm//${name}`),
          annotated,
        },
        web: { files: { "web.ts": web, "tsconfig.json": config(ofWeb) }, deps: ["api"] },
      },
    }).build(checker);
  }
  const IMPORT = 'import { a } from "../api/api";\n';

  describe("with no `types`", () => {
    const findings = async (api: string, use: string): Promise<string[]> =>
      (await build(api, IMPORT + use, {}, {})).findings;

    test("what only bodies use stays hidden", async () => {
      const api = "export async function a(): Promise<number> { return host.pid; }";
      expect(await findings(api, "host;\na().hostOnly;")).toEqual(["web/web.ts:2 TS2304", "web/web.ts:3 TS2339"]);
    });

    test("an asset that an interface exports keeps its type", async () => {
      const api = {
        "api.ts": 'export { a } from "./a.svg";',
        "env.d.ts": 'declare module "*.svg" { const a: number }',
      };
      expect((await build(api, `${IMPORT}const s: string = a;`, {}, {})).findings).toEqual(["web/web.ts:2 TS2322"]);
    });

    test("a parameter or member with a global's name does not load it", async () => {
      const api = "export declare function a<Handle>(host: Handle): { deep: typeof host };";
      expect(await findings(api, "host;")).toEqual(["web/web.ts:2 TS2304"]);
    });

    test.each([
      ["a global", "export declare const a: Handle;", "a.n"],
      ["an ambient module", 'export declare const a: import("host:io").Pipe;', "a.n"],
      ["a global behind an npm package", 'export declare const a: import("careless").Grip;', "a.handle.n"],
    ])("an interface that names %s loads its package", async (_, api, leaf) => {
      expect(await findings(api, `const s: string = ${leaf};`)).toEqual(["web/web.ts:2 TS2322"]);
    });
  });

  describe("where the target states its own", () => {
    const SERVER = { types: ["host"] };
    const BROWSER = { types: [], lib: ["es2022", "dom"] };
    const API = "export interface a { id: string }\nexport declare function read(): Handle;";
    const IN_BROWSER = "const t: number = setTimeout(() => {}, 1);\nhost;";

    test.each<[string, Files]>([
      ["that another export needs them", {}],
      ["that an ambient file refers to them", { "env.d.ts": '/// <reference types="host" />\ndeclare const env: 1;' }],
      ["that a package imported for effect refers to them", { "setup.ts": 'import "loader";' }],
      ["that a body's package refers to them", { "b.ts": 'import { load } from "loader";\nload();' }],
    ])("a server's globals stay out, for all %s", async (_, files) => {
      const { findings } = await build({ "api.ts": API, ...files }, IMPORT + IN_BROWSER, SERVER, BROWSER);
      expect(findings).toEqual(["web/web.ts:3 TS2304"]);
    });

    test("a type that needs them gets a warning, though an ambient file refers to them", async () => {
      const files = { "api.ts": API, "env.d.ts": '/// <reference types="host" />\ndeclare const env: 1;' };
      const { findings } = await build(files, 'import { read } from "../api/api";\nread().n;', SERVER, BROWSER);
      expect(findings).toEqual(["web/web.ts:1 unresolved-type"]);
    });

    test("first-party globals and a setup file's imports still flow", async () => {
      const files = { "setup.ts": 'import "matchers";', "g.d.ts": "declare const own: number;" };
      const { findings } = await build(files, "const s: string = matches;\nown;", SERVER, BROWSER);
      expect(findings).toEqual(["web/web.ts:1 TS2322"]);
    });

    test("the globals of a package that only bodies use stay out", async () => {
      const api = 'import { use } from "matchers";\nexport function a(): void { use(); }';
      expect((await build(api, `${IMPORT}matches;`, SERVER, BROWSER)).findings).toEqual(["web/web.ts:2 TS2304"]);
    });

    test.each<[string, Files, string]>([
      ["a global", { "api.ts": "export declare const a: { h: Handle };" }, "api/api.ts names Handle"],
      ["a module", { "api.ts": 'export type { Pipe as a } from "host:io";' }, 'api/api.ts names "host:io"'],
      [
        "a member of a namespace",
        { "api.ts": "export type a = Host.Timer;", "g.d.ts": "declare namespace Host { interface Env {} }" },
        "api/api.ts names Timer",
      ],
      [
        "an npm package's global",
        { "api.ts": 'export type a = import("careless").Grip;' },
        "node_modules/careless/index.d.ts names Handle",
      ],
    ])("%s that an import reaches is a warning with the remedy", async (_, files, subject) => {
      const { txt } = (await build(files, IMPORT, SERVER, BROWSER)).outputs.web;
      expect(txt).toContain(`web/web.ts:1:19 - warning unresolved-type: ${subject}, which //web does not load`);
      expect(txt).toContain('Add "host" to types in the tsconfig');
    });

    test("so is a type from a library", async () => {
      const { findings, outputs } = await build("export type a = Element;", `${IMPORT}document;`, BROWSER, {
        types: [],
      });
      expect(findings).toEqual(["web/web.ts:1 unresolved-type", "web/web.ts:2 TS2584"]);
      expect(outputs.web.txt).toContain('Add "dom" to lib in the tsconfig');
    });
  });

  test("with no `lib`, a library that an interface needs is loaded", async () => {
    const api = "export declare const a: WeakRef<{ n: number }>;";
    const older = { lib: undefined, target: "es2020" };
    const { findings } = await build(api, `${IMPORT}const s: string = a.deref()!.n;`, {}, older);
    expect(findings).toEqual(["web/web.ts:2 TS2322"]);
  });
});

test.each([
  ["an npm package", 'import type { Grip } from "careless";\nexport declare const a: Grip;', "handle.n"],
  ["an ambient module", 'declare const p: import("host:io").Pipe;\nexport const a = { p };', "p.n"],
])(
  "a type from %s that the environment lacks is warned of two targets up, where it is only inferred",
  async (_, api, member) => {
    const config = (types: string[]): Files => ({ "tsconfig.json": { compilerOptions: { lib: ["es2022"], types } } });
    const relay =
      'import { a } from "../api/api";\nconst lazy = <T>(value: T) => ({ get: () => value });\nexport const b = lazy(a);';
    const { findings } = await new Project({
      npm: NPM,
      targets: {
        api: { files: { "api.ts": api, ...config(["host"]) }, deps: ["@npm//careless", "@npm//@types/host"] },
        lib: { files: { "lib.ts": relay, ...config([]) }, deps: ["api"] },
        web: {
          files: { "web.ts": `import { b } from "../lib/lib";\nb.get().${member};`, ...config([]) },
          deps: ["lib"],
        },
      },
    }).build(checker);
    expect(findings).toEqual(["lib/lib.ts:1 unresolved-type", "web/web.ts:1 unresolved-type"]);
  },
);

test("a package is not loaded for the sake of a file that its entry does not lead to", async () => {
  const npm = {
    "@types/extra": {
      "index.d.ts": "declare const extra: 1;",
      "old/index.d.ts": "interface Array<T> { length: number }",
    },
  };
  const targets = {
    lib: { files: { "a.ts": "export const size = [1].length;" }, deps: ["@npm//@types/extra"] },
    app: { files: { "a.ts": 'import { size } from "../lib/a";\nextra + size;' }, deps: ["lib"] },
  };
  const { findings } = await new Project({ npm, compilerOptions: { lib: ["es5"] }, targets }).build(checker);
  expect(findings).toEqual(["app/a.ts:2 TS2304"]);
});
