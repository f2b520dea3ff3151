// Finds the additions that would make targets depend on each other.
import { cyclesOf, sortedSet } from "../checker/index.ts";
import { groupBy } from "../commands/collections.ts";
import type { Libraries } from "./libraries.ts";
import type { PlannedEdit } from "./plan.ts";

export interface Cycle {
  readonly members: readonly string[];
  /** All are refused: to keep some would be to guess which import is wrong. */
  readonly edits: readonly PlannedEdit[];
}

export function findCycles(libraries: Libraries, edits: readonly PlannedEdit[]): Cycle[] {
  const additions = groupBy(
    edits.filter(({ action }) => action === "add"),
    ({ target }) => libraries.get(target)?.rule ?? target,
  );
  const edges = (label: string): string[] => [
    ...(libraries.get(label)?.below ?? []),
    ...(additions.get(label) ?? []).map(({ dep }) => dep),
  ];
  return cyclesOf(additions.keys(), edges)
    .map(sortedSet)
    .map((members) => ({
      members,
      edits: members.flatMap((label) => additions.get(label) ?? []).filter(({ dep }) => members.includes(dep)),
    }));
}

export function describeCycle({ members, edits }: Cycle): string {
  return [
    `${members.join(", ")} would form a cycle. Make them one target, or remove what closes it:`,
    ...edits.map(({ target, dep, reasons }) => `  ${target} needs ${dep} for ${reasons[0]}`),
  ].join("\n");
}
