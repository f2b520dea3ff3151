import { beforeAll, expect, test } from "vitest";
import { newPackage, type TestPackage } from "./support/index.ts";

const INFERRED = "export const inferred = Math.random();";
let pkg: TestPackage;

beforeAll(() => {
  pkg = newPackage();
  const tags = ["check-annotations"];
  pkg.library("c", { "c.ts": `export const c: number = 1;\n${INFERRED}` }, { tags });
  pkg.library("b", { "b.ts": 'export { c as b } from "../c/c";' }, { deps: ["c"], tags });
  pkg.library("a", { "a.ts": `import { b } from "../b/b";\nconst wrong: string = b;\n${INFERRED}` }, { deps: ["b"] });
});

test("the tag demands annotations of its target alone, whose types still flow", async () => {
  const { findings, output } = await pkg.build("a");
  expect(findings, output).toEqual([
    { file: "a/a.ts", line: 2, code: "TS2322" },
    { file: "c/c.ts", line: 2, code: "TS9010" },
  ]);
});

test("require_annotations demands them everywhere, and then no TsCheck waits for another", async () => {
  const aspect = pkg.aspect({ require_annotations: true });
  const { findings } = await pkg.build("a", { aspect });
  expect(findings.map(({ file, code }) => `${file} ${code}`)).toEqual([
    "a/a.ts TS2322",
    "a/a.ts TS9010",
    "c/c.ts TS9010",
  ]);

  const { stdout } = await pkg.aquery(`mnemonic("TsCheck|TsOutline", deps(${pkg.label("a")}))`, { aspect });
  const caches = (action: string, field: string): string[] =>
    new RegExp(`^  ${field}: .*`, "m")
      .exec(action)![0]
      .match(/\w+\.tscache/g)
      ?.sort() ?? [];

  // aquery also lists the actions of other aspects that the server has applied.
  const actions = stdout.split(/^action /m).filter((action) => action.includes(aspect));
  const summaries = actions.map(
    (action) => `${/Mnemonic: (\w+)/.exec(action)![1]}: ${caches(action, "Inputs")} > ${caches(action, "Outputs")}`,
  );
  expect(summaries.sort()).toEqual([
    "TsCheck: a.tscache,b.tscache,c.tscache > ",
    "TsCheck: b.tscache,c.tscache > ",
    "TsCheck: c.tscache > ",
    "TsOutline:  > a.tscache",
    "TsOutline:  > b.tscache",
    "TsOutline:  > c.tscache",
  ]);
});
