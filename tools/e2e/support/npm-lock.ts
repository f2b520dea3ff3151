import fs from "node:fs";
import path from "node:path";
import { writeFiles } from "./files.ts";
import { type NpmPackage, pack, pinnedReleases, withRegistry } from "./npm-registry.ts";
import { requireSuccess, runProgram } from "./programs.ts";
import { scratchFolder } from "./scratch.ts";

interface Lock {
  packages: Record<string, { integrity?: string; resolved?: string }>;
}

export async function runNpm(folder: string, ...args: string[]): Promise<void> {
  const quiet = ["--ignore-scripts", "--no-audit", "--no-fund", "--no-update-notifier"];
  requireSuccess(await runProgram("npm", [...args, ...quiet], folder));
}

/** Has npm lock the package.json in `folder` against the user's registry. */
export function lockFromRegistry(folder: string, ...flags: string[]): Promise<void> {
  return runNpm(folder, "install", "--package-lock-only", "--omit-lockfile-registry-resolved", ...flags);
}

/** Has npm itself choose the tree from inline and pinned packages, then points the lock at the local tarballs. */
export async function lockFromPackages(folder: string, packages: NpmPackage[]): Promise<void> {
  const packed = packages.map((npmPackage) => pack(npmPackage, path.join(folder, "tarballs")));
  await withRegistry([...packed, ...pinnedReleases()], (url) =>
    lockFromRegistry(folder, `--registry=${url}`, "--noproxy=127.0.0.1", `--cache=${scratchFolder()}`),
  );

  const lock = JSON.parse(fs.readFileSync(path.join(folder, "package-lock.json"), "utf8")) as Lock;
  for (const entry of Object.values(lock.packages)) {
    const local = packed.find(({ integrity }) => integrity === entry.integrity);
    if (local) entry.resolved = `file:${path.relative(folder, local.tarball)}`;
  }
  writeFiles(folder, { "package-lock.json": lock });
}
