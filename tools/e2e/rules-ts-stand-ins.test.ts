// Guards the adapters on every machine, with stand-ins of our own. It does NOT run rules_ts or rules_js.
import { beforeAll, describe, expect, test } from "vitest";
import { readFixture, testScenarios, writeCases } from "./rule-sets/scenarios.ts";
import { findingsUnder, newPackage, type TestPackage } from "./support/index.ts";

const STAND_INS = `
load(":own-rules.bzl", _proto_types = "proto_types", _transpile = "transpile")
load(
    ":stand-ins.bzl",
    _js_binary = "js_binary",
    _js_library = "js_library",
    _npm_link_all_packages = "npm_link_all_packages",
    _npm_package = "npm_package",
    _ts_config = "ts_config",
    _ts_project = "ts_project_macro",
)`;

describe("stand-ins for rules_ts and rules_js", () => {
  let pkg: TestPackage;

  beforeAll(() => {
    pkg = newPackage({ "stand-ins.bzl": readFixture("stand-ins.bzl") });
    writeCases(pkg, STAND_INS);
  });

  testScenarios(() => pkg, "--define=skipLibCheck=always");

  test("a ts_project has the defaults of the TypeScript that it compiles with, unless the aspect names one", async () => {
    const compilers = {
      four: ["4.9.5"],
      five: ["5.6.2"],
      six: ["6.0.2"],
      mixed: ["5.6.2", "7.0.2"],
      unversioned: ["0.0.0"],
      other: [],
    };
    for (const [name, versions] of Object.entries(compilers)) {
      pkg.subfolder(`versions/${name}`).write({
        "a.ts": "export function same(a) { return a; }\n",
        "BUILD.bazel": [
          `load("${pkg.label(":stand-ins.bzl")}", "compiler", "ts_project_macro")`,
          `compiler(name = "tsc", versions = ${JSON.stringify(versions)})`,
          'ts_project_macro(name = "lib", srcs = ["a.ts"], tsc = ":tsc", tsconfig = {})',
        ].join("\n"),
      });
    }
    const targets = Object.keys(compilers).map((name) => `versions/${name}:lib`);
    const strict = (...names: string[]): string[] => names.map((name) => `${name}/a.ts:1 TS7006`).toSorted();

    const found = await pkg.build(targets, { outputGroups: "check" });
    expect(findingsUnder(found.findings, "versions"), found.output).toEqual(
      strict("six", "mixed", "unversioned", "other"),
    );
    const named = await pkg.build(targets, { outputGroups: "check", aspect: pkg.aspect({ config_version: 7 }) });
    expect(findingsUnder(named.findings, "versions"), named.output).toEqual(strict(...Object.keys(compilers)));
  });

  test("packages of one scope that are linked by hand stay apart", async () => {
    const deps = ["one", "two"].map((name) => pkg.label(`:node_modules/@hand/${name}`));
    pkg.write({
      "by_hand/one/index.d.ts": "export declare const one: 1;",
      "by_hand/two/index.d.ts": "export declare const two: 2;",
    });
    const source =
      'import { one } from "@hand/one";\nimport { two } from "@hand/two";\nexport const same = one === two;\n';
    pkg.library("user", { "a.ts": source }, { deps });
    const { findings, output } = await pkg.build("user");
    expect(findingsUnder(findings), output).toEqual(["user/a.ts:3 TS2367"]);
  });
});
