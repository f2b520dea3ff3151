// Where the packages of a lock come from. Every address here is on loopback.
import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { beforeAll, expect, test } from "vitest";
import {
  commitAll,
  type Files,
  findingsUnder,
  newPackage,
  npmHub,
  pack,
  requireSuccess,
  type Result,
  runNpm,
  runProgram,
  scratchFolder,
  type TestPackage,
  withRegistry,
  writeFiles,
} from "./support/index.ts";

/** No two runs make the same bytes, so Bazel's repository cache cannot answer in place of the source. */
function contents(): Files {
  return { "index.d.ts": `export const value: number; // ${crypto.randomUUID()}` };
}

/** Builds a target that misuses each package of the folder's lock. */
function buildAgainst(pkg: TestPackage, names: string[], flags: string[] = []): Promise<Result> {
  pkg.workspace.append("MODULE.bazel", npmHub(pkg.name, pkg.label(":package-lock.json")));
  const sources = names.map((name) => [`${name}.ts`, `import { value } from "${name}";\nvalue.length;`]);
  pkg.library("a", Object.fromEntries(sources), { deps: names.map((name) => `@${pkg.name}//${name}`) });
  return pkg.build("a", { flags });
}

function lockOf(entry: object): object {
  return { lockfileVersion: 3, packages: { "": { dependencies: { p: "*" } }, "node_modules/p": entry } };
}

// The tests below point npm away from the user's registry, which the toolchain comes from.
beforeAll(async () => {
  const pkg = newPackage();
  pkg.library("a", { "a.ts": "export {};" }, { deps: ["@npm//zod"] });
  requireSuccess(await pkg.build("a"));
});

test("the registry of the lock's .npmrc, a URL, and a package inside another", async () => {
  const tarballs = scratchFolder();
  const bundled = {
    "index.d.ts": 'export * from "inner";',
    "node_modules/inner/package.json": { name: "inner", version: "1.0.0" },
    "node_modules/inner/index.d.ts": contents()["index.d.ts"],
  };
  const releases = [
    pack({ name: "listed", files: contents() }, tarballs),
    pack({ name: "remote", files: contents() }, tarballs),
    pack({ name: "outer", dependencies: { inner: "1" }, bundleDependencies: ["inner"], files: bundled }, tarballs),
  ];
  await withRegistry(releases, async (url) => {
    const pkg = newPackage({
      ".npmrc": `registry=${url}\nnoproxy=127.0.0.1\n`,
      "package.json": { dependencies: { listed: "1", outer: "1", remote: `${url}remote/-/remote-1.0.0.tgz` } },
    });
    const settings = [`registry=${url}`, "noproxy=127.0.0.1"];
    await runNpm(pkg.folder, "install", `--cache=${scratchFolder()}`, ...settings.map((setting) => `--${setting}`));
    const lock = JSON.parse(pkg.read("package-lock.json"));
    expect(lock.packages["node_modules/outer/node_modules/inner"].inBundle).toBe(true);
    delete lock.packages["node_modules/listed"].resolved;
    pkg.write({ "package-lock.json": lock, node_modules: null });

    // A registry in the environment would win over the .npmrc.
    const flags = [
      "--repo_env=npm_config_registry=",
      "--repo_env=NPM_CONFIG_REGISTRY=",
      `--repo_env=npm_config_cache=${scratchFolder()}`,
    ];
    const result = await buildAgainst(pkg, ["listed", "outer", "remote"], flags);
    const expected = ["listed", "outer", "remote"].map((name) => `a/${name}.ts:2 TS2339`);
    expect(findingsUnder(result.findings), result.output).toEqual(expected);
  });
});

test("npm's own cache, with no word to a registry", async () => {
  const { integrity, tarball } = pack({ name: "p", files: contents() }, scratchFolder());
  const cache = scratchFolder();
  await runNpm(cache, "cache", "add", tarball, `--cache=${cache}`);
  const pkg = newPackage({ "package-lock.json": lockOf({ version: "1.0.0", integrity }) });
  const flags = ["--repo_env=npm_config_offline=true", `--repo_env=npm_config_cache=${cache}`];
  const result = await buildAgainst(pkg, ["p"], flags);
  expect(findingsUnder(result.findings), result.output).toEqual(["a/p.ts:2 TS2339"]);
});

