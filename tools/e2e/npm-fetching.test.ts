// What Bazel fetches for a lock, when, and from where. Every address here is on loopback.
import fs from "node:fs";
import path from "node:path";
import { beforeAll, expect, test } from "vitest";
import {
  findingsUnder,
  installWith,
  newPackage,
  newWorkspace,
  npmHub,
  pack,
  requireSuccess,
  type Result,
  runManager,
  runProgram,
  scratchFolder,
  type TestPackage,
  tsLibrary,
  withRegistry,
} from "./support/index.ts";

/** No two runs make the same bytes, so no cache can answer in place of the registry. */
function release(name: string, declarations = "export const value: number;", fields = {}): ReturnType<typeof pack> {
  return pack(
    { name, files: { "index.d.ts": `${declarations} // ${crypto.randomUUID()}` }, ...fields },
    scratchFolder(),
  );
}

function misuse(pkg: TestPackage, folder: string, name: string): void {
  pkg.library(
    folder,
    { "a.ts": `import { value } from "${name}";\nvalue.length;` },
    { deps: [`@${pkg.name}//${name}`] },
  );
}

/** By the package in its name, when each repository of the folder's hub was made. */
function madeAt({ workspace, name }: TestPackage): Record<string, number> {
  const external = path.join(workspace.outputBase, "external");
  const markers = fs.readdirSync(external).filter((file) => file.includes(`${name}__`) && file.endsWith(".marker"));
  return Object.fromEntries(
    markers.map((file) => [/__(.*)_\w+\.marker/.exec(file)[1], fs.statSync(path.join(external, file)).mtimeMs]),
  );
}

// A registry in the environment would win over the project's.
const ownSettings = (): string[] =>
  [
    "npm_config_registry=",
    "NPM_CONFIG_REGISTRY=",
    "npm_config_noproxy=127.0.0.1",
    `npm_config_cache=${scratchFolder()}`,
  ].map((variable) => `--repo_env=${variable}`);

// The toolchain comes from the user's registry.
beforeAll(async () => {
  const pkg = newPackage();
  pkg.library("a", { "a.ts": "export {};" }, { deps: ["@npm//zod"] });
  requireSuccess(await pkg.build("a"));
});

test("only what types need is downloaded, and an added package leaves the others alone", async () => {
  const releases = [
    release("framework", 'export * from "model";', { dependencies: { model: "1", compiler: "1" } }),
    release("added", 'export * from "model";', { dependencies: { model: "1" } }),
    release("model"),
    release("compiler"),
  ];
  const requests: string[] = [];
  const use = async (url: string): Promise<void> => {
    const pkg = newPackage({
      ".npmrc": `registry=${url}\nmin-release-age=9999\n`,
      "package.json": {},
      "pnpm-workspace.yaml": "packages: [app]",
      "app/package.json": { name: "app", dependencies: { framework: "1" } },
    });
    pkg.workspace.append("MODULE.bazel", npmHub(pkg.name, pkg.label(":pnpm-lock.yaml")));
    const flags = ownSettings();
    const lockAndBuild = async (...args: string[]): Promise<Result> => {
      requireSuccess(await runManager("pnpm 12", [...args, "--lockfile-only"], pkg.folder, url));
      requests.length = 0;
      return pkg.build("...", { flags });
    };
    misuse(pkg, "app/a", "framework");
    const first = await lockAndBuild("install");
    expect(findingsUnder(first.findings), first.output).toEqual(["app/a/a.ts:2 TS2339"]);
    expect(requests).toEqual(["/framework/-/framework-1.0.0.tgz", "/model/-/model-1.0.0.tgz"]);
    const before = madeAt(pkg);
    expect(Object.keys(before).sort()).toEqual(["framework_1.0.0", "model_1.0.0", "needs_framework"]);

    misuse(pkg, "app/b", "added");
    const second = await lockAndBuild("--filter=app", "add", "added@1");
    expect(findingsUnder(second.findings), second.output).toEqual(["app/a/a.ts:2 TS2339", "app/b/a.ts:2 TS2339"]);
    expect(requests).toEqual(["/added/-/added-1.0.0.tgz"]);
    expect(madeAt(pkg)).toEqual({ ...before, "added_1.0.0": expect.any(Number), needs_added: expect.any(Number) });
    expect(second.ran("TsCheck")).toEqual(["app/b"]);

    // Bazel's repository cache alone is enough for a machine with no other.
    requests.length = 0;
    const external = path.join(pkg.workspace.outputBase, "external");
    const own = fs.readdirSync(external).filter((name) => name.includes(`${pkg.name}__`) && !name.endsWith(".marker"));
    requireSuccess(
      await pkg.workspace.bazel("fetch", "--force", ...own.map((name) => `--repo=@@${name}`), ...ownSettings()),
    );
    expect(madeAt(pkg)["needs_framework"]).toBeGreaterThan(before["needs_framework"]);
    expect(requests).toEqual([]);
  };
  await withRegistry(releases, use, { intercept: ({ url }) => void requests.push(url) });
});

