// An interface lacks the imports that only bodies use, and with them the globals and augmentations that those bring.
// A file's load list stands in for all its source's imports: it names what they lead to that adds to a program, in the
// order of `tsc`. Files that add nothing are left out, so that most new imports leave the cache as it was.
import { componentsOf } from "../basics/cycles.ts";
import type { Additions, Load, Mention } from "../formats/cache.ts";

/** A longer list is referred to, not copied, so that caches grow in line with the graph. */
export const LONGEST_COPIED_LIST = 8;

/** Another file of the same target, or something outside it. */
export type Step = string | Load;

export interface Importer {
  readonly isAmbient: boolean;
  readonly steps: readonly Step[];
}

const NPM_LOADS = { path: "types", types: "types", jsx: "package", module: "package" } as const;

/** What it is to load the npm file that a reference leads to. */
export function npmLoad({ kind, isForEffect }: Mention, file: string): Load {
  return [isForEffect || kind === "augmentation" ? "effect" : NPM_LOADS[kind], file];
}

/** A source's steps in the order in which the compiler takes them. Undocumented, like the rule that an augmentation loads nothing. */
export function stepsOf<Found extends Mention>(
  references: readonly Found[],
  libraries: readonly string[],
  follow: (reference: Found) => readonly Step[],
): Step[] {
  const of = (kind: Mention["kind"]): Step[] => references.filter((found) => found.kind === kind).flatMap(follow);
  const ofLibraries = libraries.map((library): Load => ["library", library]);
  return [...of("path"), ...of("types"), ...ofLibraries, ...of("jsx"), ...of("module")];
}

export function additionsOf(files: ReadonlyMap<string, Importer>): Additions {
  const anchors = new Set<string>();
  const lists = new Map<string, Load[]>();
  const stepsFrom = (file: string): readonly Step[] => files.get(file)?.steps ?? [];

  const loadsOf = (step: Step): readonly Load[] => {
    if (typeof step !== "string") return [step];
    if (anchors.has(step)) return [["anchor", step]];
    const list = lists.get(step) ?? [];
    return list.length <= LONGEST_COPIED_LIST ? list : [["through", step]];
  };

  /** Follows imports depth first within a cycle, until it has the `total` that all its members lead to. */
  const listFrom = (start: string, cycle: ReadonlySet<string>, total: number): Load[] => {
    const found = new Map<string, Load>();
    const seen = new Set<string>();
    const pending: Step[] = stepsFrom(start).toReversed();
    for (let step = pending.pop(); step !== undefined && found.size < total; step = pending.pop()) {
      if (step === start) continue;
      if (typeof step !== "string" || !cycle.has(step)) for (const load of loadsOf(step)) found.set(load.join(), load);
      else if (!seen.has(step)) {
        seen.add(step);
        for (const next of stepsFrom(step).toReversed()) pending.push(next);
      }
    }
    return [...found.values()];
  };

  for (const members of componentsOf(files.keys(), (file) => stepsFrom(file).filter((to) => typeof to === "string"))) {
    // Where a program enters a cycle decides the order within it, so one with an ambient file is kept whole.
    const isAnchored = members.some((file) => files.get(file)?.isAmbient);
    if (isAnchored) for (const file of members) anchors.add(file);
    const cycle = new Set(isAnchored ? [] : members);
    const reached = members.flatMap((file) => stepsFrom(file).flatMap(loadsOf));
    const total = new Set(reached.map((load) => load.join())).size;
    for (const file of members) lists.set(file, listFrom(file, cycle, total));
  }

  const indexes = new Map<string, number>();
  const listOf = [...files.keys()].flatMap((file) => {
    const key = JSON.stringify(lists.get(file));
    if (key === "[]") return [];
    if (!indexes.has(key)) indexes.set(key, indexes.size);
    return [[file, indexes.get(key)!] as const];
  });
  return {
    anchors: [...files.keys()].filter((file) => anchors.has(file)),
    lists: Array.from(indexes.keys(), (key) => JSON.parse(key) as Load[]),
    listOf: Object.fromEntries(listOf),
  };
}
