// Choosing TypeScript and Node.
import fs from "node:fs";
import path from "node:path";
import { beforeEach, expect, test } from "vitest";
import {
  findingsUnder,
  newPackage,
  PROJECT,
  type Result,
  rule,
  scratchFolder,
  type TestPackage,
} from "./support/index.ts";

const REGISTERED = "--@rules_tscheck//rules:toolchain=@rules_tscheck//rules:registered_toolchain";

let pkg: TestPackage;

beforeEach(() => {
  pkg = newPackage();
  pkg.library("a", { "a.ts": "export const x: string = 1;" });
});

function choose(lines: string): void {
  const extension = 'toolchain = use_extension("@rules_tscheck//rules:extensions.bzl", "toolchain")';
  pkg.workspace.append("MODULE.bazel", `${extension}\n${lines}\n`);
}

function toolsOfCheck(result: Result): string {
  expect(findingsUnder(result.findings), result.output).toEqual(["a/a.ts:1 TS2322"]);
  return result.actions.find(({ mnemonic }) => mnemonic === "TsCheck").inputs.join("\n");
}

test.each([
  ['typescript(version = "5.9.3")', /"5\.9\.3"\) is too old: .* Choose 7\.1 or later, or remove the line/],
  ['typescript(version = "7.0.2")', /"7\.0\.2"\) is too old/],
  ['typescript(version = "^7.1.0")', /is not an exact version\. Write all three numbers/],
  ['node(version = "18.20.0")', /"18\.20\.0"\) is too old: .* Choose 20\.16 or later/],
  ['node(path = "/no/such/node")', /does not name a Node that runs\. Give the absolute path/],
  ['node(version = "22.23.3", path = "/node")', /needs exactly one of version, binary and path/],
])("toolchain.%s gets a message with the remedy", async (call, message) => {
  choose(`toolchain.${call}`);
  const result = await pkg.build("a");
  expect(result.exitCode).not.toBe(0);
  expect(result.output).toMatch(message);
});

test("a Node on this machine that is too old is named as such", async () => {
  const node = path.join(pkg.folder, "node");
  fs.writeFileSync(node, `#!/bin/sh\necho '["18.20.0", "${node}"]'\n`, { mode: 0o755 });
  choose(rule("toolchain.node", { path: node }));
  expect((await pkg.build("a")).output).toContain("is too old: it is Node 18.20.0. Choose 20.16 or later");
});

test("checks with another TypeScript, and with a Node on this machine", async () => {
  choose(rule("toolchain.typescript", { version: "7.1.1-rc" }) + rule("toolchain.node", { path: process.execPath }));
  const tools = toolsOfCheck(await pkg.build("a"));
  expect(tools).toMatch(/tscheck_toolchains\/node$/m);
  const [manifest] = /^.*\/typescript\/package\.json$/m.exec(tools);
  const text = fs.readFileSync(path.join(pkg.workspace.outputBase, "execroot/_main", manifest), "utf8");
  expect(JSON.parse(text).version).toBe("7.1.1-rc");
});

test("a newer TypeScript gets one warning, and a machine without npm fails only the checks", async () => {
  choose(rule("toolchain.typescript", { version: "7.99.0" }));
  pkg.write({ "other/BUILD.bazel": rule("filegroup", { name: "other" }) });
  const flags = [`--repo_env=PATH=${scratchFolder()}`];
  const other = await pkg.build("other", { flags });
  expect(other.exitCode, other.output).toBe(0);
  expect(other.output.match(/tested with TypeScript 7\.1, and MODULE.bazel chooses 7\.99\.0\./g)).toHaveLength(1);

  const checked = await pkg.build("a", { flags });
  expect(checked.exitCode).not.toBe(0);
  expect(checked.output).toContain("Cannot fetch typescript@7.99.0: there is no `npm` on the PATH. Install Node.js");
  expect(checked.output).not.toContain("tested with");
});

test("checks with a registered toolchain when asked to", async () => {
  const compiler = `node_modules/@typescript/typescript-${process.platform}-${process.arch}/lib`;
  fs.cpSync(path.join(PROJECT, compiler), path.join(pkg.folder, "own/lib"), { recursive: true });
  fs.symlinkSync(process.execPath, path.join(pkg.folder, "own/node"));
  pkg.write({
    "own/BUILD.bazel": `load("@rules_tscheck//rules:defs.bzl", "tscheck_toolchain")
filegroup(name = "libraries", srcs = glob(["lib/*.d.ts"]))
tscheck_toolchain(name = "tools", compiler = "lib/tsc", libraries = ":libraries", node = "node")
toolchain(name = "own", toolchain = ":tools", toolchain_type = "@rules_tscheck//rules:toolchain_type")
`,
  });
  pkg.workspace.append("MODULE.bazel", `register_toolchains("${pkg.label("own")}")\n`);
  const tools = toolsOfCheck(await pkg.build("a", { flags: [REGISTERED] }));
  expect(tools).toContain(`${pkg.name}/own/lib/tsc`);
  expect(tools).toContain(`${pkg.name}/own/node`);
  expect(tools).not.toMatch(/tscheck_(node|compiler)_/);
});
