// Makes a target of each group, or of each cycle of groups, and connects them.
import { cyclesOf } from "../checker/index.ts";
import { best, groupBy } from "../commands/collections.ts";
import { addAmbientDeps } from "./ambient-deps.ts";
import { type Group, Grouper } from "./groups.ts";
import { type Link, linksFrom } from "./needs.ts";
import type { Project } from "./projects.ts";
import { recheckGroups } from "./rechecks.ts";
import type { Source } from "./sources.ts";
import { emptyGroups } from "./srcs.ts";
import { strictest } from "./strictness.ts";
import type { Study } from "./study.ts";
import { roleOf } from "./written.ts";

export interface Target {
  /** Several if they form a cycle. The first is the largest, and its BUILD file gets the target. */
  readonly groups: readonly [Group, ...Group[]];
  readonly project: Project;
  readonly sources: readonly Source[];
  /** New targets, and the labels of existing ones. */
  readonly deps: Set<Target | string>;
  /** For each pair of groups whose imports would have to go to open the cycle, those imports. */
  readonly closingLinks: readonly (readonly Link[])[];
}

export interface Targets {
  readonly targets: readonly Target[];
  /** The sources that are in no target, although the targets for their like exist. */
  readonly strays: readonly string[];
}

export const isRecheck = ({ groups }: Target): boolean => groups[0].role === "recheck";

function byPath<Holder extends { readonly sources: readonly Source[] }>(
  holders: readonly Holder[],
): Map<string, Holder> {
  return new Map(holders.flatMap((holder) => holder.sources.map(({ path }) => [path, holder] as const)));
}

class GroupGraph {
  readonly groups: readonly Group[];
  readonly cycles: readonly Group[][];
  readonly #groupOf: ReadonlyMap<string, Group>;
  readonly #links: ReadonlyMap<Group | undefined, Link[]>;

  constructor(groups: readonly Group[], links: readonly Link[]) {
    this.groups = groups;
    const groupOf = (this.#groupOf = byPath(groups));
    const between = links.filter(({ from, to }) => groupOf.has(to) && groupOf.get(to) !== groupOf.get(from));
    this.#links = groupBy(between, ({ from }) => groupOf.get(from));
    this.cycles = cyclesOf(groups, (group) => new Set(this.#links.get(group)?.map(({ to }) => groupOf.get(to)!)));
  }

  /** Stacks the members, each time taking the one that imports least from the rest. What it does import closes the cycle. */
  closingLinks(members: readonly Group[]): Link[][] {
    const rest = new Set(members);
    const upward = (group: Group): Link[] =>
      (this.#links.get(group) ?? []).filter(({ to }) => rest.has(this.#groupOf.get(to)!));
    const closing: Link[][] = [];
    while (rest.size > 1) {
      const [lowest] = best([...rest], (group) => -upward(group).length);
      closing.push(...groupBy(upward(lowest!), ({ to }) => this.#groupOf.get(to)).values());
      rest.delete(lowest!);
    }
    return closing;
  }
}

function targetOf(members: readonly Group[], graph: GroupGraph, { projects }: Study): Target {
  const groups = members.toSorted((a, b) => b.sources.length - a.sources.length) as [Group, ...Group[]];
  const sources = groups.flatMap((group) => group.sources);
  const includesAll = ({ files }: Project): boolean =>
    sources.every(({ path, isIncluded }) => !isIncluded || files.has(path));
  const own = groups.map((group) => group.project);
  const others = projects.all.filter(({ isRun }) => isRun || !own[0]!.isRun);
  const project = strictest(own.filter(includesAll)) ?? others.find(includesAll) ?? own[0]!;
  return { groups, project, sources, deps: new Set(), closingLinks: graph.closingLinks(members) };
}

/** `hidden` are the links that no import shows. */
export function planTargets(study: Study, hidden: readonly Link[]): Targets {
  const { owners, closedFolders } = study.existing;
  const linksOf = (sources: readonly Source[], inRecheck: boolean): Link[] => [
    ...sources.flatMap((source) => study.finder.of(source).links),
    ...linksFrom(hidden, sources, inRecheck),
  ];
  const all = [...study.sources.byPath.values()];
  const links = linksOf(all, false);
  const grouper = new Grouper(study.layout, all, links);

  // Where the user has written a target for some of a group's files, the rest are for them to add.
  const ownPart = (group: Group): Group[] => {
    const sources = group.sources.filter(({ path }) => !owners.has(path));
    const hasRule = study.written.get(group.home)?.rules.some((rule) => rule.isManaged && roleOf(rule) === group.role);
    if (closedFolders.has(group.home) || sources.length === 0) return [];
    return hasRule || sources.length === group.sources.length ? [{ ...group, sources }] : [];
  };
  const groups = grouper.groups();
  const own = groups.flatMap(ownPart);
  const graph = new GroupGraph([...own, ...emptyGroups(study, own)], links);
  const inCycles = new Set(graph.cycles.flat());
  const alone = graph.groups.filter((group) => !inCycles.has(group)).map((group) => [group]);
  const libraries = [...graph.cycles, ...alone].map((members) => targetOf(members, graph, study));
  const targetByPath = byPath(libraries);
  const rechecks = recheckGroups(study, groups, (path) => targetByPath.get(path)?.project).map((group): Target => ({
    groups: [group],
    project: group.project,
    sources: group.sources,
    deps: new Set(),
    closingLinks: [],
  }));
  const targets = [...libraries, ...rechecks];
  const ownerOf = (path: string): Target | string | undefined => targetByPath.get(path) ?? owners.get(path);
  for (const target of targets) {
    const paths = new Set(target.sources.map(({ path }) => path));
    for (const { to } of linksOf(target.sources, isRecheck(target))) {
      const owner = paths.has(to) ? undefined : ownerOf(to);
      if (owner !== undefined) target.deps.add(owner);
    }
  }

  addAmbientDeps(targets, groups, grouper, ownerOf);
  const paths = groups.flatMap(({ sources }) => sources.map(({ path }) => path));
  return { targets, strays: paths.filter((path) => !owners.has(path) && !targetByPath.has(path)) };
}
