// What newer package managers put into their locks and settings. Each writes its lock, and installs the files to compare with.
import fs from "node:fs";
import path from "node:path";
import { type Assertion, beforeAll, expect, test } from "vitest";
import { Project, readLock, type Tree } from "../locks/read-lock.ts";
import { compareWithInstalled } from "../locks/support/installed-tree.ts";
import {
  fetchAll,
  type Files,
  installedIn,
  installWith,
  lockOf,
  type Manager,
  pack,
  scratchFolder,
  withRegistry,
  writeFiles,
} from "./support/index.ts";

let releases: ReturnType<typeof pack>[];

beforeAll(() => {
  const packages = [
    { name: "p", files: { "index.d.ts": "old\n" } },
    { name: "cr", files: { "index.d.ts": "a\rold\n" } },
    { name: "outer", dependencies: { inner: "1" }, files: { "index.d.ts": "outer" } },
    { name: "inner", files: { "index.d.ts": "inner 1" } },
    { name: "inner", version: "2.0.0", files: { "index.d.ts": "inner 2" } },
    { name: "@jsr/std__p", files: { "index.d.ts": "from JSR" } },
  ];
  releases = packages.map((npmPackage) => pack(npmPackage, scratchFolder()));
});

function patchOf(file: string, prefix = ""): string {
  return `diff --git a/${file} b/${file}\n--- a/${file}\n+++ b/${file}\n@@ -1 +1 @@\n-${prefix}old\n+${prefix}new\n`;
}

/** Installs, and returns what we fetch for the lock. In `files`, REGISTRY stands for the registry's address. */
function install(manager: Manager, files: Files): Promise<{ folder: string; lock: string; fetched: object }> {
  const folder = scratchFolder();
  return withRegistry(releases, async (url) => {
    writeFiles(folder, JSON.parse(JSON.stringify(files).replaceAll("REGISTRY", url)));
    await installWith(manager, folder, url);
    const lock = path.join(folder, lockOf(manager));
    const fetched = await fetchAll(lock, { HOME: folder, npm_config_registry: url, npm_config_noproxy: "127.0.0.1" });
    return { folder, lock: fs.readFileSync(lock, "utf8"), fetched };
  });
}

const treeIn = (folder: string, manager: Manager): Tree => readLock(new Project(folder, ""), lockOf(manager));
const differencesIn = (folder: string, manager: Manager): string[] =>
  compareWithInstalled(treeIn(folder, manager), folder, ["inner"]).differences;

test("npm's lock of version 4: a patch, and packageExtensions", async () => {
  const manifest = {
    dependencies: { p: "1" },
    patchedDependencies: { "p@1.0.0": "patches/p.patch" },
    packageExtensions: { "p@1": { dependencies: { inner: "2" } } },
  };
  const { folder, lock, fetched } = await install("npm 12", {
    "package.json": manifest,
    "patches/p.patch": patchOf("index.d.ts"),
  });
  expect(JSON.parse(lock).lockfileVersion).toBe(4);
  expect(fetched).toEqual({ p: "new\n", inner: "inner 2" });
  expect(fetched).toEqual(installedIn(folder, ["p", "inner"]));

  writeFiles(folder, {
    "package.json": { ...manifest, patchedDependencies: { "inner@2.0.0": "patches/other.patch" } },
  });
  expect(() => treeIn(folder, "npm 12")).toThrow(
    /out of step with package\.json: .*patches\/other\.patch.* Run `npm install`/,
  );
});

test("Bun's lock of version 3, with a nested override", async () => {
  const manifest = { dependencies: { outer: "1" }, overrides: { outer: { inner: "2.0.0" } } };
  const { folder, lock, fetched } = await install("bun", { "package.json": manifest });
  expect(lock).toContain('"lockfileVersion": 3');
  expect(fetched).toEqual({ outer: "outer", inner: "inner 2" });
  expect(differencesIn(folder, "bun")).toEqual([]);
});

