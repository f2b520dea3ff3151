// Fetches the npm packages that tsconfigs extend. Their options can decide which files a project has, and where imports lead.
import { readFileSync } from "node:fs";
import { closure, type Folder, readManifest, readPack, ROOT, sortedSet } from "../checker/index.ts";
import { word } from "../commands/bazel.ts";
import type { Invocation } from "../commands/command.ts";
import type { Study } from "./study.ts";

/** The labels of the npm packages that the tsconfigs extend. */
export function npmBasesOf({ projects, tsconfigs, packages }: Study): string[] {
  const used = closure(
    projects.all.flatMap(({ tsconfig }) => tsconfig ?? []),
    (path) => [...tsconfigs.get(path).bases, ...tsconfigs.get(path).linkedBases],
  );
  const extended = [...used].flatMap((path) =>
    tsconfigs.get(path).packages.flatMap((name) => packages.closest(name, path)),
  );
  return sortedSet(extended.filter(({ isLink }) => isLink === false).map(({ label }) => label));
}

/** By the folder where it is installed, each of the packages and of those that they depend on. */
export async function fetchPackages(
  { bazel, flags }: Invocation,
  { installation }: Study,
  labels: readonly string[],
): Promise<Map<string, Folder>> {
  const packs = await bazel.query(`kind(npm_pack, deps(set(${labels.map(word).join(" ")})))`, [
    "--output=label",
    "--noimplicit_deps",
  ]);
  const { files } = await bazel.build("default", packs, flags);
  const folders = new Map<string, Folder>();
  for (const path of files.filter((file) => file.endsWith(".tspack"))) {
    const contents = readPack(readFileSync(path), path).files;
    const read = (name: string): string | undefined => contents.get(name)?.toString();
    const folder: Folder = {
      version: () => path,
      names: () => contents.keys(),
      has: (name) => contents.has(name),
      read,
    };
    const { name } = readManifest(read("package.json"));
    const installed = installation.packages.all.filter((found) => found.name === name);
    if (installed.some(({ isLink }) => isLink)) continue;
    for (const importer of [ROOT, ...installed.map((found) => found.importer)])
      folders.set(`${importer}/node_modules/${String(name)}`, folder);
  }
  return folders;
}
