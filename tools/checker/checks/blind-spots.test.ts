import { describe, expect, test } from "vitest";
import { type Build, type Files, type Graph, Project, sharedChecker } from "../../testing/project.ts";

const checker = sharedChecker();

async function textOfApp(targets: Graph["targets"], options = {}): Promise<string> {
  const { outputs } = await new Project({ targets, compilerOptions: { lib: ["es2022"], ...options } }).build(checker);
  return outputs.app.txt;
}

const APP = { files: { "app.ts": 'import { a } from "../lib/lib";\na;' }, deps: ["lib"] };

test.each([
  ["an import", 'import type { T } from "gone";\nexport declare const a: T;', '"gone"'],
  ["an inferred import", 'import { b } from "gone";\nexport const a = b;', '"gone"'],
  ["a global", "export declare const a: Buffer;", "Buffer"],
])("%s that an unchecked dependency cannot find is a warning", async (_, text, name) => {
  expect(await textOfApp({ lib: { files: { "lib.ts": text }, unchecked: true }, app: APP })).toContain(
    `app/app.ts:1:19 - warning unresolved-type: lib/lib.ts names ${name}, which //lib cannot find`,
  );
});

test("an unchecked dependency's missing import that no type comes from is not mentioned", async () => {
  const text = 'import { b } from "gone";\nexport function a(): void { b(); }';
  expect(await textOfApp({ lib: { files: { "lib.ts": text }, unchecked: true }, app: APP })).toBe("");
});

interface Lack {
  files: Files;
  unchecked?: boolean;
  options?: object;
  name?: string;
}

// In each, `a.n` is a number where there is an `env`, and `other` needs nothing.
const OTHER = "\nexport const other = 1;";
const LACKS: Record<string, Lack> = {
  "a type inferred from a global": { files: { "lib.ts": `export const a = thing;${OTHER}` }, unchecked: true },
  "a type inferred in another file": {
    files: {
      "lib.ts": `import { b } from "./b";\nexport const a = { n: b };${OTHER}`,
      "b.ts": "export const b = thing.n;",
    },
    unchecked: true,
  },
  "a global beside a namespace and an enum": {
    files: { "lib.ts": `export namespace N { export enum E {} }\nexport declare const a: Thing;${OTHER}` },
    unchecked: true,
    name: "Thing",
  },
  "a member of the global object": {
    files: { "lib.ts": `export const a = globalThis.thing;${OTHER}` },
    unchecked: true,
  },
  "a skipped declaration file": {
    files: { "lib.d.ts": `export namespace N {}\nexport const a: Thing;${OTHER}` },
    options: { skipLibCheck: true },
    name: "Thing",
  },
  "JavaScript that is not checked": {
    files: { "lib.js": `import { thing } from "things";\nexport const a = thing;${OTHER}` },
    options: { allowJs: true },
    name: '"things"',
  },
  "@ts-ignore": {
    files: { "lib.ts": `// @ts-ignore\nimport { thing } from "things";\nexport const a = thing;${OTHER}` },
    name: '"things"',
  },
  "@ts-expect-error": { files: { "lib.ts": `// @ts-expect-error\nexport const a = thing;${OTHER}` } },
  "@ts-nocheck": { files: { "lib.ts": `// @ts-nocheck\nexport const a = thing;${OTHER}` } },
};

describe.each(Object.entries(LACKS))(
  "a dep that is lacking, hidden by %s",
  (_, { files, unchecked, options, name = "thing" }) => {
    const env =
      'interface Thing { n: number }\ndeclare var thing: Thing;\ndeclare module "things" { const thing: Thing }';
    const textOf = (app: string, more: Files = {}): Promise<string> =>
      textOfApp(
        {
          lib: { files, unchecked },
          mid: { files: { "mid.ts": 'export * from "../lib/lib";' }, deps: ["lib"] },
          app: { files: { "app.ts": app, ...more }, deps: ["mid"] },
        },
        options,
      );
    const MISUSE = 'import { a } from "../mid/mid";\nconst s: string = a.n;';

    test("gives a warning where it is imported", async () => {
      const text = await textOf(MISUSE);
      expect(text).toMatch(
        new RegExp(`app/app.ts:1:19 - warning unresolved-type: lib/.* names ${name}, which //lib cannot find`),
      );
      expect(text).toContain("Add what is missing to the deps of //lib.");
    });

    test("gives the real type to a dependent that has it", async () => {
      const text = await textOf(MISUSE, { "env.d.ts": env });
      expect(text).toContain("app/app.ts:2:7 - error TS2322");
      expect(text).not.toContain("warning");
    });

    test("is not mentioned where only other exports are used", async () => {
      expect(await textOf('import { other } from "../mid/mid";\nimport * as mid from "../mid/mid";\nmid.other;')).toBe(
        "",
      );
    });
  },
);

