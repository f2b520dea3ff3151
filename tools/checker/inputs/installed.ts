// What a folder finds in the node_modules above it.
import { installedName } from "../basics/names.ts";
import { ancestorsOf, isInside, ROOT } from "../basics/paths.ts";
import type { CacheInput, Unit } from "./unit.ts";

function foldersAbove(file: string): string[] {
  return [...ancestorsOf(file)].filter((folder) => isInside(folder, ROOT));
}

/** One npm target holds every workspace's copy of its package. Of each name, this keeps the copy that the unit finds. */
export function visibleCopies(unit: Unit, folders: readonly string[]): string[] {
  const names = new Set(folders.map(installedName));
  if (names.size === folders.length) return [...folders];

  const links = new Map(unit.links.flatMap(({ from, to, isFallback }) => (isFallback ? [] : [[from, to] as const])));
  const [source] = unit.sources.keys();
  const holders = [unit.tsconfig, source].flatMap((file) => (file === undefined ? [] : [...foldersAbove(file), ROOT]));
  return Array.from(names, (name) => {
    const copies = folders.filter((folder) => installedName(folder) === name);
    const found = holders.map((holder) => `${holder}/node_modules/${name}`).map((path) => links.get(path) ?? path);
    return found.find((folder) => copies.includes(folder)) ?? copies[0]!;
  });
}

/**
 * Further places for the link to a first-party package, which is always in the root's node_modules. pnpm and Bun put
 * it in each dependent's own, and `paths` may spell that out. `files` are the configs that may do so.
 */
export function linksBeside(files: readonly string[], name: string, isTaken: (path: string) => boolean): string[] {
  return files.flatMap((file) => {
    const paths = foldersAbove(file).map((folder) => `${folder}/node_modules/${name}`);
    return paths.slice(paths.findLastIndex(isTaken) + 1);
  });
}

/** The configs whose `paths` may lead through node_modules. Few do, and the others are spared the links. */
export function configsNamingNodeModules(unit: Unit, caches: Iterable<CacheInput>): string[] {
  const configs = unit.configFiles.some(({ text }) => text.includes("node_modules/")) ? unit.configFiles : [];
  const outlined = Array.from(caches, (cache) => cache.read().outline).flatMap((outline) =>
    outline && JSON.stringify(outline.resolution).includes("node_modules/") ? `${outline.folder}/tsconfig.json` : [],
  );
  return [...configs.map(({ path }) => path), ...outlined];
}
