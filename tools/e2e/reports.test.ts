import { beforeAll, describe, expect, test } from "vitest";
import { CHECK_ASPECT, newPackage, type Result, rule, type TestPackage, tsLibrary } from "./support/index.ts";

const BAD = "export const x: string = 1;";

test("check_report covers everything below a target, and findings do not fail it", async () => {
  const pkg = newPackage();
  pkg.library("c", { "c.ts": BAD });
  pkg.library("b", { "b.ts": BAD }, { deps: ["c"], tags: ["no-check"] });
  pkg.library("a", { "a.ts": "export {};" }, { deps: ["b"] });
  const reported = await pkg.build("a", { outputGroups: "check_report" });
  expect(reported.exitCode, reported.output).toBe(0);
  expect(reported.findings).toEqual([]);
  const read = (file: string): unknown => JSON.parse(pkg.readOutput(file).toString());
  expect(read("a/a.tscheck.json")).toMatchObject({ version: 1, target: pkg.label("a"), findings: [] });
  expect(read("c/c.tscheck.sarif")).toMatchObject({ runs: [{ results: [{ ruleId: "TS2322" }] }] });

  const checked = await pkg.build("a");
  expect(checked.findings).toEqual([{ file: "c/c.ts", line: 1, code: "TS2322" }]);
  expect(checked.ran("TsCheck")).toEqual([]);
});

test("a build is silent on success, and caps a long list with a path to all of it", async () => {
  const pkg = newPackage();
  pkg.library("good", { "a.ts": "export {};" });
  pkg.library("many", { "a.ts": "missing;\n".repeat(60) });
  const { findings, output } = await pkg.build();
  expect(output).not.toMatch(/INFO: From /);
  expect(findings).toHaveLength(50);
  const [, file] = /^Found 60 errors in .*\n10 more not shown\. The full report is (.*)$/m.exec(output)!;
  expect(pkg.workspace.read(file).match(/ - error TS2304/g)).toHaveLength(60);
});

test("the report command counts this build's findings, and says when some are missing", async () => {
  const pkg = newPackage();
  pkg.library("few", { "a.ts": BAD });
  pkg.library("many", { "a.ts": `${BAD}\nmissing;\nabsent;` }, { deps: ["few"] });
  pkg.library("deleted", { "a.ts": BAD });
  pkg.library("failing", { "a.ts": BAD });
  await pkg.build("...", { outputGroups: "check_report" });
  pkg.write({ "deleted/BUILD.bazel": null, "failing/a.ts": null });

  // With no aspect in .bazelrc, as on the first day.
  const sarif = `--sarif=${pkg.name}/all.sarif`;
  const { exitCode, stdout, output } = await pkg.run("@rules_tscheck//tools/report", [pkg.label("..."), sarif]);
  expect(stdout, output).toContain(`Errors  Warnings  Target
     3         0  ${pkg.label("many")}
     1         0  ${pkg.label("few")}

Errors  Warnings  Code
     2         0  TS2304
     2         0  TS2322

Checked 2 targets: 4 errors in 2 of them, 0 warnings.
Some targets failed to build, so their findings are missing.
`);
  expect(exitCode).toBe(1);
  const { runs } = JSON.parse(pkg.read("all.sarif"));
  expect(runs).toMatchObject([{ invocations: [{ executionSuccessful: false }] }]);
  expect(runs[0].results).toHaveLength(4);
});

test("a ts_check_test with nothing to check is refused", async () => {
  const pkg = newPackage({
    "empty/BUILD.bazel": tsLibrary() + rule("ts_check_test", { name: "empty", srcs: [] }),
    "group/BUILD.bazel": tsLibrary({ name: "none" }) + rule("ts_check_test", { name: "group", deps: [":none"] }),
  });
  const { output } = await pkg.test();
  expect(output).toContain('ts_check_test "empty" has nothing to check.');
  expect(output).toContain(`fail: ${pkg.label("group:none")} has no TypeScript sources`);
});

describe("ts_check_test, beside the aspect from .bazelrc", () => {
  let pkg: TestPackage;
  let result: Result;

  const outcomeOf = (name: string): string | undefined =>
    new RegExp(`^${pkg.label(`:${name}`)} +(\\w+)`, "m").exec(result.output)?.[1];
  const logOf = (name: string): string => pkg.workspace.read(`bazel-testlogs/${pkg.name}/${name}/test.log`);

  beforeAll(async () => {
    const expecting = (...codes: (string | number)[]): object => ({ srcs: ["bad.ts"], expected_errors: codes });
    const tests = {
      passes: { deps: [":good"] },
      fails: { deps: [":opted_out"] },
      fails_below: { srcs: ["good.ts"], deps: [":manual"] },
      expects: expecting("TS2322"),
      expects_number: expecting(2322),
      expects_of_target: { deps: [":opted_out"], expected_errors: ["TS2322"] },
      expects_other: expecting("TS2345"),
      expects_in_vain: { srcs: ["good.ts"], expected_errors: ["TS2322"] },
      own_tsconfig: { srcs: ["loose.ts"], tsconfig: "loose.json" },
      default_tsconfig: { srcs: ["loose.ts"] },
    };
    pkg = newPackage({
      "good.ts": "export {};",
      "bad.ts": `${BAD} // it's 100% $(bad) \\n`,
      "loose.ts": "export const f = (a) => a;",
      "loose.json": { compilerOptions: { strict: false } },
    });
    pkg.write({
      "custom.bzl": `load("@rules_tscheck//rules:defs.bzl", "ts_check_aspect", "ts_check_test_rule")
check = ts_check_aspect(tsconfig = "${pkg.label(":loose.json")}", opt_in_tags = ["check"])
check_test = ts_check_test_rule(check)`,
      "BUILD.bazel": [
        'load(":custom.bzl", "check_test")\n',
        tsLibrary(
          { name: "good", srcs: ["good.ts"] },
          { name: "opted_out", srcs: ["bad.ts"], tags: ["no-check"] },
          { name: "manual", srcs: ["bad.ts"], tags: ["manual"] },
        ),
        ...Object.entries(tests).map(([name, attributes]) => rule("ts_check_test", { name, ...attributes })),
        'ts_check_test(name = "custom", srcs = ["loose.ts"], deps = [":good"], test_rule = check_test)\n',
      ].join(""),
    });
    result = await pkg.test("...", { aspect: CHECK_ASPECT });
  });

  test("builds without a conflict, and fails only as tests", () => {
    expect(result.exitCode, result.output).toBe(3);
  });

  test.each(["passes", "expects", "expects_number", "expects_of_target", "own_tsconfig", "custom"])(
    "the test %s passes",
    (name) => {
      expect(outcomeOf(name)).toBe("PASSED");
    },
  );

  test.each([
    ["fails", `1 ${BAD} // it's 100% $(bad) \\n\n`],
    ["fails_below", "Errors in dependencies: //"],
    ["expects_other", "Expected, but not reported: TS2345\nReported, but not expected: TS2322"],
    ["expects_in_vain", "Expected, but not reported: TS2322"],
    ["default_tsconfig", "loose.ts:1:19 - error TS7006"],
  ])("the test %s fails, and says why", (name, text) => {
    expect(outcomeOf(name)).toBe("FAILED");
    expect(logOf(name)).toContain(text);
  });
});
