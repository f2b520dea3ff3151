// An outline is a cache made without looking at any dependency. Its readers finish the work.
import type { Outline } from "../inputs/cache.ts";
import type { FileTree } from "../inputs/file-tree.ts";
import type { Mounts } from "../inputs/mounts.ts";
import { isJavaScript } from "../inputs/paths.ts";
import type { CacheInput } from "../inputs/unit.ts";
import type { Compiler, Config, Query } from "./compiler.ts";
import { applyEdits, directive, pin } from "./edits.ts";
import type { LoadedProgram } from "./loaded.ts";
import { type Need, Needs } from "./needs.ts";
import { directTypes, loadDirective, namedTypes, typesQuery } from "./roots.ts";

/** Resolves the imports of outlines under their owners' options, where those differ from the reader's. */
export function pinOutlines(tree: FileTree, mounts: Mounts, config: Config, compiler: Compiler): FileTree {
  const own = JSON.stringify(config.resolution);
  const groups = [...mounts.caches].flatMap((cache) => {
    const { outline, files } = cache.read();
    if (!outline || JSON.stringify(outline.resolution) === own) return [];
    const inUse = Object.entries(files).filter(([path, { text }]) => tree.files.get(path) === text);
    const queries = inUse.flatMap(([importer, { references = [] }]) =>
      references.map((reference) => ({ importer, reference })),
    );
    return [{ options: outline.resolution, inUse, queries }];
  });
  if (groups.length === 0) return tree;

  const resolved = compiler
    .resolve(
      tree,
      groups.map(({ options, queries }) => [options, queries]),
    )
    .flat()
    .values();
  const isTyped = (file: string): boolean => !isJavaScript(file) || mounts.files.has(file);
  return tree.withFiles(
    groups
      .flatMap(({ inUse }) => inUse)
      .map(([path, { text, references = [] }]) => {
        const edits = references.flatMap((reference) => {
          const file = resolved.next().value;
          return file !== undefined && isTyped(file) ? pin(reference, file) : [];
        });
        return [path, applyEdits(text, edits)];
      }),
  );
}

function loadedOutlines({ program, mounts }: LoadedProgram): Map<string, CacheInput> {
  const files = [...program.files].map((path) => [path, mounts.files.get(path)?.caches[0]] as const);
  return new Map(files.filter((entry): entry is [string, CacheInput] => entry[1]?.read().outline !== undefined));
}

/** The caches whose globals the owners of loaded outlines could see. */
export function cachesSeenByOutlines(loaded: LoadedProgram): Set<CacheInput> {
  const owners = [...new Set(loadedOutlines(loaded).values())];
  const deps = owners.flatMap((owner) => owner.read().outline!.deps.flatMap((id) => loaded.unit.caches.get(id) ?? []));
  return new Set([...owners, ...deps]);
}

function hiddenQueries({ folder, types, hiddenImports }: Outline): Query[] {
  return [
    ...types.map((name) => typesQuery(folder, name)),
    ...Object.entries(hiddenImports).flatMap(([importer, all]) =>
      all.map((text): Query => ({ importer, reference: { kind: "module", mode: "default", text } })),
    ),
  ];
}

/**
 * What the loaded outlines need. If their owners could see something that this program cannot, that takes a trial
 * program with all of it loaded.
 */
export function needsOfOutlines(
  loaded: LoadedProgram,
  compiler: Compiler,
  loadWith: (directives: readonly string[]) => LoadedProgram,
): Need[] {
  const { unit, config, program, mounts } = loaded;
  const files = loadedOutlines(loaded);
  if (files.size === 0) return [];
  const outlines = [...new Set(files.values())].map((cache) => cache.read().outline!);

  const unseen = [...cachesSeenByOutlines(loaded)]
    .flatMap((cache) => Object.entries(cache.read().files))
    .flatMap(([path, { ambient }]) => (ambient && !program.files.has(path) ? path : []));
  const ownTypes = new Set([...namedTypes(config), ...directTypes(unit, config)]);
  const names = new Set([...files.keys()].flatMap((path) => mounts.files.get(path)!.file.names ?? []));
  const seesAll =
    unseen.length === 0 &&
    outlines.every(({ types }) => types.every((name) => ownTypes.has(name))) &&
    program.declarersOf([...names]).every((declarers) => declarers.length > 0);
  if (seesAll) return [];

  const hidden = compiler.resolve(
    loaded.tree,
    outlines.map((outline) => [outline.resolution, hiddenQueries(outline)]),
  );
  const trial = loadWith([
    ...[...unseen, ...hidden.flat().filter((file) => file !== undefined)].map(loadDirective),
    ...outlines.flatMap(({ libraries }) => libraries.map((library) => directive("lib", library))),
  ]);
  const needs = new Needs(trial);
  trial.program.referencesOf([...files.keys()]);
  return [...files.keys()].map((path) => needs.of(path, needs.surfaceOf(path)!));
}
