// What builds without the aspect builds with it, unless it has a type error.
import { beforeAll, expect, test } from "vitest";
import { BAD } from "./rule-sets/cases.ts";
import { readFixture } from "./rule-sets/scenarios.ts";
import {
  CHECK_ASPECT,
  findingsUnder,
  loadFromRules,
  newPackage,
  requireSuccess,
  type TestPackage,
} from "./support/index.ts";

const NAMESAKES = [
  "js_library",
  "npm_link_package_store",
  "npm_package",
  "npm_package_store",
  "ts_config",
  "ts_project",
];
const RULES = [
  "bundle",
  "directory",
  "in_both_modes",
  "library",
  "library_test",
  "linted",
  "renaming",
  "with_tools",
  "writing_test",
];

const HARMLESS = `
writing_test(name = "writes")
writing_test(name = "opted_out", tags = ["no-check"])
library_test(name = "has_sources", srcs = ["good.ts"])
ts_check_test(name = "checks", srcs = ["good.ts"], tags = ["no-check"])
filegroup(name = "tests", srcs = [":writes", ":opted_out", ":has_sources", ":checks"], testonly = True)

directory(name = "dist")
library(name = "dist/types", srcs = ["good.ts"])

filegroup(name = "two", srcs = ["a.json", "b.json"])
bundle(name = "unchecked", srcs = ["good.ts"], tsconfig = ":two", tags = ["no-check"])

renaming(name = "no:label")
library(name = "low", srcs = ["good.ts"])
in_both_modes(name = "split", srcs = ["other.ts"], deps = [":low"])
with_tools(name = "tools", data = [":split", ":dist"])
linted(name = "linted", srcs = ["good.ts"])
library(name = "above_linted", srcs = ["other.ts"], deps = [":linted"])
${NAMESAKES.map((kind) => `${kind}(name = "${kind}", deps = ["a"], srcs = {"a": "b"}, src = ":low")`).join("\n")}
npm_package_store(name = "stored", src = ":npm_package", deps = ["a"])
npm_link_package_store(name = "linked", src = ":stored")
`;

const FAULTY = `
library_test(name = "in_test", srcs = ["test.ts"])
linted(name = "linted", srcs = ["linted.ts"])
bundle(name = "two_tsconfigs", srcs = ["test.ts"], tsconfig = "//PACKAGE/harmless:two")
`;

let pkg: TestPackage;

beforeAll(() => {
  pkg = newPackage({ "shapes.bzl": readFixture("shapes.bzl") });
  const symbols = [...RULES, ...NAMESAKES].map((name) => `"${name}"`).join(", ");
  const header = `${loadFromRules("ts_check_test")}load("${pkg.label(":shapes.bzl")}", ${symbols})\npackage(default_visibility = ["//visibility:public"])\n`;
  const files = { "good.ts": "export {};", "other.ts": "export {};", "a.json": {}, "b.json": {} };
  pkg.subfolder("harmless").write({ ...files, "BUILD.bazel": header + HARMLESS });
  const faulty = header + FAULTY.replace("PACKAGE", pkg.name);
  pkg.subfolder("faulty").write({ "test.ts": BAD, "linted.ts": BAD, "BUILD.bazel": faulty });
});

test("without the aspect, all of them build", async () => {
  expect(requireSuccess(await pkg.build("...", { aspect: null })).findings).toEqual([]);
});

test("so they do under two aspects at once, apart from their own faults", async () => {
  const aspect = `${CHECK_ASPECT},${pkg.aspect({ unused_deps: "warn" })}`;
  expect(requireSuccess(await pkg.build("harmless:all", { aspect })).ran("TsCheck")).toContain("harmless:dist/types");

  const { findings, output } = await pkg.build("faulty:all");
  expect(findingsUnder(findings, "faulty"), output).toEqual(["linted.ts:1 TS2322", "test.ts:1 TS2322"]);
  expect(output).toContain(`its tsconfig ${pkg.label("harmless:two")} is not one file. Name one file`);
});

test("a kind that is not selected builds as before", async () => {
  const aspect = pkg.aspect({ kinds: ["ts_library"] });
  expect(requireSuccess(await pkg.build("...", { aspect })).findings).toEqual([]);
});