test("Berry's private package comes from its own registry, and its token stays out of Bazel's files", async () => {
  const token = crypto.randomUUID();
  const publicRequests: string[] = [];
  const use = async (privateUrl: string, publicUrl: string): Promise<void> => {
    const pkg = newPackage({
      ".npmrc": `registry=${publicUrl}\n`,
      ".yarnrc.yml": `npmScopes: {corp: {npmRegistryServer: "${privateUrl}", npmAuthToken: "${token}"}}`,
      "package.json": { dependencies: { "@corp/a": "1" } },
    });
    await installWith("yarn 4", pkg.folder, publicUrl);
    pkg.workspace.append("MODULE.bazel", npmHub(pkg.name, pkg.label(":yarn.lock")));
    misuse(pkg, "a", "@corp/a");
    const result = await pkg.build("a", { flags: ownSettings() });
    expect(findingsUnder(result.findings), result.output).toEqual(["a/a.ts:2 TS2339"]);
    expect(publicRequests).toEqual([]);

    const external = path.join(pkg.workspace.outputBase, "external");
    const files = fs.readdirSync(external).filter((name) => name.includes(pkg.name));
    const logs = ["../java.log", "../command.log", path.join(pkg.workspace.root, "MODULE.bazel.lock")];
    expect((await runProgram("grep", ["-rls", token, "--", ...files, ...logs], external)).stdout).toBe("");
  };
  await withRegistry(
    [release("@corp/a", "export const value: any;")],
    (publicUrl) => withRegistry([release("@corp/a")], (privateUrl) => use(privateUrl, publicUrl), { token }),
    { intercept: ({ url }) => void publicRequests.push(url) },
  );
});

test("vendored repositories serve another output base, with no cache and no npm", async () => {
  const library = tsLibrary({ name: "a", srcs: ["a.ts"], deps: ["@npm//zod"] });
  const first = newWorkspace();
  first.write({ "a/BUILD.bazel": library, "a/a.ts": 'import { z } from "zod";\nz.nope;' });
  const vendor = `--vendor_dir=${scratchFolder()}`;
  requireSuccess(await first.bazel("vendor", vendor, "//a", "@rules_tscheck//tools/checker:all"));
  requireSuccess(await first.bazel("clean", "--expunge"));

  const second = newWorkspace();
  second.write({ "a/BUILD.bazel": library, "a/a.ts": first.read("a/a.ts") });
  const flags = [
    vendor,
    "--repository_cache=",
    `--repo_env=npm_config_cache=${scratchFolder()}`,
    `--repo_env=PATH=${scratchFolder()}`,
  ];
  const result = await second.build("//a", { flags });
  expect(findingsUnder(result.findings), result.output).toEqual(["a/a.ts:2 TS2339"]);
});
