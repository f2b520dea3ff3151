// Pairs the groups of a plan with the rules that an earlier run wrote for them.
import type { Group } from "./groups.ts";
import { isForTests, isTest } from "./roles.ts";
import { excludes } from "./selection.ts";
import { argument, entriesIn, type Entry, hasComment } from "./starlark/read.ts";
import { exclusionsOf, globsOf, isMarked, roleOf, tsconfigOf, type Written, type WrittenRule } from "./written.ts";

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

/** Whether a rule's plain `glob` or list has a file. */
function hadFile({ call }: WrittenRule, path: string): boolean {
  const matchesAny = (entries: readonly Entry[]): boolean => entries.some(({ value }) => excludes(value, path));
  const isGlobbed = globsOf(call).some((args) => matchesAny(entriesIn(args[0]))) && !matchesAny(exclusionsOf(call));
  return isGlobbed || matchesAny(entriesIn(argument(call.args, "srcs")));
}

/** The user's own exclusions: those with a comment. Before there were marks, init wrote none that hid a source from all rules. */
export function keptExclusions(written: Written, rule: WrittenRule | undefined, { home, sources }: Group): Entry[] {
  if (!rule) return [];
  const paths = isMarked(rule.call) ? [] : sources.map(({ path }) => path.slice(home.length + 1));
  const hidden = paths.filter((path) => !written.get(home)!.rules.some((other) => hadFile(other, path)));
  const isConvention = (pattern: string): boolean => pattern.startsWith("**/") && isTest(pattern.replaceAll("*", "x"));
  return exclusionsOf(rule.call).flatMap((entry) => {
    if (hasComment(entry)) return entry;
    const hides = !isConvention(entry.value) && hidden.some((path) => excludes(entry.value, path));
    return hides ? { value: entry.value, beside: "# keep" } : [];
  });
}
