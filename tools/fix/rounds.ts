// Builds, plans and edits until nothing changes.
import type { Compiler } from "../checker/program/compiler.ts";
import type { Bazel, Build } from "./bazel.ts";
import type { Draft } from "./build-files.ts";
import { describe, type Edit, opposite } from "./edit.ts";
import { findObjections } from "./objections.ts";
import type { Options } from "./options.ts";
import { findNeeds } from "./owners.ts";
import { fromLink, type NpmPackage } from "./packages.ts";
import { planEdits } from "./plan.ts";
import { gapsOfUnchecked, readFindings, readLibraries } from "./workspace.ts";

const DEFAULT_ASPECT = "--aspects=@rules_tscheck//rules:defs.bzl%check_aspect";
const LINKS = 'filter(":node_modules/", kind("npm_link_package_store|alias", //...))';

export interface Tools {
  readonly bazel: Bazel;
  readonly compiler: Compiler;
  readonly hubPackages: readonly NpmPackage[];
  newDraft(): Draft;
  say(line: string): void;
}

/** Returns whether nothing is left to decide. */
export async function fix(tools: Tools, options: Options): Promise<boolean> {
  const { bazel, compiler, say } = tools;
  const flags = [...options.flags];
  const buildOwners = (): Promise<Build> => bazel.build("tscheck_fix_owners", ["//..."], flags);
  const buildGaps = (): Promise<Build> => bazel.build("tscheck_fix_gaps", options.patterns, flags);

  say("Checking the workspace...");
  let owners = await buildOwners();
  if (owners.files.length === 0) {
    say(`No aspect of rules_tscheck saw a target, so using ${DEFAULT_ASPECT}.`);
    flags.push(DEFAULT_ASPECT);
    owners = await buildOwners();
  }
  let checks = await buildGaps();
  const packages = [...tools.hubPackages, ...(await bazel.query(LINKS)).map(fromLink)];
  const made = new Set<string>();
  const refused = new Map<string, string>();

  for (;;) {
    const libraries = readLibraries(owners.files);
    const { reports, gaps } = readFindings(checks.files);
    const plan = planEdits(
      reports,
      findNeeds(compiler, libraries, packages, [...gaps, ...gapsOfUnchecked(libraries, reports)]),
    );
    const objections = await findObjections(bazel, libraries, plan.edits);
    const undecided = new Set(plan.undecided);
    const draft = tools.newDraft();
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

    if (options.isDryRun || applied.length === 0) {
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
