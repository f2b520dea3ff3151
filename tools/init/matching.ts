// Pairs the groups of a plan with the rules that an earlier run wrote for them.
import { isInside, isTypeScript } from "../checker/index.ts";
import type { Group } from "./groups.ts";
import { closest } from "./repository.ts";
import type { Patterns } from "./starlark/write.ts";
import type { Study } from "./study.ts";
import { isForTests, isTest } from "./roles.ts";
import { excludes } from "./selection.ts";
import { argument, entriesIn, type Entry, hasComment } from "./starlark/read.ts";
import { isMarked, patternsOf, roleOf, tsconfigOf, type Written, type WrittenRule } from "./written.ts";

/** `groups` come with the names that a first run would give them. */
export function match(written: Written, kind: string, groups: ReadonlyMap<Group, string>): Map<Group, WrittenRule> {
  type Test = (rule: WrittenRule, group: Group) => boolean;
  const hasName: Test = (rule, group) => rule.name === groups.get(group);
  const hasRole: Test = (rule, group) => roleOf(rule) === group.role;
  const hasTsconfig: Test = (rule, group) =>
    kind === "filegroup" || tsconfigOf(written, rule) === group.project.tsconfig;
  const isAsTestonly: Test = (rule, group) => isForTests(roleOf(rule)) === isForTests(group.role);

  const matches = new Map<Group, WrittenRule>();
  const used = new Set<WrittenRule>();
  for (const tests of [[hasName, hasTsconfig, isAsTestonly], [hasRole, hasTsconfig], [hasRole], [hasName]]) {
    for (const group of [...groups.keys()].filter((one) => !matches.has(one))) {
      const fits = (rule: WrittenRule): boolean =>
        rule.isManaged && rule.call.callee === kind && !used.has(rule) && tests.every((test) => test(rule, group));
      const rule = written.get(group.home)?.rules.find(fits);
      if (rule) used.add(matches.set(group, rule).get(group)!);
    }
  }
  return matches;
}

const matchesAny = (entries: readonly Entry[], path: string): boolean =>
  entries.some(({ value }) => excludes(value, path));

/** Whether a rule's plain `glob` or list has a file of its folder. */
function hadFile({ call }: WrittenRule, path: string): boolean {
  const { include, exclude } = patternsOf(call);
  return (
    (matchesAny(include, path) && !matchesAny(exclude, path)) ||
    matchesAny(entriesIn(argument(call.args, "srcs")), path)
  );
}

/** The TypeScript that a rule without a mark has, and no tsconfig leads to. Only the user can have put it there. */
export function ownFilesOf({ repository, sources }: Study, rule: WrittenRule): string[] {
  return (isMarked(rule.call) ? [] : [...repository.files])
    .filter((path) => isInside(path, rule.folder) && isTypeScript(path) && !sources.byPath.has(path))
    .filter((path) => closest(repository.buildFiles, path) === rule.folder)
    .map((path) => path.slice(rule.folder.length + 1))
    .filter((path) => hadFile(rule, path));
}

/** The user's own patterns: those with a comment. Before there were marks, those that went against the tsconfig. */
export function keptPatterns(study: Study, rule: WrittenRule, { home, sources }: Group): Patterns {
  const paths = isMarked(rule.call) ? [] : sources.map(({ path }) => path.slice(home.length + 1));
  const hidden = paths.filter((path) => !study.written.get(home)!.rules.some((other) => hadFile(other, path)));
  const isConvention = (pattern: string): boolean => pattern.startsWith("**/") && isTest(pattern.replaceAll("*", "x"));
  const keep = (entries: readonly Entry[], files: readonly string[]): Entry[] =>
    entries.flatMap((entry) => {
      if (hasComment(entry)) return entry;
      const isOwn = !isConvention(entry.value) && files.some((path) => excludes(entry.value, path));
      return isOwn ? { value: entry.value, beside: "# keep" } : [];
    });
  const { include, exclude } = patternsOf(rule.call);
  const addsOnly = (entry: Entry): boolean => hasComment(entry) || !paths.some((path) => excludes(entry.value, path));
  return { include: keep(include.filter(addsOnly), ownFilesOf(study, rule)), exclude: keep(exclude, hidden) };
}
