// Turns findings and owners into the edits of one round.
import type { Gap, Report } from "../checker/index.ts";
import { groupBy } from "../commands/collections.ts";
import { describe, type Edit } from "../commands/edit.ts";
import { causeLines } from "./causes.ts";
import type { MissingName } from "./owners.ts";

export interface PlannedEdit extends Edit {
  /** What it is to mend. It has helped if one of these is gone after it. */
  readonly reasons: readonly string[];
  /** The reasons that are names which the target cannot find. */
  readonly gaps: readonly Gap[];
  /** Whether it is only worth a try, so that nothing is left to decide if it fails. */
  readonly isGuess: boolean;
}

export interface Plan {
  /** Of each target, only the edits of the first stage that has a possible one are due. */
  readonly stages: readonly (readonly PlannedEdit[])[];
  /** What needs the user's decision, as long as the target gets no other edit. */
  readonly undecided: readonly string[];
  /** Whether the target still has what an edit was to mend. */
  has(target: string, reason: string): boolean;
}

function editsOfFindings(reports: readonly Report[]): PlannedEdit[] {
  return reports.flatMap(({ target, findings }) =>
    findings.flatMap(({ code, fix }) =>
      fix
        ? {
            action: fix.action,
            dep: fix.dep,
            target,
            reasons: [`the ${code} finding on ${fix.dep}`],
            gaps: [],
            isGuess: false,
          }
        : [],
    ),
  );
}

function editsOfName({ gap, what, choices, ...name }: MissingName): PlannedEdit[] {
  const { target } = gap;
  const isGuess = name.isGuess ?? (gap.kind === "untyped import" && !gap.isError);
  if (choices.length !== 1 || choices[0]!.includes(target)) return [];
  return choices[0]!.map((dep) => ({ action: "add", target, dep, reasons: [what], gaps: [gap], isGuess }));
}

const GATHERS = "its errors, which its sources do not have where they are properly checked";

function merged(edits: readonly PlannedEdit[]): PlannedEdit[] {
  return [...groupBy(edits, describe)]
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([, same]) => ({
      ...same[0]!,
      reasons: [...new Set(same.flatMap(({ reasons }) => reasons))],
      gaps: same.flatMap(({ gaps }) => gaps),
      isGuess: same.every(({ isGuess }) => isGuess),
    }));
}

/** A global, a member or types that nobody declares are a plain type error, and no matter of deps. */
function doubtAbout({ gap, what, choices, advice, cause }: MissingName, isChecked: boolean): string | undefined {
  if (cause) return undefined;
  const owners = choices.map(([dep]) => dep).join(", ");
  if (choices.length > 1)
    return gap.kind === "member"
      ? `${gap.target}: ${what} could come from any of ${owners}. Add one.`
      : `${gap.target}: ${what} has several owners: ${owners}. Add one.`;
  if (choices.length === 1 || gap.kind !== "import" || (isChecked && !gap.isError)) return undefined;
  return `${gap.target}: no target or npm package provides ${what}.${advice ? ` ${advice}` : ""}`;
}

export function planEdits(
  reports: readonly Report[],
  missing: readonly MissingName[],
  optOuts: readonly Edit[] = [],
): Plan {
  const ofFindings = editsOfFindings(reports);
  const ofKind = (...kinds: string[]): PlannedEdit[] =>
    missing.filter(({ gap }) => kinds.includes(gap.kind)).flatMap(editsOfName);
  const checked = new Set(reports.map(({ target }) => target));
  const open = new Set([
    ...ofFindings.map(({ target, reasons }) => `${target} ${reasons[0]}`),
    ...optOuts.map(({ target }) => `${target} ${GATHERS}`),
    ...missing.map(({ gap, what }) => `${gap.target} ${what}`),
  ]);

  // One line for a name, however many files use it.
  const doubts = groupBy(
    missing,
    ({ gap }) => `${gap.target} ${gap.kind} ${"name" in gap ? gap.name : gap.reference.text}`,
  );
  return {
    // An import may bring globals and members with it, and what is unused shows only once nothing is missing.
    stages: [
      optOuts.map((edit) => ({ ...edit, reasons: [GATHERS], gaps: [], isGuess: false })),
      [...ofKind("import", "untyped import"), ...ofFindings.filter(({ action }) => action === "add")],
      ofKind("global", "member"),
      ofFindings.filter(({ action }) => action === "remove"),
    ].map(merged),
    undecided: [
      ...causeLines(missing.filter(({ gap }) => gap.isError || !checked.has(gap.target))),
      ...[...doubts.values()].flatMap((same) =>
        same.flatMap((name) => doubtAbout(name, checked.has(name.gap.target)) ?? []).slice(0, 1),
      ),
    ],
    has: (target, reason) => open.has(`${target} ${reason}`),
  };
}
