// Compares the tsconfigs that have a file in common.
import { best } from "../commands/collections.ts";
import type { Project } from "./projects.ts";

/** Whether `other` has nothing to add: it differs only in checks that it leaves off, and in what it writes. */
export function findsAllOf({ config: one }: Project, { config: other }: Project): boolean {
  if (other.skipsChecking) return true;
  const [ours, theirs] = [one.checks, other.checks];
  return (
    ours.otherOptions === theirs.otherOptions &&
    theirs.strict.every((name) => ours.strict.includes(name)) &&
    theirs.further.every((name) => ours.further.includes(name))
  );
}

/** The compiler leaves the files of a project to that project, if another refers to it. */
export const unreferring = (projects: readonly Project[]): Project[] =>
  projects.filter(({ references }) => !projects.some(({ tsconfig }) => references.has(tsconfig!)));

/** The first of those with the most of `strict`, unless one of them finds all that it does, and more. */
export function strictest(projects: readonly Project[]): Project | undefined {
  const strict = best(unreferring(projects), ({ config }) => config.checks.strict.length);
  return (
    strict.find((one) => !strict.some((other) => findsAllOf(other, one) && !findsAllOf(one, other))) ?? projects[0]
  );
}

/** The fewest of `projects` that find, with `first`, all that they all do. */
export function besides(first: Project, projects: readonly Project[]): Project[] {
  const rest = projects.filter((other) => !findsAllOf(first, other));
  const next = strictest(rest);
  return next ? [next, ...besides(next, rest)] : [];
}
