// An outline is a cache made without looking at any dependency. Its readers finish the work.
import { append } from "../basics/collections.ts";
import { isRelative } from "../basics/names.ts";
import { isJavaScript, isTypeScript } from "../basics/paths.ts";
import type { Additions, Mention, Outline } from "../formats/cache.ts";
import type { FileTree } from "../inputs/file-tree.ts";
import { configTree, type Mounts } from "../inputs/mounts.ts";
import type { Owners } from "../inputs/owners.ts";
import { PackageGraph } from "../inputs/package-graph.ts";
import type { CacheInput, Unit } from "../inputs/unit.ts";
import type { Compiler, Config, Query } from "./compiler.ts";
import { applyEdits, pin } from "./edits.ts";
import type { Flow } from "./flow.ts";
import { additionsOf, npmLoad, type Step, stepsOf } from "./load-lists.ts";
import { typesQuery } from "./roots.ts";

const NO_ADDITIONS: Additions = { anchors: [], lists: [], listOf: {} };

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

const outlineOf = (cache: CacheInput): Outline => cache.read().outline!;

function mentionsOf(cache: CacheInput): Query[] {
  return Object.entries(outlineOf(cache).mentions).flatMap(([importer, { references }]) =>
    references.map((reference) => ({ importer, reference })),
  );
}

/** By reference, the file that it leads to under the options of the outline that has it. */
function resolveAll(
  compiler: Compiler,
  tree: FileTree,
  queries: readonly (readonly [CacheInput, readonly Query[]])[],
): Map<Mention, string | undefined> {
  const byOptions = new Map<string, Query[]>();
  for (const [cache, all] of queries) {
    const options = JSON.stringify(outlineOf(cache).resolution);
    for (const query of all) append(byOptions, options, query);
  }
  if (byOptions.size === 0) return new Map();
  const groups = Array.from(
    byOptions,
    ([options, all]) => [JSON.parse(options) as Outline["resolution"], all] as const,
  );
  const files = compiler.resolve(tree, groups).flat();
  return new Map([...byOptions.values()].flat().map(({ reference }, index) => [reference, files[index]]));
}

export interface OutlineReader {
  readonly unit: Unit;
  readonly mounts: Mounts;
  readonly owners: Owners;
  readonly compiler: Compiler;
}

/** Works out what the outlines below a target add to its program. The other caches must be in `flow` already. */
export function addOutlines(flow: Flow, { unit, mounts, owners, compiler }: OutlineReader): void {
  const outlines = [...unit.caches.values()].filter((cache) => cache.read().outline);
  if (outlines.length === 0) return;
  const packages = new PackageGraph(unit, owners);
  const adds = (file: string | undefined): boolean => file !== undefined && isTypeScript(file) && packages.mayAdd(file);

  const types = new Map(
    outlines.map((cache) => [cache, outlineOf(cache).types.map((name) => typesQuery(outlineOf(cache).folder, name))]),
  );
  const mayBeNpm = ({ reference: { text } }: Query): boolean => !isRelative(text) || text.includes("node_modules/");
  const bare = outlines.map((cache) => [cache, mentionsOf(cache).filter(mayBeNpm)] as const);
  const inNpm = resolveAll(compiler, configTree(unit), [...types, ...bare]);

  // To resolve every import of every outline is slow, and needless where nothing adds anything.
  const hasAdditions =
    flow.files.size > 0 ||
    bare.some(([, queries]) => queries.some(({ reference }) => adds(inNpm.get(reference)))) ||
    outlines.some((cache) => Object.values(cache.read().files).some(({ ambient }) => ambient)) ||
    outlines.some((cache) => Object.values(outlineOf(cache).mentions).some(({ libraries }) => libraries.length > 0));
  if (hasAdditions) mounts.mountEverything();
  const all = hasAdditions ? outlines.map((cache) => [cache, mentionsOf(cache)] as const) : [];
  const resolved = hasAdditions ? resolveAll(compiler, mounts.tree(), all) : inNpm;

  const begun = new Set<CacheInput>();
  const add = (cache: CacheInput): void => {
    if (begun.has(cache) || !cache.read().outline) return;
    begun.add(cache);
    const { files, environment } = cache.read();
    const follow = (reference: Mention): readonly Step[] => {
      const file = resolved.get(reference);
      if (file === undefined) return [];
      const owner = file in files ? cache : mounts.files.get(file)?.caches[0];
      if (!owner) return adds(file) ? [npmLoad(reference, file)] : [];
      const path = owner.read().files[file]!.standsFor ?? file;
      if (owner === cache) return [path];
      add(owner);
      return flow.loadsOf(path, environment);
    };
    const importers = Object.entries(hasAdditions ? outlineOf(cache).mentions : {}).map(
      ([path, { references, libraries }]) =>
        [
          path,
          { isAmbient: files[path]!.ambient !== undefined, steps: stepsOf(references, libraries, follow) },
        ] as const,
    );
    const entries = types.get(cache)!.flatMap(({ reference }) => {
      const file = inNpm.get(reference);
      return file === undefined ? [] : [[reference.text, file] as const];
    });
    flow.add(cache, {
      additions: hasAdditions ? additionsOf(new Map(importers)) : NO_ADDITIONS,
      environment: { ...environment, typeEntries: Object.fromEntries(entries) },
    });
  };
  outlines.forEach(add);
}
