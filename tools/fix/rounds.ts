// Adds the deps that imports call for, then checks, plans and edits until nothing changes.
import { type Compiler, type Gap, type Gaps, memoized, type Report, type Survey } from "../checker/index.ts";
import { Buildozer, Draft } from "../commands/build-files.ts";
import { preferring } from "../commands/collections.ts";
import type { Invocation } from "../commands/command.ts";
import { describe, type Edit, isLocal } from "../commands/edit.ts";
import { oneForEachTarget, readOutputs, readReports } from "../commands/outputs.ts";
import type { LockIndex } from "../locks/lock-index.ts";
import { withCauses } from "./causes.ts";
import { Editor, type Round } from "./editor.ts";
import { checkersOf, optOuts } from "./gatherers.ts";
import { type MissingName, Owners } from "./owners.ts";
import { linksIn, NpmPackages } from "./packages.ts";
import { planEdits } from "./plan.ts";
import { Surveyor, surveysOf } from "./surveyor.ts";

const GAPS = "tscheck_fix_gaps";

export interface Task {
  readonly compiler: Compiler;
  readonly locks: readonly LockIndex[];
  readonly isDryRun: boolean;
  /** Whether a target's deps may be edited. */
  mayEdit(target: string): boolean;
  /** Whether a dep is worth considering for what a check could not find. */
  mayAdd(gap: Gap, dep: string): boolean;
  /** Whether to stop after a check, since the targets are to be written anew for what no dep can bring. */
  isMoot?(orphans: readonly MissingName[], gaps: readonly Gaps[]): boolean;
}

export interface Outcome {
  /** In a dry run, those that would be made. */
  readonly edits: readonly Edit[];
  readonly undecided: readonly string[];
  readonly refused: Round["refused"];
  /** The reports of the last check. */
  readonly reports: readonly Report[];
  readonly gaps: readonly Gaps[];
  readonly missing: readonly MissingName[];
  readonly surveys: readonly Survey[];
  /** Whether every target could be checked. */
  readonly isComplete: boolean;
  /** Those of its builds. */
  readonly flags: readonly string[];
}

export async function fix(
  invocation: Invocation,
  { compiler, locks, isDryRun, mayEdit, mayAdd, isMoot }: Task,
): Promise<Outcome> {
  const { bazel, patterns, say, scratch, variable, workspace } = invocation;
  const surveyor = new Surveyor(invocation);

  // Remembered, since an edit may be taken back after it has kept its target from loading.
  const callOf = memoized((target: string) => surveyor.libraries.get(target)?.call ?? target);
  const draft = new Draft(new Buildozer(variable("TSCHECK_BUILDOZER"), scratch), workspace, callOf);
  const editor = new Editor(bazel, draft);

  say("Reading the imports...");
  await surveyor.start();
  const packages = new NpmPackages(locks, await linksIn(bazel, "//..."));
  const owners = (): Owners => new Owners(compiler, surveyor.libraries, packages);

  async function save(): Promise<void> {
    draft.save();
    await surveyor.refresh();
  }

  async function commit({ applied }: Round): Promise<void> {
    for (const edit of applied) say(describe(edit));
    await save();
    const { selected } = surveyor;
    const analysed = new Set(surveysOf(selected).map(({ target }) => target));
    const lost = applied.filter(({ target }) => !analysed.has(target));
    if (lost.length === 0) return;
    say(`Reverted that round, because Bazel rejects it:\n${selected.errors}`);

    // A macro that takes no `deps` keeps its whole package from loading, and all above it.
    const suspects = preferring(lost, ({ target }) => callOf(target) !== target);
    editor.takeBack(applied);
    editor.takeBack(suspects, "Bazel rejected the round with this edit (see above)");
    await save();
  }

  // A dry run has one round, and that of the check holds these edits too.
  if (!isDryRun) {
    const { libraries, selected } = surveyor;
    const users = surveysOf(selected).filter(
      (user) => user.isChecked && mayEdit(user.target) && checkersOf(user, libraries).length === 0,
    );
    const round = await editor.apply(planEdits([], owners().ofSurveys(users)), libraries);
    if (round.applied.length > 0) await commit(round);
  }

  const findMissing = (reports: readonly Report[], gaps: readonly Gap[]): [MissingName[], Map<object, MissingName>] => {
    const unlinked = owners().unlinkedIn(reports);
    const named = owners()
      .ofGaps(gaps)
      .map((name) => ({ ...name, choices: name.choices.filter(([dep]) => mayAdd(name.gap, dep!)) }));
    return [withCauses([...named, ...unlinked.values()], surveyor.libraries, workspace), unlinked];
  };

  for (;;) {
    say("Checking...");
    const checks = await bazel.build(GAPS, patterns, surveyor.flags);
    const reports = oneForEachTarget(readReports(checks)).filter(({ target }) => isLocal(target));
    const found = readOutputs<Gaps>(checks, ".gaps");
    const gatherers = optOuts(reports, surveyor.libraries).filter(({ target }) => mayEdit(target));
    const needsDeps = ({ target }: Pick<Gap, "target">): boolean =>
      mayEdit(target) && !gatherers.some((gatherer) => gatherer.target === target);
    const editable = reports.filter(needsDeps);
    const gaps = found.flatMap((ofTarget) => ofTarget.gaps).filter(needsDeps);
    let [missing, unlinked] = findMissing(editable, gaps);
    if (await surveyor.lookCloser(missing)) [missing, unlinked] = findMissing(editable, gaps);
    const outcome = ({ undecided, refused }: Pick<Round, "refused" | "undecided">): Outcome => ({
      edits: draft.edits,
      undecided: [...undecided, ...(checks.succeeded ? [] : [`Some targets could not be checked:\n${checks.errors}`])],
      refused,
      reports,
      gaps: found,
      missing,
      surveys: surveysOf(surveyor.selected),
      isComplete: checks.succeeded,
      flags: surveyor.flags,
    });
    if (
      isMoot?.(
        missing.filter(({ choices }) => choices.length === 0),
        found,
      )
    )
      return outcome({ undecided: [], refused: [] });

    const plan = planEdits(
      editable.map((report) => ({ ...report, findings: report.findings.filter((one) => !unlinked.has(one)) })),
      missing,
      gatherers,
    );
    const useless = editor.judge(plan);
    if (useless.length > 0) {
      for (const edit of useless) say(`${describe(edit)}: taken back, since it did not help`);
      await save();
      continue;
    }

    const round = await editor.apply(plan, surveyor.libraries);
    if (isDryRun || round.applied.length === 0) return outcome(round);
    await commit(round);
  }
}
