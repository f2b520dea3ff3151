// Fetching beside each version of npm, from a registry on loopback, and where Bazel's downloader may not read files.
import fs from "node:fs";
import path from "node:path";
import { beforeAll, expect, test } from "vitest";
import {
  findingsUnder,
  type Manager,
  newPackage,
  npmHub,
  pack,
  programOf,
  requireSuccess,
  type Result,
  runManager,
  scratchFolder,
  startRemoteServer,
  type TestPackage,
  withRegistry,
} from "./support/index.ts";

const TOKEN = "made-up-token";

/** No two runs make the same bytes, so Bazel's repository cache cannot answer in place of the source. */
function freshRelease(name: string, folder = scratchFolder()): ReturnType<typeof pack> {
  return pack({ name, files: { "index.d.ts": `export const value: number; // ${crypto.randomUUID()}` } }, folder);
}

function buildAgainst(pkg: TestPackage, name: string, flags: string[]): Promise<Result> {
  pkg.workspace.append("MODULE.bazel", npmHub(pkg.name, pkg.label(":package-lock.json")));
  pkg.library("a", { "a.ts": `import { value } from "${name}";\nvalue.length;` }, { deps: [`@${pkg.name}//${name}`] });
  return pkg.build("a", { flags });
}

/** Flags that give Bazel this npm, an empty cache, and no registry but that of the project's .npmrc. */
async function fetchingWith(npm: Manager): Promise<string[]> {
  const folder = scratchFolder();
  fs.symlinkSync(await programOf(npm), path.join(folder, "npm"));
  const variables = [`PATH=${folder}${path.delimiter}${process.env.PATH}`, `npm_config_cache=${scratchFolder()}`];
  return [...variables, "npm_config_registry=", "NPM_CONFIG_REGISTRY="].map((variable) => `--repo_env=${variable}`);
}

// The tests below point npm away from the user's registry, which the toolchain comes from.
beforeAll(async () => {
  const pkg = newPackage();
  pkg.library("a", { "a.ts": "export {};" }, { deps: ["@npm//zod"] });
  requireSuccess(await pkg.build("a"));
});

test.each<[Manager, string]>([
  ["npm 10", ""],
  ["npm 11", "allow-remote=none"],
  ["npm 12", "shamefully-hoist=true"],
])("%s fetches with a token, from addresses like GitHub's, in a project made by pnpm", async (npm, setting) => {
  const tarballPath = ({ name, version }): string => `download/${name}/${version}/0123abcd`;
  const use = async (url: string): Promise<void> => {
    const manifest = { dependencies: { "@acme/p": "1" } };
    const npmrc = `registry=${url}\nnoproxy=127.0.0.1\n${url.replace("http:", "")}:_authToken=${TOKEN}\n`;
    const pkg = newPackage({ ".npmrc": npmrc, "package.json": manifest });
    requireSuccess(await runManager("npm 10", ["install", "--package-lock-only", "--no-audit"], pkg.folder, url));
    expect(pkg.read("package-lock.json")).toContain(`${url}download/@acme/p/1.0.0/`);
    pkg.write({
      ".npmrc": `${npmrc}${setting}\n`,
      "package.json": { ...manifest, devEngines: { packageManager: { name: "pnpm", onFail: "download" } } },
    });
    const result = await buildAgainst(pkg, "@acme/p", await fetchingWith(npm));
    expect(findingsUnder(result.findings), result.output).toEqual(["a/a.ts:2 TS2339"]);
  };
  await withRegistry([freshRelease("@acme/p")], use, { token: TOKEN, tarballPath });
});

test.each<Manager>(["npm 11.12", "npm 12"])("%s fetches a tool in spite of a limit on age", async (npm) => {
  const version = `7.1.0-${npm.replace(" ", "")}.${Date.now()}`;
  const files = { "dist/a.js": "" };
  await withRegistry([pack({ name: "typescript", version, files }, scratchFolder())], async (url) => {
    const { workspace } = newPackage();
    const extension = 'toolchain = use_extension("@rules_tscheck//rules:extensions.bzl", "toolchain")';
    workspace.append(
      "MODULE.bazel",
      `${extension}\ntoolchain.typescript(version = "${version}")\nuse_repo(toolchain, "tscheck_typescript")\n`,
    );
    workspace.write({ ".npmrc": `registry=${url}\nnoproxy=127.0.0.1\nmin-release-age=9999\n` });
    const { exitCode, output } = await workspace.bazel(
      "fetch",
      "--repo=@tscheck_typescript",
      ...(await fetchingWith(npm)),
    );
    expect(exitCode, output).toBe(0);
  });
});

function withLocalTarball(pinned?: string): TestPackage {
  const pkg = newPackage();
  const { integrity } = freshRelease("p", pkg.folder);
  const entry = { version: "1.0.0", resolved: "file:p-1.0.0.tgz", integrity: pinned ?? integrity };
  pkg.write({ "package-lock.json": { lockfileVersion: 3, packages: { "node_modules/p": entry } } });
  return pkg;
}

test("--repository_disable_download takes the pinned bytes, and refuses others", async () => {
  const flags = ["--repository_disable_download"];
  const sound = await buildAgainst(withLocalTarball(), "p", flags);
  expect(findingsUnder(sound.findings), sound.output).toEqual(["a/a.ts:2 TS2339"]);
  const changed = await buildAgainst(withLocalTarball(freshRelease("p").integrity), "p", flags);
  expect(changed.output).toMatch(/p-1\.0\.0\.tgz is missing, or differs from what .* pins/);
});

test("--experimental_remote_downloader takes the pinned bytes", async () => {
  const server = await startRemoteServer();
  try {
    const flags = [`--remote_cache=${server.url}`, `--experimental_remote_downloader=${server.url}`];
    const result = await buildAgainst(withLocalTarball(), "p", flags);
    expect(findingsUnder(result.findings), result.output).toEqual(["a/a.ts:2 TS2339"]);
  } finally {
    await server.stop();
  }
});
