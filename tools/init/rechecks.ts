// A file lies in one library, under one tsconfig. Any other that applies to it gets a target that only checks it again.
import { groupBy } from "../commands/collections.ts";
import type { Group } from "./groups.ts";
import type { Project } from "./projects.ts";
import { findsAllOf } from "./strictness.ts";
import type { Study } from "./study.ts";
import { roleOf, tsconfigOf } from "./written.ts";

/** `checkedUnder` gives the project of a file's target, which in a cycle may not be the file's own. */
export function recheckGroups(
  { existing, sources, written }: Study,
  groups: readonly Group[],
  checkedUnder: (path: string) => Project | undefined,
): Group[] {
  const isTheUsers = ({ home, project }: Group): boolean =>
    existing.closedFolders.has(home) ||
    (written.get(home)?.rules ?? []).some(
      (rule) => !rule.isManaged && roleOf(rule) === "recheck" && tsconfigOf(written, rule) === project.tsconfig,
    );
  const inHome = (home: string, first: Project, own: readonly Group[]): Group[] => {
    const due = own
      .flatMap((group) => group.sources)
      .flatMap((source) => [source, ...(sources.again.get(source.path) ?? [])])
      .filter(({ path, project }) => !findsAllOf(checkedUnder(path) ?? first, project));
    return Array.from(
      groupBy(due, ({ project }) => project),
      ([project, files]) => ({ home, project, role: "recheck", first, sources: files }),
    );
  };
  return [...groupBy(groups, ({ home }) => home)]
    .flatMap(([home, all]) => [...groupBy(all, ({ project }) => project)].flatMap((own) => inHome(home, ...own)))
    .filter((group) => !isTheUsers(group));
}
