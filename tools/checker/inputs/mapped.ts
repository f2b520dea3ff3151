import { posix } from "node:path";
import { starIn } from "../basics/names.ts";
import { ROOT } from "../basics/paths.ts";
import type { ResolutionOptions } from "../formats/cache.ts";

/** Where a tsconfig's `paths` send a specifier, by the longest prefix first. */
export function mappedPlaces({ paths = {}, pathsBasePath = ROOT }: ResolutionOptions, specifier: string): string[] {
  const prefixOf = (pattern: string): number => (pattern.includes("*") ? pattern.indexOf("*") : specifier.length + 1);
  return Object.entries(paths as Record<string, string[]>)
    .sort(([a], [b]) => prefixOf(b) - prefixOf(a))
    .flatMap(([pattern, targets]) => {
      const star = starIn(pattern, specifier);
      const places =
        star === undefined ? [] : [targets].flat().map((target) => String(target).replace("*", () => star));
      return places.map((place) => posix.resolve(String(pathsBasePath), place));
    });
}
