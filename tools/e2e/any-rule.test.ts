// The aspect on rules that users write for themselves.
import { beforeAll, expect, test } from "vitest";
import { BAD } from "./rule-sets/cases.ts";
import { readFixture } from "./rule-sets/scenarios.ts";
import { findingsUnder, newPackage, OPT_IN_ASPECT, type Result, rule, type TestPackage } from "./support/index.ts";

const misuse = (module: string): string => `import { n } from "${module}";\nexport const s: string = n;\n`;

const BUILD = [
  'load(":own-rules.bzl", "bundle", "copies", "generated_directory", "pkg_tar", "proto_types", "web_library")',
  'load("@rules_tscheck//rules:defs.bzl", "ts_library")',
  rule("filegroup", { name: "files", srcs: ["grouped.ts"] }),
  rule("web_library", { name: "grouped", srcs: [":files"], tags: ["check"] }),
  rule("web_library", { name: "lib", srcs: ["lib.ts"], tags: ["no-check"] }),
  rule("alias", { name: "renamed", actual: ":lib" }),
  rule("web_library", { name: "aliased", srcs: ["aliased.ts"], deps: [":renamed"] }),
  rule("ts_library", { name: "ours", srcs: ["ours.ts"], deps: [":lib"] }),
  rule("web_library", { name: "configured", srcs: ["configured.ts"], tsconfig: "tsconfig.json" }),
  rule("copies", { name: "copy", srcs: ["twice.ts"] }),
  rule("web_library", { name: "twice", srcs: [":copy", "twice.ts"] }),
  rule("generated_directory", { name: "tree", text: `${BAD}export const n = 1;` }),
  rule("web_library", { name: "with_tree", srcs: [":tree", "with_tree.ts"] }),
  rule("proto_types", { name: "api", text: "export declare const n: number; export declare const m: Missing;" }),
  rule("web_library", { name: "client", srcs: ["client.ts"], deps: [":api"] }),
  rule("web_library", { name: "script", srcs: ["script.js"] }),
  rule("pkg_tar", { name: "tar", srcs: ["packaged.ts"] }),
  rule("bundle", { name: "zip", srcs: ["packaged.ts"] }),
].join("\n");

let pkg: TestPackage;
let result: Result;

beforeAll(async () => {
  pkg = newPackage({
    "BUILD.bazel": BUILD,
    "own-rules.bzl": readFixture("own-rules.bzl"),
    "tsconfig.json": { compilerOptions: { strict: true, noUncheckedIndexedAccess: true } },
    "grouped.ts": BAD,
    "lib.ts": `${BAD}export const n = 1;\n`,
    "aliased.ts": misuse("./lib"),
    "ours.ts": misuse("./lib"),
    "configured.ts": "export const first: number = [1][0];\n",
    "twice.ts": BAD,
    "with_tree.ts": misuse("./tree"),
    "client.ts": misuse("./api_pb").replace("{ n }", "{ m, n }"),
    "script.js": "export const f = (x) => x;\n",
    "packaged.ts": BAD,
  });
  result = await pkg.build();
});

test.each([
  ["sources in a filegroup", "grouped.ts", ["1 TS2322"]],
  ["a dep through an alias", "aliased.ts", ["2 TS2322"]],
  ["a target that opts out", "lib.ts", []],
  ["a ts_library above it", "ours.ts", ["2 TS2322"]],
  ["a tsconfig attribute", "configured.ts", ["1 TS2322"]],
  ["a source listed beside its copy", "twice.ts", ["1 TS2322"]],
  ["a file in a generated directory", "tree/index.ts", ["1 TS2322"]],
  ["an import from that directory", "with_tree.ts", ["2 TS2322"]],
  ["generated declarations, one of which names an unknown type", "client.ts", ["1 unresolved-type", "2 TS2322"]],
])("%s", (_, name, expected) => {
  const found = result.findings.filter(({ file }) => `/${file}`.endsWith(`/${name}`));
  expect(
    found.map(({ line, code }) => `${line} ${code}`),
    result.output,
  ).toEqual(expected);
});

test("packaging rules, generators, filegroups and JavaScript are not checked", () => {
  const checked = ["aliased", "client", "configured", "grouped", "ours", "twice", "with_tree"];
  expect(result.ran("TsCheck")).toEqual(checked.map((name) => `:${name}`));
});

test("`kinds` narrows the check, and types still flow from other kinds", async () => {
  const { findings } = await pkg.build("...", { aspect: pkg.aspect({ kinds: ["ts_library", "pkg_tar"] }) });
  expect(findingsUnder(findings)).toEqual(["ours.ts:2 TS2322", "packaged.ts:1 TS2322"]);
});

test("the `check` tag opts any rule in", async () => {
  const { findings } = await pkg.build("...", { aspect: OPT_IN_ASPECT });
  expect(findingsUnder(findings)).toEqual(["grouped.ts:1 TS2322"]);
});