test("a global whose type is lacking is a warning where it is used, and only there", async () => {
  const lib = { files: { "g.d.ts": "interface RegExp { extra: Gone }\ndeclare const fine: 1;" }, unchecked: true };
  const textOf = (app: string): Promise<string> => textOfApp({ lib, app: { files: { "app.ts": app }, deps: ["lib"] } });
  expect(await textOf("/a/.extra;")).toContain("app/app.ts:1:5 - warning unresolved-type: lib/g.d.ts names Gone");
  expect(await textOf("fine;\n/a/.source;")).toBe("");
});

test("code that lacks a name and still has its real type is not mentioned", async () => {
  const text = "export const b = gone;\nexport function a(n: number) { gone(n); return `${gone}`; }";
  expect(await textOfApp({ lib: { files: { "lib.ts": text }, unchecked: true }, app: APP })).toBe("");
});

test("what skipLibCheck hides in the target's own declaration files is a warning", async () => {
  const files = { "a.d.ts": 'import "gone";\nexport declare const a: Map<string, Buffer>;' };
  const text = await textOfApp({ app: { files } }, { skipLibCheck: true });
  expect(text).toContain('app/a.d.ts:1:8 - warning unresolved-type: "gone" cannot be found');
  expect(text).toContain("app/a.d.ts:2:37 - warning unresolved-type: Buffer cannot be found");
  expect(text).toContain("Found 2 warnings");
});

test("a file in two targets is named, with both", async () => {
  const text = await textOfApp({
    lib: { files: { "lib.ts": "export const a = 1;" } },
    app: { ...APP, files: { ...APP.files, "../lib/lib.ts": "export const a = 1;" } },
  });
  expect(text).toContain("warning shared-source: lib/lib.ts is in the srcs of //app and of //lib.");
  expect(text).toContain("Keep it in one target");
});

describe("an npm package that imports the built files of a workspace", () => {
  const npm = { runner: { "index.d.ts": 'export { config } from "core";' } };
  const core = {
    files: { "package.json": { name: "core", types: "dist/index.d.ts" }, "src/index.ts": "export const config = 1;" },
  };
  const build = (deps: string[]): Promise<Build> => {
    const files = { "a.ts": 'import { config } from "runner";\nexport const s: string = config;' };
    const flags = ["--link=node_modules/core\tcore", "--unused-deps=error"];
    const mid = { files: { "a.ts": "" }, deps: ["core"] };
    const targets = { core, mid, app: { files, deps: ["@npm//runner", ...deps], flags } };
    return new Project({ targets, npm, compilerOptions: { lib: ["es2022"] } }).build(checker);
  };

  test("is a warning without the workspace's target", async () => {
    expect((await build([])).outputs.app.txt).toContain(
      'warning unresolved-type: runner imports "core" from this repository, and no dep has that file',
    );
  });

  test("gets its types from a dep, which is then used", async () => {
    expect((await build(["core"])).findings).toEqual(["app/a.ts:2 TS2322"]);
  });

  test("gets them from further down", async () => {
    expect((await build(["mid"])).findings).toContain("app/a.ts:2 TS2322");
  });
});

test("a dependency's copy of one of the target's own sources leaves the fixer nothing to find", async () => {
  const lib = { files: { "a.ts": 'export * from "#b";', "b.ts": "export {};" }, unchecked: true };
  const tsconfig = { compilerOptions: { lib: ["es5"], paths: { "#b": ["../lib/b.ts"] } } };
  const app = { files: { "tsconfig.json": tsconfig }, deps: ["lib"], flags: ["--src=lib/a.ts", "--src=lib/b.ts"] };
  const { outputs } = await new Project({ targets: { lib, app } }).build(checker);
  expect(outputs.lib.cache).toContain("failing");
  expect(JSON.parse(outputs.app.gaps).gaps).toEqual([]);
});
