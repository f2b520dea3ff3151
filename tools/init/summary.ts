// What init says of its work.
import { count, workspacePath } from "../checker/index.ts";
import { countErrors } from "../commands/outputs.ts";
import type { Outcome } from "../fix/rounds.ts";
import type { Plan } from "./plan.ts";
import type { Study } from "./study.ts";
import type { Target } from "./targets.ts";

const MOST_LINES = 15;

function section(heading: string, lines: readonly string[], most = MOST_LINES): string[] {
  if (lines.length === 0) return [];
  const rest = lines.length > most ? [`and ${lines.length - most} more`] : [];
  return ["", heading, ...[...lines.slice(0, most), ...rest].map((line) => line.replace(/^/gm, "  "))];
}

function cycleText(label: string, { groups, project, closingLinks }: Target): string[] {
  if (groups.length < 2) return [];
  const members = [...new Set(groups.map(({ home }) => workspacePath(home) || "."))].sort();
  const what = groups[0].role === "tests" ? "The tests of" : "The sources of";
  const imports = closingLinks.map(([first, ...rest]) => {
    const { from, to, name } = first!;
    return `${workspacePath(from)} needs ${name} (${workspacePath(to)})${rest.length > 0 ? `, and ${rest.length} more like it` : ""}`;
  });
  const hasOwnOptions = groups.some((group) => group.project !== project);
  const options = hasOwnOptions ? `, under ${workspacePath(project.tsconfig!)}` : "";
  return section(
    `${what} ${members.join(", ")} form a cycle, so they are checked as one target, ${label}${options}. These close it:`,
    imports,
  );
}

export const DRY_RUN = [
  "",
  "Dry run: no file was changed. A check may yet add deps, or join targets that need each other's globals.",
];

export function planText(
  { projects, sources, existing }: Study,
  plan: Plan,
  written: readonly { path: string; isNew: boolean }[],
  isDryRun: boolean,
): string[] {
  const files = written.map(({ path, isNew }) => `${workspacePath(path)}${isNew ? "" : " (added to)"}`).sort();
  const unlisted = projects.typeScript.filter((path) => !sources.byPath.has(path) && !existing.owners.has(path));
  const heading = `${isDryRun ? "Would write" : "Wrote"} ${count(plan.targets.size, "target")}, in:`;
  return [
    ...(files.length > 0 ? section(heading, files, Infinity) : ["", "There was nothing to write."]),
    ...[...plan.targets].flatMap(([label, target]) => cycleText(label, target)),
    ...section(
      "Left out, since no lock in MODULE.bazel installs their dependencies. To check one, give its lock an npm.packages and run this again:",
      projects.uninstalled.map(workspacePath),
    ),
    ...section(
      "Not checked, as by tsc, since no tsconfig includes them and nothing imports them:",
      unlisted.map(workspacePath),
      3,
    ),
    ...section(
      `Your own tsc would now find files behind Bazel's links. Add "bazel-*" to the "exclude" of:`,
      projects.exposed.map(workspacePath),
    ),
    ...section(
      "A tsconfig includes these, but no target has them. The targets beside them are yours, so add them to srcs there:",
      plan.strays.map(workspacePath),
    ),
  ];
}

export function outcomeText(plan: Plan, { undecided, reports }: Outcome): string[] {
  const errors = countErrors(reports);
  const failing = reports.filter((report) => countErrors([report]) > 0);
  const checked = new Set(reports.map(({ target }) => target));
  const isUnfinished = [...plan.targets.keys()].some((label) => !checked.has(label));
  const mayLackDeps = isUnfinished || failing.some(({ target }) => !plan.targets.has(target));
  return [
    ...section("Undecided:", undecided),
    "",
    `Checked ${count(reports.length, "target")}: ${errors > 0 ? `${count(errors, "error")} in ${failing.length} of them` : "no errors"}.`,
    `${errors > 0 ? "To see them" : "From now on, check with"}: bazel build //...`,
    ...(mayLackDeps ? ["To add the deps that other targets lack: bazel run @rules_tscheck//tools/fix"] : []),
    ...(errors > 0
      ? ["To accept the errors for now, and fail only for new ones: bazel run @rules_tscheck//tools/baseline"]
      : []),
  ];
}