test("a registry that has other bytes is refused", async () => {
  const [served, pinned] = [1, 2].map(() => pack({ name: "p", files: contents() }, scratchFolder()));
  await withRegistry([served], async (url) => {
    const pkg = newPackage({ "package-lock.json": lockOf({ version: "1.0.0", integrity: pinned.integrity }) });
    const settings = [`registry=${url}`, "noproxy=127.0.0.1", `cache=${scratchFolder()}`];
    const flags = settings.map((setting) => `--repo_env=npm_config_${setting}`);
    const result = await buildAgainst(pkg, ["p"], flags);
    expect(result.exitCode).not.toBe(0);
    expect(result.output).toMatch(/p@1\.0\.0 does not have the pinned integrity .* Check the registry in \.npmrc/);
  });
});

test("a tarball of `.` keeps its folders, as under npm", async () => {
  const folder = scratchFolder();
  writeFiles(folder, {
    "package.json": { name: "p", version: "1.0.0", types: "lib/main.d.ts" },
    "lib/main.d.ts": contents()["index.d.ts"],
  });
  const pkg = newPackage({ "package-lock.json": lockOf({ version: "1.0.0", resolved: "file:p.tgz" }) });
  requireSuccess(await runProgram("tar", ["czf", path.join(pkg.folder, "p.tgz"), "."], folder));
  const result = await buildAgainst(pkg, ["p"]);
  expect(findingsUnder(result.findings), result.output).toEqual(["a/p.ts:2 TS2339"]);
});

test("a package that unpacks to more than the limit is refused", async () => {
  // A gzip file may be many in a row, so a megabyte on disk is enough.
  const megabyte = gzipSync(Buffer.alloc(1024 * 1024));
  const { tarball } = pack({ name: "p", files: contents() }, scratchFolder());
  const pkg = newPackage({
    "package-lock.json": lockOf({ version: "1.0.0", resolved: "file:p.tgz" }),
    "p.tgz": Buffer.concat([fs.readFileSync(tarball), ...Array.from({ length: 1024 }, () => megabyte)]),
  });
  const { exitCode, output } = await buildAgainst(pkg, ["p"]);
  expect(exitCode).not.toBe(0);
  expect(output).toContain("p@1.0.0 unpacks to more than the limit of 1024 MB. Depend on its types alone.");
});

test("so is a folder of that size", async () => {
  const packages = { "node_modules/p": { link: true, resolved: "p" }, p: { version: "1.0.0" } };
  const pkg = newPackage({ "package-lock.json": { lockfileVersion: 3, packages }, "p/index.d.ts": "" });
  fs.truncateSync(path.join(pkg.folder, "p/index.d.ts"), 1100 * 1024 * 1024);
  const { output } = await buildAgainst(pkg, ["p"]);
  expect(output).toContain("p unpacks to more than the limit of 1024 MB. Depend on its types alone.");
});

test("a machine without npm is told so", async () => {
  const pkg = newPackage({ "package-lock.json": lockOf({ version: "1.0.0" }) });
  const { output } = await buildAgainst(pkg, ["p"], [`--repo_env=PATH=${scratchFolder()}`]);
  expect(output).toContain("Cannot fetch p@1.0.0: there is no `npm` on the PATH. Install Node.js with npm");
});

test("git, without running the package's scripts", async () => {
  const repository = scratchFolder();
  const manifest = { name: "p", version: "1.0.0", scripts: { prepare: "exit 1", prepack: "exit 1" } };
  writeFiles(repository, { "package.json": manifest, ...contents() });
  const commit = await commitAll(repository);
  const resolved = `git+${pathToFileURL(repository).href}#${commit}`;
  const pkg = newPackage({ "package-lock.json": lockOf({ version: "1.0.0", resolved }) });
  const result = await buildAgainst(pkg, ["p"]);

  const npmVersion = requireSuccess(await runProgram("npm", ["--version"], repository)).stdout;
  if (Number.parseInt(npmVersion) < 11) expect(result.output).toContain("Use npm 11 or later for git dependencies");
  else expect(findingsUnder(result.findings), result.output).toEqual(["a/p.ts:2 TS2339"]);
});
