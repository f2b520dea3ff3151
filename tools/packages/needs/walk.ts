// Follows imports through an installed tree, to find the packages that the types of one can lead to.
import { posix } from "node:path";
import { packageNameOf, typesPackageOf } from "../../checker/basics/names.ts";
import { holderOf, installedName, isImportable, isInstalled, locate } from "../../locks/model/tree.ts";
import type { Catalog, Installed } from "../catalog.ts";
import type { Imports } from "./scan.ts";

export type Content = NonNullable<Installed["content"]>;

// A tsconfig loads these with no import: through `types`, `libReplacement` and `importHelpers`.
const LOADED_BY_OPTIONS = /^(?:@types\/|@typescript\/lib-|tslib$)/;

/** The locations of a package and of its @types package, as far as they are installed. */
export function locateWithTypes(catalog: Catalog, importer: string, name: string): string[] {
  const { offered = {} } = catalog.get(importer) ?? {};
  return [name, typesPackageOf(name)].flatMap((each) => [
    ...[locate(catalog, importer, each) ?? []].flat(),
    ...(Object.hasOwn(offered, each) ? [offered[each]!] : []),
  ]);
}

/** The name of the package that an entry of `Imports` means. */
function nameOf(imported: string, importer: string): string {
  if (!imported.startsWith("./")) return imported;
  const path = posix.join(importer, imported);
  return isInstalled(path) ? packageNameOf(installedName(path)) : "";
}

/**
 * Returns by location all that is needed to import `name`: every copy that first-party code can reach, and what those
 * lead to. `importsOf` may leave a package unanswered, and the result then lacks what only that one leads to.
 */
export async function needsOf(
  name: string,
  catalog: Catalog,
  importsOf: (content: Content, location: string) => Promise<Imports | undefined>,
): Promise<Map<string, Content>> {
  const needs = new Map<string, Content>();
  const meant = new Set<string>();

  // What only a stray file leads to brings no folder along: each edit there would rerun the checks of all its users.
  const visit = async (location: string, isMeant: boolean): Promise<void> => {
    const { content, dependencies = {} } = catalog.get(location) ?? {};
    if (!content || meant.has(location)) return;
    if (!isMeant && (needs.has(location) || !isInstalled(location))) return;
    needs.set(location, content);
    if (isMeant) meant.add(location);

    const { reached = [], stray = [] } = (await importsOf(content, location)) ?? {};
    const isTypes = content.origin.name.startsWith("@types/");
    const unimported = Object.keys(dependencies).filter((each) => isTypes || LOADED_BY_OPTIONS.test(each));
    const isListed = (each: string): boolean =>
      [each, typesPackageOf(each)].some((key) => Object.hasOwn(dependencies, key));
    const follow = (imports: readonly string[], isEachMeant: (each: string) => boolean): Promise<void>[] =>
      imports
        .map((imported) => nameOf(imported, location))
        .flatMap((each) =>
          locateWithTypes(catalog, location, each).map((next) => visit(next, isMeant && isEachMeant(each))),
        );
    await Promise.all([...follow([...reached, ...unimported], () => true), ...follow(stray, isListed)]);
  };

  const copies = [...catalog.named(name).keys()].filter(isImportable);
  const starts = copies.flatMap((copy) => locateWithTypes(catalog, holderOf(copy), name));
  await Promise.all(starts.map((start) => visit(start, true)));
  return needs;
}
