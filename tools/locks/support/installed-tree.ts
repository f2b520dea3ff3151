// Compares the tree that a lock is read into with the one that its package manager installed.
import fs from "node:fs";
import path from "node:path";
import { locate, type Tree } from "../model/tree.ts";

type Manifest = { version: string } & Record<string, object>;

function findOnDisk(root: string, importer: string, name: string): string | undefined {
  for (let folder = importer; folder.startsWith(root); folder = path.dirname(folder)) {
    const candidate = path.join(folder, "node_modules", name);
    if (fs.existsSync(path.join(candidate, "package.json"))) return fs.realpathSync(candidate);
  }
  return undefined;
}

/**
 * Walks both trees from the workspaces. Each package looks up what it lists, and each workspace and package every name
 * of `extraNames`. Returns how many lookups were made, and those whose versions differ.
 */
export function compareWithInstalled(
  tree: Tree,
  root: string,
  extraNames: string[],
): { lookups: number; differences: string[] } {
  const manifestAt = (folder: string): Manifest =>
    JSON.parse(fs.readFileSync(path.join(folder, "package.json"), "utf8"));
  const workspaces = [...tree.keys()].filter(
    (key) => !key.includes("node_modules/") && fs.existsSync(path.join(root, key, "package.json")),
  );
  const pairs = new Map(workspaces.map((key) => [`${key} ${path.join(root, key)}`, [key, path.join(root, key)]]));
  const differences: string[] = [];
  let lookups = 0;

  for (const [location, folder] of pairs.values()) {
    const manifest = manifestAt(folder);
    const listed = Object.keys({
      ...manifest.dependencies,
      ...manifest.peerDependencies,
      ...(workspaces.includes(location) && manifest.devDependencies),
    });
    for (const name of new Set([...listed, ...extraNames])) {
      const offer = manifest.peerDependencies?.[name] === undefined ? undefined : tree.get(location).offered?.[name];
      const [read, installed] = [offer ?? locate(tree, location, name), findOnDisk(root, folder, name)];
      const isBundled =
        installed?.startsWith(`${folder}/`) && (manifest.bundleDependencies ?? manifest.bundledDependencies);
      if (isBundled || (read !== undefined && installed === undefined && tree.get(read).optional)) continue;
      lookups++;
      const found =
        installed &&
        (installed.includes("/node_modules/") ? manifestAt(installed).version : path.relative(root, installed));
      const expected = read && (read.includes("node_modules/") ? tree.get(read).version : read);
      // Some locks give no version for a folder or a tarball.
      const agree = found === expected || (expected === "0.0.0" && found !== undefined);
      if (!agree) differences.push(`${location || "."} finds ${name} ${expected}, and ${found} once installed`);
      else if (installed) pairs.set(`${read} ${installed}`, [read, installed]);
    }
  }
  return { lookups, differences };
}
