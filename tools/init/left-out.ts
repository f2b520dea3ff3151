// The files that a user would expect to be checked, and that are not.
import { componentKindIn, count, isInside, isTypeScript, workspacePath } from "../checker/index.ts";
import { groupBy } from "../commands/collections.ts";
import { fewOf } from "../fix/causes.ts";
import type { Outcome } from "../fix/rounds.ts";
import { lockIn } from "./installation.ts";
import type { Plan } from "./plan.ts";
import { covers, select } from "./selection.ts";
import type { Study } from "./study.ts";

export interface LeftOut {
  readonly files: readonly string[];
  /** What follows their number. */
  readonly why: string;
  /** Whether a tsconfig includes them, and a target could have them. */
  readonly isFault?: boolean;
}

/** Files that only another tool can turn into TypeScript. */
function components({ projects, repository, tsconfigs }: Study): LeftOut[] {
  const mapped = projects.all.flatMap(({ tsconfig }) => (tsconfig ? tsconfigs.get(tsconfig).mapped : []));
  const kindOf = (path: string): string | undefined =>
    mapped.find((end) => path.endsWith(end)) ?? componentKindIn(path);
  const included = repository.others.filter(
    (path) => kindOf(path) && projects.all.some((project) => covers(project, path)),
  );
  return Array.from(groupBy(included, kindOf), ([kind = "", files]) => ({
    files,
    why: `of the kind ${kind}, which this check cannot read${mapped.includes(kind) ? ": it runs no contentMappers" : ""}`,
  }));
}

/** With the `outcome` of a check, it goes by what Bazel has really checked. */
export function findLeftOut(study: Study, plan: Plan, outcome?: Outcome): LeftOut[] {
  const { existing, projects, repository, sources } = study;
  const others = [...repository.files].filter(
    (path) => isTypeScript(path) && !sources.byPath.has(path) && !existing.owners.has(path),
  );
  const placeOf = (path: string): string | undefined =>
    [...projects.uninstalled, ...projects.samples].find((folder) => isInside(path, folder));
  const [uninstalled, samples] = [projects.uninstalled, projects.samples].map((folders) =>
    others.filter((path) => folders.includes(placeOf(path) ?? "")),
  ) as [string[], string[]];
  const locks = projects.uninstalled.flatMap((folder) => lockIn(repository, folder) ?? []).map(workspacePath);
  const remedy = locks.length > 0 ? `; to check them, add an npm.packages for ${fewOf(locks)}` : "";
  const unnameable = projects.all.flatMap(({ include, exclude, config }) => [
    ...select({ include, exclude, javascript: config.allowsJavaScript }, repository.unnameable),
  ]);

  const checked = outcome && checkedFiles(outcome);
  const optedOut = new Set(outcome?.surveys.flatMap(({ isChecked, sources: own }) => (isChecked ? [] : own)));
  const strays = new Set(plan.strays);
  const missed = [...sources.byPath.values()].flatMap(({ path, survey }) =>
    survey && checked && !checked.has(path) && !strays.has(path) ? path : [],
  );
  return [
    {
      files: plan.strays,
      why: "that a tsconfig includes and no target has; add them to the srcs of one",
      isFault: true,
    },
    {
      files: [...new Set(unnameable)],
      why: "with a name that no Bazel label can hold; rename them",
      isFault: true,
    },
    { files: missed.filter((path) => !optedOut.has(path)), why: "in targets that could not be checked" },
    { files: missed.filter((path) => optedOut.has(path)), why: "in targets that opt out of the check" },
    {
      files: repository.unnameable.filter((path) => /\/(?:package|tsconfig[^/]*)\.json$/.test(path)),
      why: "whose settings do not apply, since Bazel cannot take such a name here; rename the folder, or install an ISO-8859-1 locale",
    },
    ...components(study),
    { files: uninstalled, why: `in packages that no lock in MODULE.bazel installs${remedy}` },
    { files: samples, why: "in fixtures or templates that have a tsconfig of their own" },
    {
      files: others.filter((path) => !placeOf(path)),
      why: "that no tsconfig includes and nothing imports, as for tsc",
    },
  ].filter(({ files }) => files.length > 0);
}

export function checkedFiles({ reports, surveys }: Outcome): Set<string> {
  const targets = new Set(reports.map(({ target }) => target));
  return new Set(surveys.flatMap(({ target, sources }) => (targets.has(target) ? sources : [])));
}

export const describeLeftOut = ({ files, why }: LeftOut): string =>
  `${count(files.length, "file")} ${why}:\n  ${fewOf(files.map(workspacePath).sort())}`;
