// The aspect's baseline and the two commands around it. The checker's own tests cover which finding an entry matches.
import fs from "node:fs";
import path from "node:path";
import { beforeEach, describe, expect, test } from "vitest";
import {
  CHECK_ASPECT,
  findingsUnder,
  loadFromRules,
  newPackage,
  requireSuccess,
  type Result,
  rule,
  runProgram,
  type TestPackage,
  tsLibrary,
} from "./support/index.ts";
import type { Attributes } from "./support/starlark.ts";

const FILE = "baseline.json";
const bad = (...names: string[]): string => names.map((name) => `export const ${name}: string = 1;\n`).join("");

let pkg: TestPackage;
let aspect: string;

function setUp(settings: Attributes = {}): void {
  pkg = newPackage({ [FILE]: "" });
  aspect = pkg.aspect({ baseline: pkg.label(`:${FILE}`), ...settings });
}

function command(name: string, ...args: string[]): Promise<Result> {
  const words = args.map((word) => (word.startsWith("--") ? word : word.replace(/[^-].*/, (to) => pkg.label(to))));
  return pkg.run(`@rules_tscheck//tools/${name}`, [`--aspects=${aspect}`, ...words]);
}

/** By target, the code of each entry. */
function recorded(): Record<string, string[]> {
  const targets = Object.entries<object>(JSON.parse(pkg.read(FILE)).targets);
  const codesOf = (files: object): string[] => Object.values(files).flatMap((all) => all.map(({ code }) => code));
  return Object.fromEntries(targets.map(([label, files]) => [label.slice(pkg.label(":").length), codesOf(files)]));
}

test("forgives every kind of finding, refuses new ones, and can be edited without a check", async () => {
  setUp({ unused_deps: "warn", plugins: ["@rules_tscheck//tools/plugin:constant-conditions"] });
  pkg.library("base", { "a.ts": "export const n = 1;" });
  pkg.library("typed", { "a.ts": `export { n } from "../base/a";\n${bad("old")}` }, { deps: ["base"] });
  pkg.library("strict", { "a.ts": 'import "../typed/a";\nimport "../base/a";' }, { deps: ["typed"] });
  pkg.library("warned", { "a.ts": "export function f(a: object) {\n  if (a) return;\n}" }, { deps: ["base"] });
  pkg.write({
    "made/BUILD.bazel":
      tsLibrary({ name: "made", srcs: ["made.ts"] }) +
      rule("genrule", { name: "make", outs: ["made.ts"], cmd: "echo 'missing;' > $@" }),
  });
  const failing = await pkg.build("...", { aspect });
  expect(failing.findings, failing.output).toHaveLength(5);

  const recording = await command("baseline", "...");
  expect(recording.stdout, recording.output).toBe(`${pkg.name}/${FILE} holds 5 findings: 5 added, 0 dropped.\n`);
  expect(recorded()).toEqual({
    made: ["TS2304"],
    strict: ["strict-deps"],
    typed: ["TS2322"],
    warned: ["unused-deps", "constant-conditions"],
  });
  expect(pkg.read(FILE)).toContain(`"bazel-bin/${pkg.name}/made/made.ts"`);
  const passing = await pkg.build("...", { aspect });
  expect(passing.exitCode, passing.output).toBe(0);
  expect(passing.output).not.toMatch(/INFO: From /);
  expect(passing.ran("TsCheck")).toEqual([]);
  expect(passing.ran("TsVerdict")).not.toContain("base");

  pkg.write({ "typed/a.ts": `export { n } from "../base/a";\n${bad("fresh")}\n\n${bad("old")}` });
  const refused = await pkg.build("...", { aspect });
  expect(findingsUnder(refused.findings), refused.output).toEqual(["typed/a.ts:2 TS2322"]);

  const sarif = path.join(pkg.folder, "out/all.sarif");
  const report = await command("report", "typed", "--list", `--sarif=${pkg.name}/out/all.sarif`);
  expect(report.exitCode, report.output).toBe(0);
  expect(report.stdout).toContain("typed/a.ts:5:14 - forgiven error TS2322");
  expect(report.stdout).toContain(
    `Errors  Warnings  Forgiven  Target\n     1         0         1  ${pkg.label("typed")}\n`,
  );
  expect(report.stdout).toContain("Checked 2 targets: 1 error in 1 of them, 0 warnings, 1 forgiven.");
  expect(JSON.parse(fs.readFileSync(sarif, "utf8")).runs).toMatchObject([
    { results: [{ suppressions: [] }, { suppressions: [{ kind: "external" }] }] },
  ]);
});

