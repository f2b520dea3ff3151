// A build under `stripInternal` leaves the `@internal` names out of a package's declarations. They are there only for
// those who reach its sources.
import { sortedSet } from "../basics/names.ts";
import { isDeclaration, isJson } from "../basics/paths.ts";
import { FileTree } from "../inputs/file-tree.ts";
import type { Unit } from "../inputs/unit.ts";
import type { Compiler } from "./compiler.ts";
import type { Loading } from "./loaded.ts";

/** The packages below a target that it reads as they are built, each by the path of its package.json. */
export function closedPackages(unit: Unit): string[] {
  const caches = Array.from(unit.caches.values(), (cache) => cache.read());

  // An outline does not say how it imports.
  if (caches.some(({ outline }) => outline)) return [];
  const open = new Set([unit.manifest?.path, ...caches.flatMap(({ opened = [] }) => opened)]);
  const stripped = caches.flatMap(
    ({ hidesInternals, manifest }) => (hidesInternals === "when built" && manifest?.path) || [],
  );
  return sortedSet(stripped).filter((path) => !open.has(path));
}

/** Those of `closed` to whose code an import leads with no help from a built file. */
export function openedByImports(
  { config, mounts, references, tree }: Loading,
  compiler: Compiler,
  closed: readonly string[],
): string[] {
  const packageOf = (file = ""): string | undefined => {
    const mounted = mounts.files.get(file);
    const isCode = mounted && !mounted.file.standsFor && !isDeclaration(file) && !isJson(file);
    return isCode ? closed.find((path) => path === mounted.caches[0].read().manifest?.path) : undefined;
  };
  const queries = [...references].flatMap(([importer, all]) =>
    all.flatMap((reference) => (packageOf(reference.file) ? { importer, reference } : [])),
  );
  if (queries.length === 0) return [];
  const unbuilt = new FileTree(tree.files, new Map([...tree.links].filter(([, to]) => !packageOf(to))), tree.folders);
  const [files] = compiler.resolve(unbuilt, [[config.resolution, queries]]);
  return sortedSet(files!.flatMap((file) => packageOf(file) ?? []));
}
