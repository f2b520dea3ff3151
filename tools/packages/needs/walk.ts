// Follows imports through an installed tree, to find the packages that the types of one can lead to.
import { posix } from "node:path";
import { memoized } from "../../checker/basics/collections.ts";
import { packageNameOf, typesPackageOf } from "../../checker/basics/names.ts";
import { holderOf, installedName, isImportable, isInstalled, locate, locateAll } from "../../locks/model/tree.ts";
import type { Catalog, Installed } from "../catalog.ts";
import { IN_TYPE_ROOTS, type Outline } from "./outline.ts";
import { ANY_FILE, Reach } from "./reach.ts";

export type Content = NonNullable<Installed["content"]>;

// A tsconfig loads these with no import: through `types`, `libReplacement` and `importHelpers`.
const LOADED_BY_OPTIONS = /^(?:@types\/|@typescript\/lib-|tslib$)/;

/** The locations of a package and of its @types package, as far as they are installed. */
export function locateWithTypes(catalog: Pick<Catalog, "get">, importer: string, name: string): string[] {
  const { offered = {} } = catalog.get(importer) ?? {};
  return [name, typesPackageOf(name)].flatMap((each) => [
    ...[locate(catalog, importer, each) ?? []].flat(),
    ...(Object.hasOwn(offered, each) ? [offered[each]!] : []),
  ]);
}

/** What a name means in each folder of first-party code that has it. */
function importableAs(catalog: Catalog, name: string): string[] {
  // A workspace's own entry changes with each package that it gains, and has no say here.
  const installed: Pick<Catalog, "get"> = {
    get: (location) => (isInstalled(location) ? catalog.get(location) : undefined),
  };
  const copies = [...catalog.named(name).keys()].filter(isImportable);
  return copies.flatMap((copy) => locateWithTypes(installed, holderOf(copy), name));
}

/** The package and the subpath that an import means. A path into another package may mean any of its files. */
function targetOf(imported: string, importer: string): [name: string, subpath: string] {
  if (!imported.startsWith("./"))
    return [packageNameOf(imported), `.${imported.slice(packageNameOf(imported).length)}`];
  const path = posix.join(importer, imported);
  return [isInstalled(path) ? packageNameOf(installedName(path)) : "", ANY_FILE];
}

/**
 * Returns by location all that is needed to import `name`: every copy that first-party code can reach, and what those
 * lead to. `outlineOf` may leave a package unanswered, and the result then lacks what only that one leads to.
 */
export async function needsOf(
  name: string,
  catalog: Catalog,
  outlineOf: (content: Content, location: string) => Promise<Outline | undefined>,
): Promise<Map<string, Content>> {
  const needs = new Map<string, Content>();
  const visited = new Set<string>();
  const reachAt = memoized(async (location: string): Promise<Reach | undefined> => {
    const content = catalog.get(location)?.content;
    const outline = content && (await outlineOf(content, location));
    return outline && new Reach(outline);
  });

  const follow = async (importer: string, imported: string, isMeant: (name: string) => boolean): Promise<unknown> => {
    if (imported.startsWith(IN_TYPE_ROOTS)) {
      const types = typesPackageOf(packageNameOf(imported.slice(IN_TYPE_ROOTS.length)));
      return Promise.all(importableAs(catalog, types).map((found) => visit(found, ANY_FILE, isMeant(types))));
    }
    const [next, subpath] = targetOf(imported, importer);
    const visitEach = (locations: Iterable<string>): Promise<unknown> =>
      Promise.all(Array.from(locations, (found) => visit(found, subpath, isMeant(next))));
    const closest = locateWithTypes(catalog, importer, next);
    await visitEach(closest);

    // Where the closest copies have no types for the import, the compiler looks further up.
    const reaches = await Promise.all(closest.filter(isInstalled).map(reachAt));
    if (reaches.length === 0 || reaches.some((reach) => reach?.types(subpath) !== false)) return;
    return visitEach([next, typesPackageOf(next)].flatMap((each) => [...locateAll(catalog, importer, each)]));
  };

  // What only a stray file leads to brings no folder along: each edit there would rerun the checks of all its users.
  const visit = async (location: string, subpath: string, isMeant: boolean): Promise<void> => {
    const { content, dependencies = {} } = catalog.get(location) ?? {};
    const key = JSON.stringify([location, subpath, isMeant]);
    if (!content || visited.has(key) || (!isMeant && !isInstalled(location))) return;
    visited.add(key);
    const reach = await reachAt(location);

    // To another package, one without types is as much an `any` as one that is missing.
    if (content.isImportable || reach?.mayType(subpath) !== false) needs.set(location, content);

    const isTypes = content.origin.name.startsWith("@types/");
    const unimported = Object.keys(dependencies).filter((each) => isTypes || LOADED_BY_OPTIONS.test(each));
    const isListed = (each: string): boolean =>
      [each, typesPackageOf(each)].some((listed) => Object.hasOwn(dependencies, listed));
    const reached = (subpath === ANY_FILE ? reach?.fromEntries() : reach?.from(subpath)) ?? [];
    const stray = (subpath === ANY_FILE && reach?.from(ANY_FILE)) || [];
    await Promise.all([
      ...[...reached, ...unimported.map((each) => `${each}/*`)].map((imported) =>
        follow(location, imported, () => isMeant),
      ),
      ...stray.map((imported) => follow(location, imported, (each) => isMeant && isListed(each))),
      // Without strict deps, first-party code may import any file of a package that it can reach.
      content.isImportable && visit(location, ANY_FILE, isMeant),
    ]);
  };

  await Promise.all(importableAs(catalog, name).map((start) => visit(start, ANY_FILE, true)));
  return needs;
}
