import { closure } from "../basics/collections.ts";
import { sortedSet } from "../basics/names.ts";
import { ancestorsOf, isManifest, parentOf } from "../basics/paths.ts";
import { isModuleName } from "../formats/uses.ts";
import type { CacheInput } from "../inputs/unit.ts";
import { hasUnresolved, type LoadedProgram } from "./loaded.ts";

/**
 * The caches that this target need not be rerun for. A change to one either leaves its results alone, or changes what
 * flows, and with that the `flowDigest` of a cache that is used.
 */
export function unusedCaches(loaded: LoadedProgram): string[] {
  const { unit, mounts, program, tree, failures } = loaded;
  const spareDeclarations = [...unit.caches.values()].flatMap(({ declarations, isDeclared }) =>
    declarations && !isDeclared ? declarations.execPath : [],
  );

  // An import that fails, here or in a dependency's file, would resolve if any cache gained the file.
  if (hasUnresolved(loaded) || failures.some(({ name }) => isModuleName(name))) return spareDeclarations;

  const firstParty = [...program.files].map((path) => tree.realPath(path)).filter((path) => mounts.files.has(path));
  const direct = [...unit.caches.values()].filter(({ id }) => unit.direct.has(id));
  const used = new Set([...direct, ...firstParty.flatMap((path) => mounts.files.get(path)!.caches)]);
  const folders = new Set([...firstParty, ...unit.sources.keys()].flatMap((path) => [...ancestorsOf(path)]));
  for (const cache of mounts.caches) {
    const { manifest } = cache.read();
    if (manifest && folders.has(parentOf(manifest.path))) used.add(cache);
  }
  for (const [path, { caches }] of mounts.files) {
    if (isManifest(path) && folders.has(parentOf(path))) used.add(caches[0]);
  }

  const depsOf = (cache: CacheInput): CacheInput[] => cache.read().deps.flatMap((id) => unit.caches.get(id) ?? []);
  const withDigest = [...used].filter((cache) => cache.read().flowDigest !== undefined);
  const unused = [...closure(withDigest, depsOf)].filter((cache) => !used.has(cache));
  const paths = unused.flatMap(({ execPath, declarations }) => [execPath, declarations?.execPath ?? execPath]);
  return sortedSet([...paths, ...spareDeclarations]);
}
