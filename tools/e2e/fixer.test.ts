import fs from "node:fs";
import path from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import {
  CHECK_ASPECT,
  type Files,
  loadFromRules,
  newPackage,
  requireSuccess,
  type Result,
  runProgram,
  scratchFolder,
  sharedWorkspace,
  type TestPackage,
  tsLibrary,
} from "./support/index.ts";

const FIXER = "@rules_tscheck//tools/fix";
const importing = (...specifiers: string[]): Files => ({
  "a.ts": `${specifiers.map((text) => `import "${text}";\n`).join("")}export {};`,
});

describe("one run over a workspace with every kind of fault", () => {
  let pkg: TestPackage;
  let result: Result;
  let again: Result;
  let said: string;
  let mended: string;
  let npm: string;
  const depsOf = (name: string): string[] =>
    Array.from(
      pkg
        .read(`${name}/BUILD.bazel`)
        .split("deps = ")[1]
        ?.matchAll(/"((?:@|\/\/).*?)"/g) ?? [],
      ([, label]) => label.replace(`//${pkg.name}/`, ""),
    );

  beforeAll(async () => {
    pkg = newPackage();
    npm = await pkg.npm({ dependencies: { untyped: "1" } }, [{ name: "untyped", files: { "index.js": "" } }]);
    const label = (name: string): string => pkg.label(name);
    const module = (name: string, attributes = {}): void =>
      pkg.library(name, { "index.ts": "export const n = 1;" }, attributes);
    for (const name of ["base", "spare", "kept", "odd $name (1)"]) module(name);
    pkg.library("middle", { "index.ts": 'export * from "../base/index";' }, { deps: ["base"] });
    pkg.library("strict", importing("../middle/index", "../base/index"), { deps: ["middle"] });
    pkg.library("relative", importing("../base/index", "../odd $name (1)/index"));
    pkg.library("paths", {
      ...importing("@app/base"),
      "tsconfig.json": { compilerOptions: { paths: { "@app/*": ["../*/index.ts"] } } },
    });
    pkg.library("named", { "main.ts": "export {};", "package.json": { name: "@acme/named", exports: "./main.ts" } });
    pkg.library("by_name", importing("@acme/named"));
    pkg.library("subpath", { ...importing("#schema"), "package.json": { imports: { "#schema": "./inner/index.ts" } } });
    module("subpath/inner");
    pkg.library("ambient", { "env.d.ts": 'declare const BUILD_ID: string;\ndeclare module "*.svg" {}' });
    pkg.library("global", { "a.ts": "export const id = BUILD_ID + process.pid;" });
    pkg.library("asset", importing("./logo.svg"));
    pkg.library("npm", importing("zod", "node:fs"));
    pkg.library("legacy", { "index.ts": 'export { n } from "../base/index";' }, { tags: ["no-check"] });
    pkg.library("over_legacy", importing("../legacy/index"));

    pkg.library("shims", { "a.d.ts": 'declare const SHIMMED: number;\ndeclare module "untyped";' });
    pkg.library("shimmed", { "a.ts": 'import u from "untyped";\nexport const n = u(SHIMMED);' });
    pkg.library("built", {
      "src/index.ts": "export {};",
      "package.json": { name: "built", types: "dist/index.d.ts" },
      "tsconfig.json": { compilerOptions: { outDir: "dist" } },
    });
    pkg.library("over_built", importing("built"));
    pkg.library("shapes", { "a.d.ts": "interface Shape { sides: number }" });
    pkg.library("skipped", {
      "a.d.ts": "export const shape: Shape;",
      "tsconfig.json": { compilerOptions: { skipLibCheck: true } },
    });
    pkg.library("unchecked", { "index.ts": "export declare const shape: Shape;" }, { tags: ["no-check"] });
    pkg.library("over_unchecked", { "a.ts": 'export { shape } from "../unchecked/index";' });

    const augmenting = (members: string): Files => ({
      "a.ts": `import "../server/index";\ndeclare module "../server/index" { interface Server { ${members} } }`,
    });
    const using = (member: string): Files => ({
      "a.ts": `import type { Server } from "../server/index";\nexport const use = (server: Server) => server.${member};`,
    });
    pkg.library("server", { "index.ts": "export interface Server {}" });
    pkg.library("cookies", augmenting("cookie: string; secret: string"));
    pkg.library("sessions", augmenting("secret: string"));
    pkg.library("member", using("cookie"));
    pkg.library("two_members", using("secret"));
    pkg.library("mistake", using("sides"));

    module("private", { visibility: ["//visibility:private"] });
    module("for_tests", { testonly: true });
    pkg.library("ping", importing("../pong/a"));
    pkg.library("pong", importing("../ping/a"));
    pkg.library("refused", importing("../private/index", "../for_tests/index", "../twice/index", "nowhere"));
    pkg.write({
      "twice/index.ts": "export {};",
      "twice/BUILD.bazel": tsLibrary({ name: "one", srcs: ["index.ts"] }, { name: "two", srcs: ["index.ts"] }),
      "broken/BUILD.bazel": "this is no Starlark",
      "macro/a.ts": importing("../base/index")["a.ts"],
      "macro/macro.bzl": `${loadFromRules("ts_library")}def wrap(name):\n    ts_library(name = name + "_lib", srcs = ["a.ts"])\n`,
      "macro/BUILD.bazel": 'load(":macro.bzl", "wrap")\n\nwrap(name = "m")\n',
      "choice/a.ts": "export {};",
      "choice/BUILD.bazel": `${loadFromRules("ts_library")}\nts_library(name = "choice", srcs = select({"//conditions:default": ["a.ts"]}), deps = ["${label("spare")}"])\n`,
      "styled/a.ts": importing("../base/index", "../middle/index")["a.ts"],
      "styled/real.txt": [
        loadFromRules("ts_library"),
        'config_setting(name = "fast", values = {"compilation_mode": "opt"})\n',
        "# About the target.",
        "ts_library(",
        '    name = "styled",',
        '    srcs = ["a.ts"],',
        "    deps = [",
        `        "${label("kept")}",  # keep: loaded at run time`,
        `        "${label("spare")}",`,
        `    ] + select({":fast": [], "//conditions:default": ["${label("middle")}"]}),`,
        ")\n",
      ]
        .join("\n")
        .replaceAll("\n", "\r\n"),
    });
    fs.chmodSync(path.join(pkg.folder, "styled/real.txt"), 0o640);
    fs.symlinkSync("real.txt", path.join(pkg.folder, "styled/BUILD.bazel"));

    const args = [`--aspects=${pkg.aspect({ unused_deps: "error" })}`, label("..."), `-${label("broken/...")}`];
    result = await pkg.run(FIXER, args);
    said = result.stdout.replaceAll(new RegExp(`\\b${pkg.name}/`, "g"), "");
    mended = pkg.read("styled/BUILD.bazel");
    again = await pkg.run(FIXER, args);
  });

  test.each([
    ["strict", ["base", "middle"]],
    ["relative", ["base", "odd $name (1)"]],
    ["paths", ["base"]],
    ["by_name", ["named"]],
    ["subpath", ["subpath/inner"]],
    ["global", ["ambient", "@npm//@types/node"]],
    ["asset", ["ambient"]],
    ["npm", ["@npm//@types/node", "@npm//zod"]],
    ["legacy", ["base"]],
    ["shimmed", ["shims", "NPM//untyped"]],
    ["over_built", ["built"]],
    ["skipped", ["shapes"]],
    ["unchecked", ["shapes"]],
    ["member", ["cookies", "server"]],
  ])("%s gets %j", (name, written) => {
    const deps = written.map((dep) => dep.replace("NPM", npm));
    expect(depsOf(name), result.output).toEqual(deps);
    for (const dep of deps.filter((label) => label !== "middle"))
      expect(said).toContain(`//${name}: add ${dep.replace(/^(?!@)/, "//")}`);
  });

  test("an unused dep goes; comments, select(), line ends, the mode and a link stay", () => {
    expect(depsOf("styled").filter((label) => label !== "//conditions:default")).toEqual(["base", "kept", "middle"]);
    for (const part of ["# About the target.\r\n", "# keep: loaded at run time\r\n", "select({"])
      expect(mended).toContain(part);
    expect(fs.lstatSync(path.join(pkg.folder, "styled/BUILD.bazel")).isSymbolicLink()).toBe(true);
    expect(fs.statSync(path.join(pkg.folder, "styled/real.txt")).mode & 0o777).toBe(0o640);
  });

  test.each([
    "//refused: cannot add //private: it is not visible to //refused",
    "//refused: cannot add //for_tests: it is testonly",
    '//refused: "../twice/index" (refused/a.ts) has several owners: //twice:one, //twice:two',
    '//refused: no target or npm package provides "nowhere"',
    [
      "//ping, //pong would form a cycle. Make them one target, or remove what closes it:",
      '  //ping needs //pong for "../pong/a" (ping/a.ts)',
      '  //pong needs //ping for "../ping/a" (pong/a.ts)',
    ].join("\n"),
    "//two_members: the member secret (two_members/a.ts) could come from any of //cookies, //sessions. Add one.",
    "//macro:m_lib: cannot add //base: Bazel rejected the round with this edit",
    "//choice: cannot remove //spare: srcs use select()",
  ])("it says: %s", (line) => {
    expect(said).toContain(`Undecided: ${line}`);
  });

  test("an edit that does not help is taken back", () => {
    expect(said).toContain("//mistake: add //shapes: taken back, since it did not help");
    expect(said).not.toContain("Undecided: //mistake");
    expect(depsOf("mistake")).toEqual(["server"]);
  });

  test("imports get their deps before the first check", () => {
    expect(said.split("Checking...")[0]).toContain("//relative: add //base");
  });

  test("it guesses nothing, fails for what is undecided, and changes nothing the second time", () => {
    expect(["refused", "ping", "pong"].flatMap(depsOf)).toEqual([]);
    expect(result.exitCode).toBe(1);
    expect(again.stdout).toContain("Edits made: 0.");
    expect(pkg.read("styled/BUILD.bazel")).toBe(mended);
  });
});