test("changes only the entries of targets that the pattern names, and whose fate it knows", async () => {
  setUp();
  const names = ["broken", "deleted", "failing", "manual", "mended", "outside", "renamed", "unchecked", "unparsed"];
  for (const name of names) pkg.library(name, { "a.ts": bad("old") });
  const macro = (attributes: Attributes): string =>
    tsLibrary({ name: "inner", declared_by: "macro", srcs: ["a.ts"], ...attributes });
  pkg.write({ "macro/a.ts": bad("old"), "macro/BUILD.bazel": macro({}) });
  requireSuccess(await command("baseline", "..."));

  pkg.write({
    "broken/BUILD.bazel": `${loadFromRules("ts_library")}\nundefined_rule()\n${pkg.read("broken/BUILD.bazel")}`,
    "deleted/BUILD.bazel": null,
    "failing/BUILD.bazel":
      tsLibrary({ name: "failing", srcs: ["a.ts", "made.ts"] }) +
      rule("genrule", { name: "make", outs: ["made.ts"], cmd: "exit 1" }),
    "macro/BUILD.bazel": macro({ tags: ["manual"] }),
    "outside/a.ts": bad("fresh"),
    "renamed/BUILD.bazel": tsLibrary({ name: "other", srcs: ["a.ts"] }),
    "unparsed/a.ts": "const = ;",
  });
  pkg.library("manual", { "a.ts": "" }, { tags: ["manual"] });
  pkg.library("mended", { "a.ts": "" }, { deps: ["outside"] });
  pkg.library("unchecked", { "a.ts": bad("old") }, { tags: ["no-check"] });

  const partial = await command("baseline", "...", "-outside");
  expect(partial.exitCode, partial.output).toBe(1);
  expect(partial.stdout).toContain("Some targets failed to build. Their entries stay.");
  expect(partial.stdout).toContain(`${pkg.label("unparsed")} cannot be checked, and no baseline forgives that.`);
  expect(partial.stdout).toContain(`${pkg.label("outside")} is outside the pattern, and has 1 finding that`);
  const staying = ["broken", "failing", "macro", "manual", "outside", "renamed:other", "unchecked", "unparsed"];
  expect(Object.keys(recorded())).toEqual(staying);
  expect(pkg.read(FILE)).not.toContain("fresh");

  requireSuccess(await command("baseline", "unchecked"));
  expect(Object.keys(recorded())).toEqual(staying.filter((name) => name !== "unchecked"));
});

describe("with two old errors in each of two targets", () => {
  beforeEach(async () => {
    setUp();
    for (const name of ["a", "b"]) pkg.library(name, { "a.ts": bad("one", "two") });
    fs.rmSync(path.join(pkg.folder, FILE));
    pkg.write({ "BUILD.bazel": `exports_files(["${FILE}"])` });
    requireSuccess(await command("baseline", "..."));
  });

  test("--check fails on an entry that is not needed, and --prune drops it and forgives nothing new", async () => {
    pkg.write({ "a/a.ts": bad("two", "fresh"), [FILE]: pkg.read(FILE).replaceAll("\n", "\r\n") });
    const before = pkg.read(FILE);
    const stale = await command("baseline", "--check", "...");
    expect(stale.exitCode, stale.output).toBe(1);
    expect(stale.stdout).toContain(`${pkg.label("a")}: ${pkg.name}/a/a.ts - TS2322: export const «one»: string = 1;\n`);
    expect(stale.stdout).toContain("bazel run @rules_tscheck//tools/baseline -- --prune ");
    expect(pkg.read(FILE)).toBe(before);

    requireSuccess(await command("baseline", "--prune", "..."));
    expect(pkg.read(FILE)).toBe(before.replace(/.*«one».*\r\n/, ""));
    const clean = await command("baseline", "--check", "...");
    expect([clean.exitCode, clean.stdout]).toEqual([0, `${pkg.name}/${FILE} holds nothing that is gone.\n`]);
  });

  test("git merges changes to different targets, and --prune settles a conflict", async () => {
    const base = pkg.read(FILE);
    const without = (text: string, target: string, name: string): string => {
      const start = text.indexOf(pkg.label(target));
      const rest = text.slice(start).replace(new RegExp(`.*«${name}».*\n`), "");
      return text.slice(0, start) + rest.replace(/,(\n *\])/, "$1");
    };
    const merge = async (ours: string, theirs: string): Promise<number> => {
      pkg.write({ [FILE]: ours, base, theirs });
      return (await runProgram("git", ["merge-file", FILE, "base", "theirs"], pkg.folder)).exitCode;
    };
    expect(await merge(without(base, "a", "two"), without(base, "b", "one"))).toBe(0);
    expect(recorded()).toEqual({ a: ["TS2322"], b: ["TS2322"] });

    expect(await merge(without(base, "a", "one"), without(base, "a", "two"))).toBe(1);
    pkg.write({ "a/a.ts": "" });
    expect((await pkg.build("b", { aspect })).output).toContain(`${FILE} has the markers of a merge conflict.`);
    requireSuccess(await command("baseline", "--prune", "a"));
    expect(recorded()).toEqual({ b: ["TS2322", "TS2322"] });
  });

  test("a damaged baseline is left as it is, and both commands give the remedy", async () => {
    const damaged = pkg.read(FILE).slice(0, 100);
    pkg.write({ [FILE]: damaged });
    const results = [await command("baseline", "..."), await command("report", "...")];
    expect(results.map(({ exitCode }) => exitCode)).toEqual([2, 1]);
    for (const { output } of results) {
      expect(output).toMatch(new RegExp(`${pkg.name}/${FILE} is damaged: it is not JSON.*\nRestore it from version`));
    }
    expect(pkg.read(FILE)).toBe(damaged);
  });
});

