// Builds, plans and edits until nothing changes.
import type { Compiler, Gaps } from "../checker/index.ts";
import type { Build } from "../commands/bazel.ts";
import { Draft } from "../commands/build-files.ts";
import type { Invocation } from "../commands/command.ts";
import { describe, type Edit, opposite } from "../commands/edit.ts";
import { buildWithAspect, readJson, readOutputs, readReports } from "../commands/outputs.ts";
import { findObjections } from "./objections.ts";
import { findOwners } from "./owners.ts";
import { fromLink, fromIndex, type IndexEntry } from "./packages.ts";
import { planEdits } from "./plan.ts";
import { gapsOfUnchecked, readLibraries } from "./libraries.ts";

const LINKS = 'filter(":node_modules/", kind("npm_link_package_store|alias", //...))';

/** Returns whether nothing is left to decide. */
export async function fix(invocation: Invocation, compiler: Compiler): Promise<boolean> {
  const { bazel, patterns, say, scratch, switches, variable, workspace } = invocation;
  say("Checking the workspace...");
  const first = await buildWithAspect(invocation, "tscheck_fix_owners", ["//..."]);
  const buildOwners = (): Promise<Build> => bazel.build("tscheck_fix_owners", ["//..."], first.flags);
  const buildGaps = (): Promise<Build> => bazel.build("tscheck_fix_gaps", patterns, first.flags);
  let owners: Build = first;
  let checks = await buildGaps();
  const hubPackages = readJson<IndexEntry[]>(variable("TSCHECK_NPM_INDEX")).map(fromIndex);
  const packages = [...hubPackages, ...(await bazel.query(LINKS)).map(fromLink)];
  const made = new Set<string>();
  const refused = new Map<string, string>();

  for (;;) {
    const libraries = readLibraries(owners.files);
    const reports = readReports(checks);
    const gaps = readOutputs<Gaps>(checks, ".tscheck.gaps");
    const plan = planEdits(
      reports,
      findOwners(compiler, libraries, packages, [...gaps, ...gapsOfUnchecked(libraries, reports)]),
    );
    const objections = await findObjections(bazel, libraries, plan.edits);
    const undecided = new Set(plan.undecided);
    const draft = new Draft(variable("TSCHECK_BUILDOZER"), workspace, scratch);
    const applied: Edit[] = [];
    for (const edit of plan.edits) {
      const reason =
        refused.get(describe(edit)) ??
        (made.has(describe(edit)) ? "that edit was made, and did not help" : undefined) ??
        (made.has(describe(opposite(edit))) ? "that would undo an edit of this run" : undefined) ??
        objections.get(edit) ??
        draft.apply(edit);
      if (reason === undefined) applied.push(edit);
      else undecided.add(`${edit.target}: cannot ${edit.action} ${edit.dep}: ${reason}.`);
    }

    if (switches.has("--dry-run") || applied.length === 0) {
      for (const edit of applied) say(describe(edit));
      if (!checks.succeeded) undecided.add(`Some targets could not be checked:\n${checks.errors}`);
      for (const line of undecided) say(`Undecided: ${line}`);
      const errors = reports.flatMap(({ findings }) => findings).filter(({ severity }) => severity === "error");
      if (applied.length > 0) say("Dry run: no file was changed. Later rounds may find more.");
      else if (reports.length === 0) say("No checked target matches. Look at the pattern, and the aspect's tags.");
      else say(`Edits made: ${made.size}. Errors that the check still reports: ${errors.length}.`);
      return undecided.size === 0;
    }

    draft.save();
    for (const edit of applied) say(describe(edit));
    const next = await buildOwners();
    const broken = [...next.broken].filter((label) => !owners.broken.has(label));
    if (broken.length === 0) {
      for (const edit of applied) made.add(describe(edit));
    } else {
      draft.revert();
      say(`Reverted that round, because Bazel rejects it:\n${next.errors}`);
      const suspects = applied.filter(({ target }) => broken.includes(target));
      for (const edit of suspects.length > 0 ? suspects : applied)
        refused.set(describe(edit), "Bazel rejected the round with this edit (see above)");
    }
    owners = broken.length === 0 ? next : await buildOwners();
    checks = await buildGaps();
  }
}
