// Works out a baseline's next content.
import { type Baseline, type Entry, pairEntries } from "../checker/index.ts";

export interface Change {
  readonly target: string;
  readonly kept: readonly Entry[];
  readonly added: readonly Entry[];
  readonly dropped: readonly Entry[];
}

/** Entries of one target from several sources. One that they have in common counts once. */
export function unite(lists: readonly (readonly Entry[])[]): readonly Entry[] {
  return lists.reduce((all, list) => {
    const common = pairEntries(list, all);
    return [...all, ...list.filter((entry) => !common.has(entry))];
  }, []);
}

export function uniteBaselines(baselines: readonly Baseline[]): Baseline {
  const targets = new Set(baselines.flatMap((baseline) => [...baseline.keys()]));
  const entriesOf = (target: string): readonly Entry[] => unite(baselines.map((one) => one.get(target) ?? []));
  return new Map(Array.from(targets, (target) => [target, entriesOf(target)]));
}

/** An entry that still serves is kept as it is written, so that a review shows only what came and went. */
export function compare(target: string, recorded: readonly Entry[], found: readonly Entry[]): Change {
  const pairs = pairEntries(found, recorded);
  const kept = new Set(pairs.values());
  return {
    target,
    kept: [...kept],
    added: found.filter((entry) => !pairs.has(entry)),
    dropped: recorded.filter((entry) => !kept.has(entry)),
  };
}

export function withChanges(baseline: Baseline, changes: readonly Change[]): Baseline {
  return new Map([...baseline, ...changes.map(({ target, kept, added }) => [target, [...kept, ...added]] as const)]);
}
