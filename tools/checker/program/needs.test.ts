// Globals from further down are loaded where an interface needs them, and do not leak otherwise.
import { describe, expect, test } from "vitest";
import { type Files, Project, sharedChecker } from "../support/project.ts";

const checker = sharedChecker();

const NPM = {
  "@types/host": {
    "index.d.ts":
      "declare const host: { pid: number };\ninterface Handle { n: number }\ninterface Promise<T> { hostOnly: T }",
  },
  widget: { "index.d.ts": "export declare class Widget {}" },
};

describe.each([false, true])("with annotated = %s", (annotated) => {
  async function findings(
    util: string,
    use: string,
    below: Files = { "g.d.ts": "declare const deep: number;" },
  ): Promise<string[]> {
    const deps = ["base", "@npm//@types/host", "@npm//widget"];
    const project = new Project({
      compilerOptions: { lib: ["es2022"] },
      npm: NPM,
      targets: {
        base: { files: below, deps: ["@npm//widget"], annotated },
        util: { files: { "util.ts": util }, deps, annotated },
        web: { files: { "web.ts": `import { a } from "../util/util";\n${use}` }, deps: ["util", "@npm//widget"] },
      },
    });
    return (await project.build(checker)).findings;
  }

  test("what only bodies use stays hidden", async () => {
    const util = "export async function a(): Promise<number> { return host.pid + deep; }";
    expect(await findings(util, "host;\ndeep;\na().hostOnly;")).toEqual([
      "web/web.ts:2 TS2304",
      "web/web.ts:3 TS2304",
      "web/web.ts:4 TS2339",
    ]);
  });

  test("a parameter or member with a global's name does not load it", async () => {
    const util = "export declare function a<Handle>(host: Handle): { deep: typeof host };";
    expect(await findings(util, "host;\ndeep;")).toEqual(["web/web.ts:2 TS2304", "web/web.ts:3 TS2304"]);
  });

  test("an interface loads the global that it names, and no other", async () => {
    expect(await findings("export declare const a: Handle;", "const s: string = a.n;\ndeep;")).toEqual([
      "web/web.ts:2 TS2322",
      "web/web.ts:3 TS2304",
    ]);
  });

  test("an augmentation comes along only with the type that it augments", async () => {
    const below = { "plugin.ts": 'import "widget";\ndeclare module "widget" { interface Widget { extra: number } }' };
    const use = 'import { Widget } from "widget";\nnew Widget().extra;';
    expect(await findings("export const a: number = 1;", use, below)).toEqual(["web/web.ts:3 TS2339"]);
    expect(await findings('export declare const a: import("widget").Widget;', use, below)).toEqual([]);
  });
});
