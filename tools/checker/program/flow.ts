// Globals and augmentations flow up the whole graph. This is what the targets below one target add to its program.
import { digestOf } from "../basics/digest.ts";
import { sortedSet } from "../basics/names.ts";
import type { Additions, Environment, Load } from "../formats/cache.ts";
import type { CacheInput, Unit } from "../inputs/unit.ts";
import type { Config } from "./compiler.ts";
import { LONGEST_COPIED_LIST } from "./load-lists.ts";

export type Stated = Pick<Environment, "lib" | "types">;

/** What one target passes up. */
export interface Contribution {
  readonly additions: Additions;
  readonly environment: Environment;
}

/** A dependency's file that adds to a program, or leads to something that does. */
export interface FlowingFile {
  readonly cache: CacheInput;
  readonly isAnchor: boolean;
  readonly list: readonly Load[];
  /** The same for the files of one cache whose lists are the same. */
  readonly listId: string;
}

export function statedBy({ types, lib }: Config): Stated {
  return { types: types && sortedSet(types), lib: lib && sortedSet(lib) };
}

export const isSame = (a: readonly string[] | undefined, b: readonly string[] | undefined): boolean =>
  JSON.stringify(a) === JSON.stringify(b);

/** Whether a target states `types` or `lib`, and a dependency's are others. */
export function isForeign(stated: Stated, dependency: Stated): boolean {
  return (["types", "lib"] as const).some((key) => stated[key] && !isSame(stated[key], dependency[key]));
}

export class Flow {
  readonly files = new Map<string, FlowingFile>();
  readonly contributions = new Map<CacheInput, Contribution>();
  readonly stated: Stated;
  readonly #unit: Unit;

  constructor(unit: Unit, config: Config) {
    this.#unit = unit;
    this.stated = statedBy(config);
  }

  add(cache: CacheInput, contribution: Contribution): void {
    this.contributions.set(cache, contribution);
    const { anchors, lists, listOf } = contribution.additions;
    const anchored = new Set(anchors);
    for (const path of new Set([...anchors, ...Object.keys(listOf)])) {
      const index = listOf[path] ?? -1;
      const flowing = { cache, isAnchor: anchored.has(path), list: lists[index] ?? [], listId: `${cache.id}.${index}` };

      // Of two caches with one path, this picks the one whose text is mounted.
      const known = this.files.get(path)?.cache;
      const { direct } = this.#unit;
      if (!known || (direct.has(cache.id) && !direct.has(known.id))) this.files.set(path, flowing);
    }
  }

  isForeign(cache: CacheInput): boolean {
    return isForeign(this.stated, cache.read().environment);
  }

  /** Whether a dependency's `types`, or its `lib`, stay out even where its interface needs them. */
  keepsOut(cache: CacheInput, key: keyof Stated): boolean {
    return this.stated[key] !== undefined || (this.isForeign(cache) && cache.read().environment[key] !== undefined);
  }

  /** What it is for a target with the `importer`'s environment to import a dependency's file. */
  loadsOf(path: string, importer: Stated = this.stated): readonly Load[] {
    const flowing = this.files.get(path);
    if (!flowing) return [];
    if (flowing.isAnchor) return [["anchor", path]];

    // A copy would count as the importer's, which is the same only if any target that is foreign to one is to both.
    const { types, lib } = flowing.cache.read().environment;
    const mayCopy = isSame(types, importer.types) && isSame(lib, importer.lib);
    return mayCopy && flowing.list.length <= LONGEST_COPIED_LIST ? flowing.list : [["through", path]];
  }

  /** Differs whenever what flows does. */
  digestWith(own: unknown): string {
    const below = Array.from(this.#unit.caches.values(), (cache) => {
      const { flowDigest, manifest } = cache.read();
      return flowDigest ?? [this.contributions.get(cache), manifest];
    });
    return digestOf([own, below]);
  }
}
