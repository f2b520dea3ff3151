// Makes the edits that are possible, and remembers which were refused or did not help.
import type { Bazel } from "../commands/bazel.ts";
import { type Draft, LISTED_ALREADY } from "../commands/build-files.ts";
import { describe, opposite } from "../commands/edit.ts";
import { type Cycle, describeCycle, findCycles } from "./cycles.ts";
import type { Libraries } from "./libraries.ts";
import { findObjections } from "./objections.ts";
import type { Plan, PlannedEdit } from "./plan.ts";

export interface Round {
  readonly applied: readonly PlannedEdit[];
  /** The edits that are needed, and that a cycle, visibility or `testonly` forbids. */
  readonly refused: readonly PlannedEdit[];
  readonly undecided: readonly string[];
}

const SHARED_CALL = "the macro that makes the target makes others too, which may need it";

export class Editor {
  readonly #bazel: Bazel;
  readonly #draft: Draft;
  readonly #refused = new Map<string, string>();
  /** The edits that no check has judged yet. */
  #onTrial: PlannedEdit[] = [];

  constructor(bazel: Bazel, draft: Draft) {
    this.#bazel = bazel;
    this.#draft = draft;
  }

  /** Edits the draft. It saves nothing. */
  async apply(plan: Plan, libraries: Libraries): Promise<Round> {
    const made = new Set(this.#draft.edits.map(describe));
    const applied: PlannedEdit[] = [];
    const cycles: Cycle[] = [];
    const refused: PlannedEdit[] = [];
    const undecided = [...plan.undecided];
    const cyclic = new Set<PlannedEdit>();
    for (const stage of plan.stages) {
      const edited = new Set(applied.map(({ target }) => target));
      const due = stage.filter(({ target }) => !edited.has(target));
      const open = due.filter((edit) => !this.#refused.has(describe(edit)));

      // A guess must not stand in the way of an edit that is needed.
      for (const edits of [open.filter(({ isGuess }) => !isGuess), open]) {
        for (const cycle of findCycles(libraries, [...applied, ...edits.filter((edit) => !cyclic.has(edit))])) {
          const closing = cycle.edits.filter((edit) => !applied.includes(edit));
          const guesses = closing.filter(({ isGuess }) => isGuess);
          for (const edit of guesses.length > 0 ? guesses : closing) cyclic.add(edit);
          if (guesses.length === 0) cycles.push(cycle);
        }
      }
      const objections = await findObjections(
        this.#bazel,
        open.filter((edit) => !cyclic.has(edit)),
      );
      for (const edit of due.filter((candidate) => !cyclic.has(candidate))) {
        const reason =
          this.#refused.get(describe(edit)) ??
          (made.has(describe(edit)) ? "it was made for something else, and does not mend this" : undefined) ??
          (made.has(describe(opposite(edit))) ? "that would undo an edit of this run" : undefined) ??
          (edit.action === "remove" && !libraries.hasOwnCall(libraries.get(edit.target)!) ? SHARED_CALL : undefined) ??
          objections.get(edit) ??
          this.#draft.apply(edit);
        if (reason === undefined) applied.push(edit);
        if (objections.has(edit)) refused.push(edit);
        const isHarmless =
          reason === LISTED_ALREADY && edit.gaps.length > 0 && !edit.gaps.some(({ isError }) => isError);
        if (reason === undefined || edit.isGuess || isHarmless) continue;
        undecided.push(`${edit.target}: cannot ${edit.action} ${edit.dep}: ${reason}.`);
      }
    }
    this.#onTrial.push(...applied);
    refused.push(...cycles.flatMap(({ edits }) => edits));
    return { applied, refused, undecided: [...undecided, ...cycles.map(describeCycle)] };
  }

  /** Takes back the edits that mended none of their reasons, and returns them. */
  judge(plan: Plan): PlannedEdit[] {
    const useless = this.#onTrial.filter(({ target, reasons }) => reasons.every((reason) => plan.has(target, reason)));
    this.#onTrial = [];
    for (const edit of useless) this.takeBack([edit], `it does not help with ${edit.reasons[0]}, and was taken back`);
    return useless;
  }

  /** With a reason, the edits are not tried again. */
  takeBack(edits: readonly PlannedEdit[], reason?: string): void {
    this.#draft.takeBack(edits);
    this.#onTrial = this.#onTrial.filter((edit) => !edits.includes(edit));
    if (reason !== undefined) for (const edit of edits) this.#refused.set(describe(edit), reason);
  }
}