test("ts_check_test follows its aspect's baseline, and expected errors are not recorded", async () => {
  pkg = newPackage({ [FILE]: "", "old.ts": bad("old"), "meant.ts": bad("meant") });
  const tests = (all: Record<string, Attributes>): string[] =>
    Object.entries(all).map(([name, attributes]) =>
      rule("ts_check_test", { name, ...attributes }).replace("\n)", "\n    test_rule = check_test,\n)"),
    );
  pkg.write({
    "own.bzl": `${loadFromRules("ts_check_aspect", "ts_check_test_rule")}
check = ts_check_aspect(baseline = "${pkg.label(`:${FILE}`)}")
check_test = ts_check_test_rule(check)`,
    "BUILD.bazel": [
      'load(":own.bzl", "check_test")\n',
      tsLibrary({ name: "old", srcs: ["old.ts"], tags: ["no-check"] }),
      rule("exports_files", { srcs: [FILE] }),
      ...tests({
        forgiven: { deps: [":old"] },
        still_expected: { deps: [":old"], expected_errors: ["TS2322"] },
        meant: { srcs: ["meant.ts"], expected_errors: ["TS2322"] },
      }),
    ].join(""),
  });
  requireSuccess(await pkg.run("@rules_tscheck//tools/baseline", [pkg.label("...")]));
  expect(recorded()).toEqual({ old: ["TS2322"] });
  const passing = await pkg.test();
  expect(passing.output).toContain("3 tests pass");

  pkg.write({ "old.ts": bad("old", "fresh") });
  const failing = await pkg.test(":forgiven");
  expect(findingsUnder(failing.findings), failing.output).toEqual(["old.ts:2 TS2322"]);
  expect(failing.output).not.toContain("forgiven error");
});

test("the command says what to write if the aspect has no baseline, or one that it cannot edit", async () => {
  pkg = newPackage({
    "BUILD.bazel": rule("genrule", {
      name: "make",
      outs: ["made.json"],
      cmd: "touch $@",
      visibility: ["//visibility:public"],
    }),
  });
  pkg.library("a", { "a.ts": bad("old") });
  for (const [settings, text] of [
    [{}, 'check = ts_check_aspect(baseline = "//:tscheck-baseline.json")'],
    [{ baseline: pkg.label(":made.json") }, "made.json is generated, or is in another repository."],
  ] as const) {
    aspect = pkg.aspect(settings);
    const { exitCode, output } = await command("baseline", "a");
    expect(output).toContain(text);
    expect(exitCode).toBe(2);
  }
});

test("the fixer works under a baseline", async () => {
  setUp();
  pkg.library("env", { "env.d.ts": "declare const RELEASE: number;" });
  pkg.library("app", { "a.ts": "export const release = RELEASE;" });
  const { stdout, output } = await command("fix", "app");
  expect(stdout, output).toContain(`${pkg.label("app")}: add ${pkg.label("env")}`);
});

test("a report on targets without TypeScript says that none matches", async () => {
  pkg = newPackage({ "docs/BUILD.bazel": 'filegroup(name = "docs")\n' });
  aspect = CHECK_ASPECT;
  const { output, exitCode } = await command("report", "docs/...");
  expect(output).toContain("No checked target matches.");
  expect(output).not.toMatch(/more than once|failed to build/);
  expect(exitCode).toBe(1);
});
