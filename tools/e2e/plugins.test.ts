import { beforeAll, expect, test } from "vitest";
import { copyOfExample, newPackage, rule, type TestPackage, tsLibrary } from "./support/index.ts";
import { examplesOn } from "./support/page-examples.ts";

const plugin = (body: string): string => `import type { Plugin } from "@rules_tscheck/plugin";
import { word } from "./word";
export default (async ({ files, label, report }) => { ${body} }) satisfies Plugin;`;

let pkg: TestPackage;
let aspect: string;

beforeAll(() => {
  pkg = newPackage({
    "checks/BUILD.bazel":
      tsLibrary({ name: "word", srcs: ["word.ts"], deps: ["@rules_tscheck//tools/plugin"] }) +
      ["first", "second"].map((name) => rule("ts_check_plugin", { name, src: `${name}.ts`, deps: [":word"] })).join(""),
    "checks/word.ts": 'export const word = "old";',
    "checks/first.ts": plugin('console.log("{ out"); console.error("err"); report(files[0], word, "warning");'),
    "checks/second.ts": plugin('await null; report(files[0], "second", "warning");'),
  });
  for (const name of ["a", "b", "c"]) pkg.library(name, { "index.ts": "export {};" });
  aspect = pkg.aspect({ plugins: [pkg.label("checks:first"), pkg.label("checks:second")] });
});

test("several run in a worker, may print, and follow edits of themselves and their helpers", async () => {
  const before = await pkg.build("a", { aspect });
  expect(before.exitCode, before.output).toBe(0);
  expect(before.output).toContain("{ out\nerr\n");
  expect(before.output).toMatch(/warning first: old[^]*warning second: second/);

  pkg.write({
    "checks/word.ts": 'export const word = "new";',
    "checks/second.ts": plugin('report(files[0], "edited", "warning");'),
  });
  const after = await pkg.build("a", { aspect, flags: ["--worker_verbose"] });
  expect(after.output).toMatch(/warning first: new[^]*warning second: edited/);
  expect(after.actions.find(({ mnemonic }) => mnemonic === "TsCheck")?.runner).toBe("worker");
  expect(after.output).not.toContain("Destroying");
});

test("one that throws is named, even from a timer or a promise that it did not await", async () => {
  pkg.write({
    "checks/second.ts": plugin(`const fail = () => { throw new Error("Broken."); };
      if (label.endsWith("a")) fail();
      if (label.endsWith("b")) Promise.resolve().then(fail);
      if (label.endsWith("c")) await new Promise(() => setTimeout(fail));`),
  });
  const { exitCode, output } = await pkg.build(["a", "b", "c"], { aspect });
  expect(exitCode).toBe(1);
  for (const name of ["a", "b", "c"]) {
    expect(output).toContain(`The plugin ${pkg.label("checks:second")} failed on ${pkg.label(name)}: Error: Broken.`);
  }
});

test.each(["worker", "sandboxed"])("one that never settles is named, as a %s action", async (strategy) => {
  pkg.write({
    "checks/BUILD.bazel": pkg.read("checks/BUILD.bazel").replace('"second.ts"', '"second.ts", time_limit = 3'),
    "checks/second.ts": plugin(`if (label.endsWith("a")) await new Promise(() => {});
      if (label.endsWith("b")) for (await null; ; );
      if (label.endsWith("c")) await new Promise(() => setInterval(() => {}, 100));`),
  });
  const { exitCode, output } = await pkg.build(["a", "b", "c"], { aspect, flags: [`--strategy=TsCheck=${strategy}`] });
  const failed = (name: string): string => `The plugin ${pkg.label("checks:second")} failed on ${pkg.label(name)}:`;
  expect(exitCode).toBe(1);
  expect(output).toContain(`${failed("a")} It awaits a promise that nothing is left to settle.`);
  for (const name of ["b", "c"]) expect(output).toContain(`${failed(name)} It did not finish in 3 s.`);
});

test("a plugin's own source is checked against the interface", async () => {
  pkg.write({ "checks/second.ts": plugin('report("no node", word);\nfiles[0].noSuchField;') });
  const { findings, output } = await pkg.build("checks:all");
  expect(findings, output).toEqual([
    { file: "checks/second.ts", line: 3, code: "TS2345" },
    { file: "checks/second.ts", line: 4, code: "TS2339" },
  ]);
});

test("examples/plugin does what its README says", async () => {
  const example = copyOfExample("plugin");
  const tests = await example.test("//...");
  expect(tests.exitCode, tests.output).toBe(0);
  expect(tests.output).toContain("2 tests pass");

  example.write({ "orders/place.ts": example.read("orders/place.ts").replace("await ", "") });
  const { exitCode, output } = await example.build("//orders", { aspect: null });
  expect(exitCode).toBe(1);
  expect(output).toContain(examplesOn("examples/plugin/README.md").blocks("text")[0]);
});
