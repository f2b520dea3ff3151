// Each way in which a package manager lays out a lock. No Bazel runs here: package-managers.test.ts goes on from the tree.
import path from "node:path";
import { beforeAll, expect, test } from "vitest";
import { Project, readLock } from "../locks/read-lock.ts";
import { compareWithInstalled } from "../locks/support/installed-tree.ts";
import { monorepo, PACKAGES, VENDORED } from "./cases/monorepo.ts";
import { installWith, lockOf, type Manager, pack, scratchFolder, withRegistry, writeFiles } from "./support/index.ts";

// Packages that few list, so that where they are found depends on hoisting.
const UNLISTED = ["hoisted", "as-careless", "forced", "pong", "inner-peer"];

let releases: ReturnType<typeof pack>[];

beforeAll(() => {
  const tarballs = scratchFolder();
  releases = PACKAGES.map((npmPackage) => pack(npmPackage, tarballs));
});

test.each<[Manager, string | undefined]>([
  ["pnpm 10", undefined],
  ["pnpm 12", "hoisted"],
  ["yarn 1", undefined],
  ["yarn 4", "pnpm"],
  ["bun", "hoisted"],
])("every package finds the versions that %s installs, with the linker %s", async (manager, linker) => {
  const folder = scratchFolder();
  writeFiles(folder, monorepo(manager, linker));
  pack(VENDORED, path.join(folder, "vendor"));
  await withRegistry(releases, (url) => installWith(manager, folder, url));
  const { lookups, differences } = compareWithInstalled(
    readLock(new Project(folder, ""), lockOf(manager)),
    folder,
    UNLISTED,
  );
  expect(differences).toEqual([]);
  expect(lookups).toBeGreaterThan(100);
});