test("--help explains, and with no aspect configured it says which it uses", async () => {
  const pkg = newPackage();
  pkg.library("a", importing("zod"));
  expect((await pkg.run(FIXER, ["--help"])).stdout).toMatch(/^Usage: .*--dry-run/);

  const { stdout, exitCode } = await pkg.run(FIXER, [pkg.label("a")]);
  expect(stdout).toContain(`so using --aspects=${CHECK_ASPECT}`);
  expect(stdout).toContain("Edits made: 1. Errors that the check still reports: 0.");
  expect(exitCode).toBe(0);
});

test("workspaces that import each other are one cycle, and none gets an unchecked copy of a workspace", async () => {
  const pkg = newPackage();
  const workspace = (name: string, ...imports: string[]): void =>
    pkg.library(name, { ...importing(...imports), "package.json": { name, version: "1.0.0", main: "dist/a.js" } });
  workspace("p", "p", "q");
  workspace("q", "p");
  await pkg.npm({ workspaces: ["p", "q"] }, []);
  const { stdout, exitCode } = await pkg.run(FIXER, [`--aspects=${CHECK_ASPECT}`, pkg.label("...")]);
  expect(stdout.replaceAll(`${pkg.name}/`, "")).toContain(
    [
      "Undecided: //p, //q would form a cycle. Make them one target, or remove what closes it:",
      '  //p needs //q for "q" (p/a.ts)',
      '  //q needs //p for "p" (q/a.ts)',
      "Edits made: 0.",
    ].join("\n"),
  );
  expect(exitCode).toBe(1);
});

