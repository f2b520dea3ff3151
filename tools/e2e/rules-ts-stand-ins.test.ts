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
