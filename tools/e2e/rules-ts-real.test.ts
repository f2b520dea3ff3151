// The real rules_ts and rules_js. Skipped unless Bazel can fetch them, or TSCHECK_EXTRA_BAZELRC says where they are.
import { afterAll, beforeAll, describe, expect, inject, test } from "vitest";
import { RULE_SET_CASES } from "./rule-sets/cases.ts";
import { areModulesAvailable, EXTRA_BAZELRC, readExample } from "./rule-sets/real-modules.ts";
import { CASE_TARGETS, readFixture, testScenarios, writeCases } from "./rule-sets/scenarios.ts";
import { withTestSettings } from "./support/consumer-module.ts";
import { copyOfExample, findingsUnder, PROJECT, type Result, scratchFolder } from "./support/index.ts";
import { TestPackage } from "./support/test-package.ts";
import { Workspace } from "./support/workspace.ts";

const REAL_RULES = `
load("@aspect_rules_js//js:defs.bzl", _js_binary = "js_binary", _js_library = "js_library")
load("@aspect_rules_js//js:providers.bzl", "JsInfo", "js_info")
load("@aspect_rules_js//npm:defs.bzl", _npm_package = "npm_package")
load("@aspect_rules_ts//ts:defs.bzl", _ts_config = "ts_config", _ts_project = "ts_project")
load("@npm//:defs.bzl", _npm_link_all_packages = "npm_link_all_packages")
load(":own-rules.bzl", "GENERATOR_ATTRS", "write_declarations", _transpile = "transpile")

def _proto_types_impl(ctx):
    types = depset([write_declarations(ctx)])
    below = [dep[JsInfo].transitive_types for dep in ctx.attr.deps]
    return [js_info(target = ctx.label, types = types, transitive_types = depset(transitive = [types] + below))]

_proto_types = rule(_proto_types_impl, attrs = GENERATOR_ATTRS)
`;

const MODULES = ["", "packages/boxed/", "packages/linked/"].map((folder) => `repo/${folder}node_modules\n`).join("");

/** The example's module, with the lock of the cases in //repo. */
function casesWorkspace(): TestPackage {
  const workspace = new Workspace(scratchFolder(), inject("testRun").bazel);
  const files = {
    ".bazelignore": MODULES,
    ".bazelrc": EXTRA_BAZELRC + readExample(".bazelrc").replaceAll(/^build .*$/gm, ""),
    ".npmrc": readExample(".npmrc"),
    "BUILD.bazel": "",
    "MODULE.bazel": readExample("MODULE.bazel")
      .replace('"../.."', JSON.stringify(PROJECT))
      .replace("//:pnpm-lock.yaml", "//repo:pnpm-lock.yaml"),
    "repo/package.json": { private: true },
    "repo/pnpm-lock.yaml": readFixture("pnpm-lock.yaml"),
    "repo/pnpm-workspace.yaml": readExample("pnpm-workspace.yaml"),
  };
  workspace.write(withTestSettings(files, workspace.outputBase, []));
  const pkg = new TestPackage(workspace, "repo");
  writeCases(pkg, REAL_RULES);
  return pkg;
}

describe.skipIf(!(await areModulesAvailable()))("the real rules_ts and rules_js", () => {
  describe("scenarios", () => {
    let pkg: TestPackage;
    beforeAll(() => {
      pkg = casesWorkspace();
    });
    afterAll(() => pkg.workspace.shutdown());

    testScenarios(() => pkg, "--@aspect_rules_ts//ts:skipLibCheck=always");

    test("rules_ts's own compiler gives the same verdicts, but for the known differences", async () => {
      const { output } = await pkg.build(CASE_TARGETS, { aspect: null, outputGroups: "typecheck" });
      const errors = output.matchAll(/^repo\/(\S+?)\((\d+),\d+\): error (TS\d+)/gm);
      const found = new Set(Array.from(errors, ([, file, line, code]) => `${file}:${line} ${code}`));
      const expected = RULE_SET_CASES.flatMap(({ folder, expected, ownVerdict = expected }) =>
        ownVerdict.map((finding) => `${folder}/${finding}`),
      );
      expect([...found].toSorted(), output).toEqual(expected.toSorted());
    });
  });

  test("examples/rules_ts passes, runs, reports what is broken in it, and is repaired by the fixer", async () => {
    const example = copyOfExample("rules_ts");
    example.append(".bazelrc", EXTRA_BAZELRC);
    const check = (): Promise<Result> => example.build("//app", { aspect: null, outputGroups: "check" });

    const passing = await check();
    expect(passing.exitCode, passing.output).toBe(0);
    expect(passing.ran("TsCheck")).toEqual(["//app:main", "//orders:orders", "//packages/money:money"]);
    expect(passing.ran("TsProject")).toEqual([]);
    expect((await example.run("//app")).stdout).toBe("A-1: $7.50\n");

    const money = example.read("packages/money/index.ts");
    example.write({ "packages/money/index.ts": money.replace("export function format", "function format") });
    expect(findingsUnder((await check()).findings)).toEqual(["app/main.ts:1 TS2459"]);
    example.write({ "packages/money/index.ts": money });

    const written = ["app/BUILD.bazel", "orders/BUILD.bazel"].map((file) => [file, example.read(file)] as const);
    for (const [file, text] of written) example.write({ [file]: text.replace(/deps = \[[^\]]*\]/, "deps = []") });
    const fixed = await example.run("@rules_tscheck//tools/fix", ["//..."]);
    expect(fixed.exitCode, fixed.output).toBe(0);
    for (const [file, text] of written) expect(example.read(file), fixed.output).toBe(text);
  });
});
