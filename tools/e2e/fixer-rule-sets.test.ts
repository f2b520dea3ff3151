// The fixer, and the remedies that checks print, in a repository of rules_ts and rules_js. These are stand-ins.
import fs from "node:fs";
import path from "node:path";
import { beforeAll, expect, test } from "vitest";
import { COMMON } from "./rule-sets/cases.ts";
import { readFixture } from "./rule-sets/scenarios.ts";
import { CHECK_ASPECT, findingsUnder, newPackage, type Result, type TestPackage } from "./support/index.ts";

const ZOD = "//ROOT:node_modules/zod";
const USES_ZOD = 'import { z } from "zod";\nexport const text = z.string();\n';
const MANY_ERRORS = `${USES_ZOD}export * from "browserslist";\n`;
const BOTH = `["${ZOD}", "//ROOT:node_modules/browserslist"]`;

const MACROS = `
load(":stand-ins.bzl", "js_library", "ts_project_macro")

def both(name, srcs, deps = [], **attributes):
    ts_project_macro(name = name + "_check", srcs = srcs, tsconfig = {}, deps = deps, **attributes)
    ts_project_macro(name = name + "_types", srcs = srcs, tsconfig = {}, deps = deps, **attributes)

def with_files(name, srcs, deps):
    js_library(name = name + "_files", srcs = srcs)
    ts_project_macro(name = name, srcs = srcs, tsconfig = {}, deps = deps)
`;

const FOLDERS = {
  gathered: [
    `js_library(name = "files", srcs = ["a.ts"])\nproject(name = "app", srcs = ["a.ts"], tsconfig = {}, deps = ${BOTH})`,
    { "a.ts": MANY_ERRORS },
  ],
  copied: [
    `js_library(name = "files", srcs = ["copied.ts"])\nproject(name = "app", srcs = ["copied.ts"], tsconfig = {}, deps = ${BOTH})`,
    { "copied.ts": MANY_ERRORS },
  ],
  alone: ['js_library(name = "alone", srcs = ["a.ts"])', { "a.ts": MANY_ERRORS }],
  in_macro: [`with_files(name = "app", srcs = ["a.ts"], deps = ${BOTH})`, { "a.ts": MANY_ERRORS }],
  config: [
    `js_library(name = "config", srcs = ["a.ts"], data = ["${ZOD}", "//ROOT/elsewhere:bundle"])`,
    { "a.ts": `${USES_ZOD}export const n: number = text;\n` },
  ],
  namesake: [
    'js_library(name = "manifest", srcs = ["package.json"])\nproject(name = "app", srcs = ["a.ts"], tsconfig = {})',
    { "package.json": { name: "zod", dependencies: { zod: "4" } }, "a.ts": USES_ZOD },
  ],
  early: [
    ["low", "mid", "top"]
      .map(
        (name, at, all) =>
          `early_ts_project(name = "${name}", srcs = ["${name}.ts"], deps = ${at ? `[":${all[at - 1]}"]` : "[]"})`,
      )
      .join("\n"),
    { "low.ts": "export {};", "mid.ts": "export {};", "top.ts": 'import "./low";' },
  ],
  shared_call: ['both(name = "lib", srcs = ["a.ts"])', { "a.ts": USES_ZOD }],
  generated: ['project(name = "user", srcs = ["a.ts"], tsconfig = {})', { "a.ts": 'export * from "../api/dist";' }],
  api: ['directory(name = "dist")\njs_library(name = "api", srcs = [":dist"])', {}],
  elsewhere: [
    'directory(name = "bundle")\njs_library(name = "built", srcs = [":bundle"])\nunanalysable(name = "broken")',
    {},
  ],
};
const PATTERN = Object.keys(FOLDERS).filter((name) => name !== "api" && name !== "elsewhere");

let pkg: TestPackage;
let before: Result;
let said: string;

const short = (text: string): string => text.replaceAll(`//${pkg.name}/`, "//").replaceAll(`//${pkg.name}:`, "//:");
const build = (): Promise<Result> =>
  pkg.build(
    PATTERN.map((name) => `${name}:all`),
    { outputGroups: "check" },
  );
const isBuilt = (file: string): boolean => fs.existsSync(path.join(pkg.workspace.root, "bazel-bin", pkg.name, file));

beforeAll(async () => {
  const fixtures = Object.fromEntries(["stand-ins.bzl", "shapes.bzl"].map((name) => [name, readFixture(name)]));
  pkg = newPackage({ ...fixtures, "macros.bzl": MACROS });
  const header = `
load("//ROOT:macros.bzl", "both", "with_files")
load("//ROOT:shapes.bzl", "directory", "unanalysable")
load("//ROOT:stand-ins.bzl", "early_ts_project", "js_library", "npm_link_all_packages", project = "ts_project_macro")
package(default_visibility = ["//visibility:public"])
`;
  for (const [folder, [rules, files]] of Object.entries({ ".": [COMMON[0].rules[0], {}], ...FOLDERS })) {
    pkg
      .subfolder(folder)
      .write({ ...files, "BUILD.bazel": `${header}${rules}\n`.replaceAll("//ROOT", `//${pkg.name}`) });
  }
  pkg.workspace.append(".bazelrc", "");
  before = await build();
  const patterns = PATTERN.map((name) => pkg.label(`${name}:all`));
  said = short(
    (await pkg.workspace.run("@rules_tscheck//tools/fix", [`--aspects=${CHECK_ASPECT}`, ...patterns])).stdout,
  );
});

test("a js_library with no deps gets one message, which says how to leave it out", () => {
  expect(findingsUnder(before.findings, "gathered")).toEqual(["a.ts:1 TS2307"]);
  const output = short(before.output);
  expect(output).toContain("//gathered:files is a js_library with TypeScript, but with no deps and no tsconfig");
  expect(output).toContain("leave it out: buildozer 'add tags no-check' //gathered:files");
  expect(output).toContain("leave it out: buildozer 'add tags ts-no-check' //copied:files");
  expect(output).toContain("echo 'build --@rules_tscheck//rules:no_check=//in_macro:app_files' >> .bazelrc");
});

test("a js_library gets the packages in its data", () => {
  expect(findingsUnder(before.findings, "config")).toEqual(["a.ts:3 TS2322"]);
});

test("a command names the targets that a BUILD file has, with an early rules_ts too", () => {
  expect(short(before.output)).toContain("buildozer 'add deps //early:low' //early:top\n");
  expect(before.ran("Transpile")).toEqual([]);
});

test("the fixer tags what another target checks, and gives the rest their deps", async () => {
  expect(
    said
      .split("\n")
      .filter((line) => /^\/\/|^Undecided/.test(line))
      .sort(),
  ).toEqual([
    "//alone: add //:node_modules/browserslist",
    "//alone: add //:node_modules/zod",
    "//copied:files: tag ts-no-check",
    "//early:top_typings: add //early:low",
    "//gathered:files: tag no-check",
    "//generated:user: add //api",
    "//in_macro:app_files: leave out in .bazelrc",
    "//namesake:app: add //:node_modules/zod",
    "//shared_call:lib_check: add //:node_modules/zod",
    "//shared_call:lib_types: add //:node_modules/zod",
  ]);
  expect(findingsUnder((await build()).findings)).toEqual(["config/a.ts:3 TS2322"]);
});

test("of the rules outside the pattern, only one runs whose output alone could own an import", () => {
  expect([isBuilt("api/dist/index.d.ts"), isBuilt("elsewhere/bundle/index.d.ts")]).toEqual([true, false]);
});
