// Adds the deps that imports call for, then checks, plans and edits until nothing changes.
import type { Compiler, Gap, Gaps, Report, Survey } from "../checker/index.ts";
import type { Build } from "../commands/bazel.ts";
import { Buildozer, Draft } from "../commands/build-files.ts";
import type { Invocation } from "../commands/command.ts";
import { describe, type Edit, isLocal } from "../commands/edit.ts";
import { buildWithAspect, readOutputs, readReports } from "../commands/outputs.ts";
import type { LockIndex } from "../locks/lock-index.ts";
import { withCauses } from "./causes.ts";
import { Editor, type Round } from "./editor.ts";
import { Libraries } from "./libraries.ts";
import { type MissingName, Owners } from "./owners.ts";
import { fromLink, linksIn, NpmPackages } from "./packages.ts";
import { planEdits } from "./plan.ts";

export const SURVEYS = "tscheck_fix_surveys";
const GAPS = "tscheck_fix_gaps";

export interface Task {
  readonly compiler: Compiler;
  readonly locks: readonly LockIndex[];
  readonly isDryRun: boolean;
  /** Whether a target's deps may be edited. */
  mayEdit(target: string): boolean;
  /** Whether a dep is worth considering for what a check could not find. */
  mayAdd(gap: Gap, dep: string): boolean;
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

const surveysOf = (build: Build): Survey[] => readOutputs<Survey>(build, ".tssurvey");

export async function fix(
  invocation: Invocation,
  { compiler, locks, isDryRun, mayEdit, mayAdd }: Task,
): Promise<Outcome> {
  const { bazel, patterns, say, scratch, variable, workspace } = invocation;
  const draft = new Draft(new Buildozer(variable("TSCHECK_BUILDOZER"), scratch), workspace);
  const editor = new Editor(bazel, draft);

  say("Reading the imports...");
  const { flags, ...first } = await buildWithAspect(invocation, SURVEYS, ["//..."]);
  const packages = new NpmPackages(locks, (await bazel.query(linksIn("//..."))).map(fromLink));
  let [surveyed, libraries] = [first, new Libraries(surveysOf(first))];
  const owners = (): Owners => new Owners(compiler, libraries, packages);

  async function save(): Promise<Build> {
    draft.save();
    const build = await bazel.build(SURVEYS, ["//..."], flags);
    libraries = new Libraries(surveysOf(build));
    return build;
  }

  async function commit({ applied }: Round): Promise<void> {
    for (const edit of applied) say(describe(edit));
    const next = await save();
    const broken = [...next.broken].filter((label) => !surveyed.broken.has(label));
    if (broken.length > 0) {
      say(`Reverted that round, because Bazel rejects it:\n${next.errors}`);
      const suspects = applied.filter(({ target }) => broken.includes(target));
      editor.takeBack(applied);
      editor.takeBack(suspects.length > 0 ? suspects : applied, "Bazel rejected the round with this edit (see above)");
    }
    surveyed = broken.length > 0 ? await save() : next;
  }

  // A dry run has one round, and that of the check holds these edits too.
  if (!isDryRun) {
    const selected = surveysOf(patterns.join() === "//..." ? first : await bazel.build(SURVEYS, patterns, flags));
    const users = selected.filter(({ isChecked, target }) => isChecked && mayEdit(target) && libraries.get(target));
    const round = await editor.apply(planEdits([], owners().ofSurveys(users)), libraries);
    if (round.applied.length > 0) await commit(round);
  }

  for (;;) {
    say("Checking...");
    const checks = await bazel.build(GAPS, patterns, flags);
    const reports = readReports(checks).filter(({ target }) => isLocal(target));
    const found = readOutputs<Gaps>(checks, ".gaps");
    const gaps = found.flatMap((ofTarget) => ofTarget.gaps);
    const editable = reports.filter(({ target }) => mayEdit(target));
    const unlinked = owners().unlinkedIn(editable);
    const named = owners()
      .ofGaps(gaps.filter(({ target }) => mayEdit(target)))
      .map((name) => ({ ...name, choices: name.choices.filter(([dep]) => mayAdd(name.gap, dep!)) }));
    const missing = withCauses([...named, ...unlinked.values()], libraries, workspace);
    const plan = planEdits(
      editable.map((report) => ({ ...report, findings: report.findings.filter((one) => !unlinked.has(one)) })),
      missing,
    );
    const useless = editor.judge(plan);
    if (useless.length > 0) {
      for (const edit of useless) say(`${describe(edit)}: taken back, since it did not help`);
      surveyed = await save();
      continue;
    }

    const round = await editor.apply(plan, libraries);
    if (isDryRun || round.applied.length === 0) {
      const failure = checks.succeeded ? [] : [`Some targets could not be checked:\n${checks.errors}`];
      return {
        edits: draft.edits,
        undecided: [...round.undecided, ...failure],
        refused: round.refused,
        reports,
        gaps: found,
        missing,
        surveys: surveysOf(surveyed),
        isComplete: checks.succeeded,
        flags,
      };
    }
    await commit(round);
  }
}
