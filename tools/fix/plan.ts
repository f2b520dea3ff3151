// Turns findings and owners into the edits of one round.
import type { Report } from "../checker/index.ts";
import { describe, type Edit } from "../commands/edit.ts";
import type { MissingName } from "./owners.ts";

export interface Plan {
  readonly edits: readonly Edit[];
  readonly undecided: readonly string[];
}

export function planEdits(reports: readonly Report[], missing: readonly MissingName[]): Plan {
  const edits: Edit[] = reports.flatMap(({ target, findings }) =>
    findings.flatMap(({ fix }) => (fix ? [{ action: fix.action, dep: fix.dep, target }] : [])),
  );
  const undecided: string[] = [];
  const consider = ({ target, what, choices }: MissingName): void => {
    const [only, ...others] = choices;
    if (!only) undecided.push(`${target}: no target or npm package provides ${what}.`);
    else if (others.length > 0)
      undecided.push(`${target}: ${what} has several owners: ${choices.map(([dep]) => dep).join(", ")}. Add one.`);
    else if (!only.includes(target)) edits.push(...only.map((dep) => ({ action: "add" as const, target, dep })));
  };
  missing.filter((name) => !name.isGlobal).forEach(consider);

  // An import may bring a global with it, and a global that nobody declares is a plain type error.
  const growing = (): Set<string> =>
    new Set(edits.filter(({ action }) => action === "add").map(({ target }) => target));
  const importing = growing();
  missing.filter((name) => name.isGlobal && name.choices.length > 0 && !importing.has(name.target)).forEach(consider);

  // What is unused shows only once nothing is missing.
  const incomplete = growing();
  const due = edits.filter(({ action, target }) => action === "add" || !incomplete.has(target));
  const byText = new Map(due.map((edit) => [describe(edit), edit]));
  return { edits: [...byText.keys()].sort().map((text) => byText.get(text)!), undecided };
}
