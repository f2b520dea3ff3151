// Execution platforms, and flags that change how Bazel chooses one. The host is Linux or macOS.
import { beforeAll, expect, test } from "vitest";
import { findingsUnder, newPackage, requireSuccess, rule, type TestPackage } from "./support/index.ts";

const HOST = `tscheck_node_${process.platform}-${process.arch}/`;
const OTHER_CPU = process.arch === "x64" ? "arm64" : "x64";

// A rule of another language, with attributes that the aspect follows and an exec group that it lacks.
const FOREIGN = `foreign = rule(
    implementation = lambda ctx: [],
    attrs = {"deps": attr.label_keyed_string_dict(), "srcs": attr.string_list(), "tsconfig": attr.int()},
    exec_groups = {"link": exec_group()},
)`;

let pkg: TestPackage;

beforeAll(() => {
  const platform = (name: string, os: string, cpu: string): string =>
    rule("platform", { name, constraint_values: [`@platforms//os:${os}`, `@platforms//cpu:${cpu}`] });
  pkg = newPackage({
    "platforms/BUILD.bazel":
      platform("windows", "windows", "x86_64") +
      platform("linux", "linux", "x86_64") +
      platform("remote", "linux", OTHER_CPU.replace("x64", "x86_64")),
    "other/foreign.bzl": FOREIGN,
    "other/BUILD.bazel": `load(":foreign.bzl", "foreign")
filegroup(name = "files", srcs = ["foreign.bzl"])
foreign(name = "other", srcs = ["a.ts"], tsconfig = 1, deps = {":files": ""}, exec_properties = {"link.memory": "1"})
`,
  });
  pkg.workspace.append("MODULE.bazel", rule("bazel_dep", { name: "platforms", version: "0.0.10" }));
  const source = { "a.ts": 'import { z } from "zod";\nz.number().parse(1).length;' };
  pkg.library("a", source, { deps: ["@npm//zod"] });
  pkg.library("local", source, { deps: ["@npm//zod"], tags: ["no-remote-exec"] });
});

const executingOn = (...names: string[]): string =>
  `--extra_execution_platforms=${names.map((name) => pkg.label(`platforms:${name}`)).join(",")}`;

test("with Windows as the first execution platform, and automatic exec groups, checks run on the host", async () => {
  const flags = [executingOn("windows", "linux"), "--incompatible_auto_exec_groups"];
  const result = await pkg.build(["a", "other:all"], { flags });
  expect(findingsUnder(result.findings), result.output).toEqual(["a/a.ts:2 TS2339"]);
  expect(result.output).not.toContain("Analysis failed");
  expect(result.actions.find(({ mnemonic }) => mnemonic === "TsCheck").inputs.join()).toContain(HOST);
});

test("where no platform has tools, only the checks fail", async () => {
  const flags = [`--host_platform=${pkg.label("platforms:windows")}`, "--shell_executable=/bin/bash"];
  const other = await pkg.build("other:all", { flags });
  expect(other.exitCode, other.output).toBe(0);
  const { exitCode, output } = await pkg.build("a", { flags });
  expect(exitCode).not.toBe(0);
  expect(output).toMatch(/Neither the first execution platform nor the host platform is one of them\. Put one first/);
});

test("a check gets the execution platform's Node, or the host's if its target's tags keep it there", async () => {
  const commandOf = async (target: string): Promise<string> => {
    const query = `mnemonic(TsCheck, ${pkg.label(target)})`;
    return requireSuccess(await pkg.aquery(query, { flags: [executingOn("remote"), "--noinclude_artifacts"] })).stdout;
  };
  const remote = await commandOf("a");
  expect(remote).toContain(`tscheck_node_linux-${OTHER_CPU}/`);
  expect(remote).not.toContain("no-remote-exec");
  const local = await commandOf("local");
  expect(local).toContain(HOST);
  expect(local).toContain("no-remote-exec");
});
