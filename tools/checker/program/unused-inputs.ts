import { ancestorsOf, parentOf } from "../inputs/paths.ts";
import { hasUnresolved, type LoadedProgram } from "./loaded.ts";
import { cachesSeenByOutlines } from "./outlines.ts";

/** The caches that could change in any way without changing this target's results. */
export function unusedCaches(loaded: LoadedProgram): string[] {
  const { unit, mounts, program, tree } = loaded;
  if (hasUnresolved(loaded)) return [];

  const firstParty = [...program.files].map((path) => tree.realPath(path)).filter((path) => mounts.files.has(path));
  const files = firstParty.map((path) => mounts.files.get(path)!);

  // A dependency that could not resolve an import would resolve it here, if any cache gained the file.
  if (files.some(({ file }) => file.unresolved)) return [];

  const used = new Set([...files.flatMap(({ caches }) => caches), ...cachesSeenByOutlines(loaded)]);
  const folders = new Set([...firstParty, ...unit.sources.keys()].flatMap((path) => [...ancestorsOf(path)]));
  for (const cache of mounts.caches) {
    const { manifest } = cache.read();
    if (manifest && folders.has(parentOf(manifest.path))) used.add(cache);
  }
  return [...unit.caches.values()]
    .filter((cache) => !used.has(cache) && !unit.direct.has(cache.id))
    .map(({ execPath }) => execPath);
}
