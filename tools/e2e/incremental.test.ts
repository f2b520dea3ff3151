// What an edit reruns, read from Bazel's execution log.
import { beforeAll, expect, test } from "vitest";
import { findingsUnder, newPackage, type Result, type TestPackage, tsLibrary } from "./support/index.ts";

function base(body: string, more = ""): string {
  return `export interface Base { n: number }\nexport function f(): number { ${body} }\n${more}`;
}

let pkg: TestPackage;
let first: Result;

// `hides` uses `base` in a body only, and `shows` names it in its interface.
beforeAll(async () => {
  pkg = newPackage();
  pkg.library("base", { "base.ts": base("return 1;") });
  const hides = 'import { f } from "../base/base";\nexport const g = (): number => f();';
  pkg.library("hides", { "hides.ts": hides }, { deps: ["base"] });
  pkg.library("shows", { "shows.ts": 'export type { Base } from "../base/base";' }, { deps: ["base"] });
  pkg.library("over_hides", { "a.ts": 'import { g } from "../hides/hides";\ng();' }, { deps: ["hides"] });
  const overShows = 'import type { Base } from "../shows/shows";\nexport const b: Base = { n: 1 };';
  pkg.library("over_shows", { "a.ts": overShows }, { deps: ["shows"] });
  first = await pkg.build();
});

test("the first build checks each target once, in a worker, and prints nothing of its own", () => {
  expect(first.exitCode, first.output).toBe(0);
  expect(first.ran("TsCheck")).toEqual(["base", "hides", "over_hides", "over_shows", "shows"]);
  const checks = first.actions.filter(({ mnemonic }) => mnemonic === "TsCheck");
  expect(new Set(checks.map(({ runner }) => runner))).toEqual(new Set(["worker"]));
  expect(first.output).not.toContain("INFO: From");
});

test("a rebuild reruns nothing", async () => {
  await pkg.build();
  expect((await pkg.build()).actions).toEqual([]);
});

test("a body edit reruns one check", async () => {
  await pkg.build();
  pkg.write({ "base/base.ts": `// It moves every line, too.\n${base("return 2;")}` });
  expect((await pkg.build()).ran("TsCheck")).toEqual(["base"]);
});

test("an interface edit reruns only the targets that load that interface", async () => {
  await pkg.build();
  pkg.write({ "base/base.ts": base("return 1;", "export interface Base { added: string }") });
  const result = await pkg.build();
  expect(result.ran("TsCheck")).toEqual(["base", "hides", "over_shows", "shows"]);
  expect(findingsUnder(result.findings)).toEqual(["over_shows/a.ts:2 TS2741"]);
});

test("findings are shown again without checking again", async () => {
  pkg.write({ "base/base.ts": base('return "1";') });
  await pkg.build();
  const again = await pkg.build();
  expect(again.ran("TsCheck")).toEqual([]);
  expect(findingsUnder(again.findings)).toEqual(["base/base.ts:2 TS2322"]);
});

test("a folder is imported by its name, in the first build and the next", async () => {
  const own = newPackage();
  own.library("nested", { "index.ts": "export const n = 1;" });
  for (const [line, start] of ["", "\n"].entries()) {
    own.library("app", { "app.ts": `${start}import { n } from "../nested"; n.length;` }, { deps: ["nested"] });
    expect(findingsUnder((await own.build()).findings)).toEqual([`app/app.ts:${line + 1} TS2339`]);
  }
});

test("two targets that share a package and a tsconfig give the same bytes in either order", async () => {
  const own = newPackage({
    "BUILD.bazel": tsLibrary(...["a", "b"].map((name) => ({ name, srcs: [`${name}.ts`], tsconfig: "tsconfig.json" }))),
    "tsconfig.json": { compilerOptions: { strict: true } },
    "a.ts": 'const shared = ["b", "a"] as const;\nconst first = shared[Date.now()];',
    "b.ts": 'const shared = ["a", "b"] as const;\nconst first = shared[Date.now()];',
  });
  const outputs = [];
  for (const order of ["ab", "ba"]) {
    const written = {};
    for (const name of order) {
      own.deleteOutput(`${name}.tscache`);
      const result = await own.build(`:${name}`);
      expect(result.exitCode, result.output).toBe(0);
      expect(result.ran("TsCheck")).toEqual([`:${name}`]);
      Object.assign(written, result.actions.find(({ mnemonic }) => mnemonic === "TsCheck")!.outputs);
    }
    outputs.push(written);
  }
  expect(outputs[1]).toEqual(outputs[0]);
});

test("declarations are written only for a dependent with another tsconfig, and not again after a body edit", async () => {
  expect(first.ran("TsDeclare")).toEqual([]);
  const own = newPackage();
  const lib = (body: string): string =>
    `export const v = Date.now() ? 1 : undefined;\nexport function f(): void {${body}}`;
  own.library("loose", { "lib.ts": lib(""), "tsconfig.json": { compilerOptions: { strict: false } } });
  const use = 'import { v } from "../loose/lib";\nv satisfies number;\nv satisfies string;';
  own.library("strict", { "app.ts": use }, { deps: ["loose"] });
  const cold = await own.build();
  expect(findingsUnder(cold.findings)).toEqual(["strict/app.ts:3 TS1360"]);
  expect(cold.ran("TsDeclare")).toEqual(["loose"]);

  own.write({ "loose/lib.ts": lib("f();") });
  const edited = await own.build();
  expect([edited.ran("TsCheck"), edited.ran("TsDeclare")]).toEqual([["loose"], []]);
});