test("what is missing leaves nothing to decide if no error comes of it", async () => {
  const pkg = newPackage();
  pkg.library("a", {
    "env.d.ts": '/// <reference types="nowhere" />',
    "a.ts": '// @ts-expect-error\nimport optional from "absent";\nexport default optional;',
    "tsconfig.json": { compilerOptions: { skipLibCheck: true } },
  });
  const { stdout, exitCode } = await pkg.run(FIXER, [`--aspects=${CHECK_ASPECT}`, pkg.label("a")]);
  expect(stdout).toContain("Edits made: 0. Errors that the check still reports: 0.");
  expect(exitCode).toBe(0);
});

test("a round that Bazel rejects is taken back", async () => {
  const pkg = newPackage();
  pkg.library("a", importing("../b/index"));
  pkg.write({
    "b/BUILD.bazel": `${tsLibrary({ name: "b", srcs: ["index.ts"] })}genrule(name = "make", tools = ["${pkg.label("a")}"], outs = ["index.ts"], cmd = "echo 'export {};' >$@")\n`,
  });
  const before = pkg.read("a/BUILD.bazel");
  const { stdout, exitCode } = await pkg.run(FIXER, [`--aspects=${CHECK_ASPECT}`, pkg.label("a")]);
  expect(stdout).toMatch(/Reverted that round[^]*cycle in dependency graph[^]*Undecided: /);
  expect(exitCode).toBe(1);
  expect(pkg.read("a/BUILD.bazel")).toBe(before);
});

test("a fixer that is killed leaves every BUILD file whole, and the next run goes on", async () => {
  const workspace = sharedWorkspace();
  const pkg = newPackage();
  const names = ["a", "b", "c"];
  for (const name of names) pkg.library(name, { "a.ts": 'import "zod";\nexport const id = process.pid;' });
  const [launcher, bazel] = ["fix", "bazel"].map((name) => path.join(scratchFolder(), name));
  requireSuccess(await workspace.bazel("run", `--script_path=${launcher}`, FIXER));

  // The fixer's first call of Bazel after an edit kills it.
  fs.writeFileSync(
    bazel,
    `#!/bin/sh\nif grep -q zod '${pkg.folder}/a/BUILD.bazel'; then kill -KILL $PPID; exit; fi\nexec '${workspace.executable}' "$@"\n`,
    { mode: 0o755 },
  );
  const args = [`--aspects=${CHECK_ASPECT}`, pkg.label("...")];
  expect((await runProgram(launcher, args, workspace.root, { BAZEL: bazel })).stdout).not.toContain("Edits made");
  for (const name of names) {
    expect(fs.readdirSync(path.join(pkg.folder, name)).sort()).toEqual(["BUILD.bazel", "a.ts"]);
    expect(pkg.read(`${name}/BUILD.bazel`)).toMatch(/deps = \["@npm\/\/zod"\],\n\)\n$/);
  }
  expect((await pkg.run(FIXER, args)).stdout).toContain("Edits made: 3. Errors that the check still reports: 0.");
});
