// A harness that misreads Bazel would let other tests pass for the wrong reason. These use no part of the checker.
import fs from "node:fs";
import { expect, onTestFinished, test } from "vitest";
import { newPackage, rule, sharedWorkspace, startRemoteServer } from "./index.ts";

const NO_ASPECT = { aspect: null };
const COPY = rule("genrule", { name: "copy", srcs: ["in.txt"], outs: ["out.txt"], cmd: "cp $< $@" });

test("tells which actions ran, and reads their outputs", async () => {
  const pkg = newPackage({ "copy/BUILD.bazel": COPY, "copy/in.txt": "one" });
  const first = await pkg.build("copy", NO_ASPECT);
  expect(first.ran("Genrule"), first.output).toEqual(["copy"]);
  expect(pkg.readOutput("copy/out.txt").toString()).toBe("one");
  expect((await pkg.build("copy", NO_ASPECT)).actions).toEqual([]);
});

test("lists the findings that a failing build prints", async () => {
  const pkg = newPackage();
  const cmd = `echo '${pkg.name}/a/a.ts:3:7 - error TS2322: No.'; exit 1`;
  pkg.write({ "a/BUILD.bazel": rule("genrule", { name: "a", outs: ["out"], cmd }) });
  const result = await pkg.build("a", NO_ASPECT);
  expect(result.exitCode).toBe(1);
  expect(result.findings).toEqual([{ file: "a/a.ts", line: 3, code: "TS2322" }]);
});

test("undoes writes to the shared workspace", () => {
  const workspace = sharedWorkspace();
  const module = workspace.read("MODULE.bazel");
  const undo = workspace.journal.checkpoint();
  const pkg = newPackage();
  workspace.write({ "MODULE.bazel": "broken" });
  undo();
  expect(workspace.read("MODULE.bazel")).toBe(module);
  expect(fs.existsSync(pkg.folder)).toBe(false);
});

test("locks inline packages with nested versions, aliases and workspaces, as npm installs them", async () => {
  const pkg = newPackage({
    "lib/package.json": { name: "@acme/lib", version: "1.0.0" },
    "tsconfig.json": { files: ["main.ts"] },
    "main.ts": `import { version } from "p";
      import { version as nested } from "@scope/q";
      import { version as aliased } from "old";
      export const right: [2, 1, 1] = [version, nested, aliased];
      export const wrong: 1 = version;`,
  });
  const dependencies = { p: "2.0.0", "@scope/q": "1.0.0", old: "npm:p@1.0.0", "@types/node": "22.20.8" };
  await pkg.npm({ dependencies, workspaces: ["lib"] }, [
    { name: "p", files: { "index.d.ts": "export const version: 1;" } },
    { name: "p", version: "2.0.0", files: { "index.d.ts": "export const version: 2;" } },
    { name: "@scope/q", dependencies: { p: "^1" }, files: { "index.d.ts": 'export * from "p";' } },
  ]);
  expect(JSON.parse(pkg.read("package-lock.json")).packages).toMatchObject({
    "node_modules/@acme/lib": { link: true },
    "node_modules/@scope/q/node_modules/p": { resolved: "file:tarballs/p-1.0.0.tgz" },
  });
  expect(pkg.read("package-lock.json")).not.toContain("127.0.0.1");

  await pkg.install();
  expect(await pkg.tsc()).toEqual([{ file: "main.ts", line: 5, code: "TS2322" }]);
});

test("executes and caches on the remote server", async () => {
  const server = await startRemoteServer();
  onTestFinished(() => server.stop());
  const pkg = newPackage({ "copy/BUILD.bazel": COPY });
  const runners = [];
  for (const content of ["one", "two", "one"]) {
    pkg.write({ "copy/in.txt": content });
    const result = await pkg.build("copy", { aspect: null, flags: [`--remote_executor=${server.url}`] });
    expect(result.exitCode, result.output).toBe(0);
    runners.push(...result.actions.map((action) => action.runner));
  }
  expect(runners).toEqual(["remote", "remote", "remote cache hit"]);
});