test.each<[Manager, Files, boolean]>([
  ["bun", { ".npmrc": "node-linker=isolated" }, false],
  ["bun", { ".npmrc": "node-linker=isolated", "bunfig.toml": '[install]\nlinker = "hoisted"' }, true],
  ["pnpm 12", { "pnpm-workspace.yaml": "nodeLinker: {type: hoisted}" }, true],
])("%s lays out its tree as %j says", async (manager, files, isFlat) => {
  const { folder } = await install(manager, { "package.json": { dependencies: { outer: "1" } }, ...files });
  expect(treeIn(folder, manager).has("node_modules/inner")).toBe(isFlat);
  expect(differencesIn(folder, manager)).toEqual([]);
});

test.each<[Manager]>([["npm 11"], ["yarn 1"]])("the patches of patch-package, under %s", async (manager) => {
  const patches = {
    "patches/p+1.0.0.patch": patchOf("node_modules/p/index.d.ts"),
    "patches/gone+1.0.0.patch": patchOf("node_modules/gone/index.d.ts"),
  };
  const fetchedWith = async (scripts: object): Promise<object> =>
    (await install(manager, { "package.json": { dependencies: { p: "1" }, scripts }, ...patches })).fetched;
  expect(await fetchedWith({ postinstall: "npm run fix", fix: "patch-package --error-on-fail" })).toEqual({
    p: "new\n",
  });
  expect(await fetchedWith({ unused: "patch-package" })).toEqual({ p: "old\n" });
});

test("a patch with a lone CR in a line", async () => {
  const { folder, fetched } = await install("pnpm 12", {
    "package.json": { dependencies: { cr: "1" } },
    "pnpm-workspace.yaml": "patchedDependencies: {cr: cr.patch}",
    "cr.patch": patchOf("index.d.ts", "a\r"),
  });
  expect([fetched, installedIn(folder, ["cr"])]).toEqual([{ cr: "a\rnew\n" }, { cr: "a\rnew\n" }]);
});

test("Yarn's `jsr:`", async () => {
  const { folder, fetched } = await install("yarn 4", {
    "package.json": { dependencies: { "@std/p": "jsr:1" } },
    ".yarnrc.yml": "nodeLinker: node-modules\nnpmScopes: {jsr: {npmRegistryServer: 'REGISTRY'}}",
  });
  expect(fetched).toEqual({ "@jsr/std__p": "from JSR" });
  expect(differencesIn(folder, "yarn 4")).toEqual([]);
});

test("pnpm's settings are read or refused by name, and the lock must keep up with them", async () => {
  const catalog = (range: string): string => `catalog:\n  entries:\n    outer: ${range}\n`;
  const { folder, fetched } = await install("pnpm 12", {
    "package.json": { dependencies: { outer: "catalog:" } },
    "pnpm-workspace.yaml": catalog("1.0.0"),
  });
  expect(fetched).toEqual({ outer: "outer", inner: "inner 1" });
  const refusalOf = (settings: string): Assertion => {
    writeFiles(folder, { "pnpm-workspace.yaml": settings });
    return expect(() => treeIn(folder, "pnpm 12"));
  };
  refusalOf(catalog("2.0.0")).toThrow("outer is required as 2.0.0 but locked for 1.0.0. Run `pnpm install`");
  refusalOf(`${catalog("1.0.0")}overrides: {inner: 2.0.0}`).toThrow(
    /out of step with pnpm-workspace\.yaml: .*override.* inner/,
  );
  refusalOf(`${catalog("1.0.0")}nodeLinker: hoistd`).toThrow(/pnpm-workspace\.yaml .*nodeLinker.*hoistd/);
});

test("pnpm's format v13 is refused by name", async () => {
  const files = { "package.json": { dependencies: { p: "1" } }, "pnpm-workspace.yaml": "lockfile: {format: v13}" };
  await expect(install("pnpm 12", files)).rejects.toThrow(
    /has lockfileVersion 13.* Set `lockfile.format` to v9 in pnpm-workspace\.yaml/,
  );
});
