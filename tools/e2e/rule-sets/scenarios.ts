// The tests that the real rule sets and their stand-ins share.
import fs from "node:fs";
import path from "node:path";
import { beforeAll, expect, test } from "vitest";
import { findingsUnder, type Result, type TestPackage } from "../support/index.ts";
import { COMMON, RULE_SET_CASES, WITH_SETTINGS } from "./cases.ts";

const SYMBOLS = "js_binary js_library npm_link_all_packages npm_package proto_types transpile ts_config ts_project";

export function readFixture(name: string): string {
  return fs.readFileSync(path.join(import.meta.dirname, name), "utf8");
}

/** `ruleSets` is a .bzl file that loads or defines each of SYMBOLS, with a `_` before its name. */
export function writeCases(pkg: TestPackage, ruleSets: string): void {
  const symbols = SYMBOLS.split(" ");
  const wrapper = "def wrapped_project(**attributes):\n    _ts_project(**attributes)\n";
  const exports = symbols.map((symbol) => `${symbol} = _${symbol}\n`).join("");
  pkg.write({ "own-rules.bzl": readFixture("own-rules.bzl"), "rules.bzl": [ruleSets, exports, wrapper].join("\n") });

  const header = [
    `load("//ROOT:rules.bzl", ${[...symbols, "wrapped_project"].map((symbol) => `"${symbol}"`).join(", ")})`,
    'package(default_visibility = ["//visibility:public"])',
  ];
  for (const { folder, rules, files } of [...COMMON, ...RULE_SET_CASES, WITH_SETTINGS]) {
    const build = [...header, ...rules].join("\n").replaceAll("//ROOT", `//${pkg.name}`);
    pkg.subfolder(folder).write({ ...files, "BUILD.bazel": build });
  }
}

export const CASE_TARGETS: string[] = RULE_SET_CASES.map(({ folder }) => `${folder}:all`);

/** `skipLibCheck` is the flag that turns it on for every ts_project. */
export function testScenarios(packageOf: () => TestPackage, skipLibCheck: string): void {
  let pkg: TestPackage;
  let result: Result;
  const outputGroups = "check";

  beforeAll(async () => {
    pkg = packageOf();
    result = await pkg.build(CASE_TARGETS, { outputGroups });
  });

  test.each(RULE_SET_CASES)("$title", ({ folder, expected }) => {
    expect(findingsUnder(result.findings, folder), result.output).toEqual(expected.toSorted());
  });

  test("only verdicts fail, and only in the cases' own files", () => {
    expect(result.findings).toHaveLength(RULE_SET_CASES.flatMap(({ expected }) => expected).length);
    const failures = result.output.split("\n").filter((line) => /^ERROR: (?!Build did NOT)/.test(line));
    expect(failures.filter((line) => !line.includes("Type check of"))).toEqual([]);
  });

  test("no helper target of the macro is checked", () => {
    expect(result.ran("TsCheck").filter((label) => /_(transpile|types|typecheck)$/.test(label))).toEqual([]);
  });

  test("nothing is compiled, but for what an npm_package holds", () => {
    expect(["TsProject", "TsProjectCheck", "TsProjectEmit"].flatMap(result.ran)).toEqual(["packages/boxed:index"]);
  });

  test("each store entry is packed once", () => {
    const entries = result.ran("TsPack").map((label) => label.split("/")[2]);
    expect(entries).toEqual(expect.arrayContaining(["zod@3.23.8", "zod@4.6.7", "browserslist@4.25.0"]));
    expect(entries).toEqual([...new Set(entries)]);
  });

  test.each(["zod", "@acme/linked", "@acme/boxed"])("strict deps names the link of %s", (name) => {
    expect(result.output).toContain(`"${name}" belongs to //${pkg.name}:node_modules/${name}, which`);
  });

  test("unused deps names an alias as it is written, and JavaScript is left alone without checkJs", async () => {
    const aspect = pkg.aspect({ tsconfig: pkg.label("settings:plain"), unused_deps: "error" });
    const { output, findings } = await pkg.build("settings:all", { aspect, outputGroups });
    const unused = Array.from(output.matchAll(/(\S+) lists (\S+) in deps, and uses nothing/g), (found) =>
      found.slice(1),
    );
    expect(unused.toSorted(), output).toEqual([
      [pkg.label("settings:unused"), pkg.label("settings:schemas")],
      [pkg.label("settings:unused"), pkg.label(":node_modules/browserslist")],
    ]);
    expect(findingsUnder(findings, "settings")).toEqual(["bad.d.ts:1 TS2314"]);
    expect(output).not.toContain("settings:script");
  });

  test("the aspect's tsconfig brings its chain and checkJs, and the skipLibCheck flag counts", async () => {
    const aspect = pkg.aspect({ tsconfig: pkg.label("settings:checks_js") });
    const { output, findings } = await pkg.build("settings:all", { aspect, outputGroups, flags: [skipLibCheck] });
    expect(findingsUnder(findings, "settings"), output).toEqual(["script.js:2 TS2322"]);
  });
}
