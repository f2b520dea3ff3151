// Holds the walk against the compiler, on a real tree: this project's own lock and node_modules.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { afterAll, expect, test } from "vitest";
import { isReadable, isTypeScript } from "../../checker/basics/paths.ts";
import { PROJECT } from "../../e2e/support/programs.ts";
import { Project, readLock } from "../../locks/read-lock.ts";
import { Catalog, writeCatalog } from "../catalog.ts";
import { catalogOf } from "../verbs/hub.ts";
import { outlineOf } from "./outline.ts";
import { needsOf } from "./walk.ts";

const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "tscheck-"));
afterAll(() => fs.rmSync(scratch, { recursive: true }));

const tree = readLock(new Project(PROJECT, ""), "package-lock.json");
const host = { cpu: process.arch, libc: "glibc", os: process.platform };
const installed = catalogOf(tree, { root: "" }, { hub: "npm", host, serving: [] });

// As under pnpm, where the walk has most to decide.
for (const { content } of installed.values()) if (content) content.isImportable = false;
writeCatalog(scratch, new Map([["lock", installed]]));

function filesAt(location: string): string[] {
  const folder = path.join(PROJECT, location);
  const entries = fs.existsSync(folder) ? fs.readdirSync(folder, { recursive: true, withFileTypes: true }) : [];
  const files = entries.flatMap((entry) =>
    entry.isFile() ? path.relative(folder, path.join(entry.parentPath, entry.name)) : [],
  );
  return files.filter((file) => isReadable(file) && !file.includes("node_modules/"));
}

function loadedBy(location: string, module: string): string[] {
  const files = filesAt(location)
    .filter(isTypeScript)
    .map((file) => path.join(PROJECT, location, file));
  const tsconfig = path.join(scratch, "tsconfig.json");
  fs.writeFileSync(tsconfig, JSON.stringify({ files, compilerOptions: { module, noLib: true, types: [] } }));
  const { stdout } = spawnSync(path.join(PROJECT, "node_modules/.bin/tsc"), ["-p", tsconfig, "--listFilesOnly"], {
    encoding: "utf8",
  });
  const locations = stdout.split("\n").flatMap((file) => /^\/.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? []);
  return [...new Set(locations)]
    .map((folder) => path.relative(fs.realpathSync(PROJECT), folder))
    .filter((each) => !each.includes("@typescript/"));
}

test.each(["vitest", "vite", "@yarnpkg/nm", "@yarnpkg/core", "@types/node"])(
  "%s brings every package that the compiler loads for it, and few others",
  async (name) => {
    const needs = await needsOf(name, new Catalog(new Project(scratch, ""), "lock"), async (_, location) =>
      outlineOf(
        filesAt(location).map((file) => [file, fs.readFileSync(path.join(PROJECT, location, file))]),
        false,
      ),
    );
    const loaded = new Set(["nodenext", "preserve"].flatMap((module) => loadedBy(`node_modules/${name}`, module)));
    expect(loaded.size).toBeGreaterThan(1);
    expect([...loaded].filter((location) => !needs.has(location))).toEqual([]);
    expect(needs.size).toBeLessThanOrEqual(2 * loaded.size);
  },
);
