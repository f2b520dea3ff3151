// Makes a target of each group, or of each cycle of groups, and connects them.
import { cyclesOf } from "../checker/index.ts";
import { best, groupBy } from "../commands/collections.ts";
import { addAmbientDeps } from "./ambient-deps.ts";
import type { Existing } from "./existing.ts";
import type { Group, Grouper } from "./groups.ts";
import type { Link } from "./needs.ts";
import type { Project } from "./projects.ts";
import type { Source } from "./sources.ts";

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

function targetOf(members: readonly Group[], graph: GroupGraph, projects: readonly Project[]): Target {
  const groups = members.toSorted((a, b) => b.sources.length - a.sources.length) as [Group, ...Group[]];
  const sources = groups.flatMap((group) => group.sources);
  const includesAll = ({ files }: Project): boolean =>
    sources.every(({ path, isIncluded }) => !isIncluded || files.has(path));
  const project = [...groups.map((group) => group.project), ...projects].find(includesAll) ?? groups[0].project;
  return { groups, project, sources, deps: new Set(), closingLinks: graph.closingLinks(members) };
}

export function planTargets(
  grouper: Grouper,
  links: readonly Link[],
  projects: readonly Project[],
  existing: Existing,
): Targets {
  const { owners, closedFolders } = existing;
  const isNew = ({ home, sources }: Group): boolean =>
    !closedFolders.has(home) && !sources.some(({ path }) => owners.has(path));
  const groups = grouper.groups();
  const graph = new GroupGraph(groups.filter(isNew), links);
  const inCycles = new Set(graph.cycles.flat());
  const alone = graph.groups.filter((group) => !inCycles.has(group)).map((group) => [group]);
  const targets = [...graph.cycles, ...alone].map((members) => targetOf(members, graph, projects));
  const targetByPath = byPath(targets);
  const ownerOf = (path: string): Target | string | undefined => targetByPath.get(path) ?? owners.get(path);
  for (const { from, to } of links) {
    const [user, owner] = [targetByPath.get(from), ownerOf(to)];
    if (owner !== undefined && owner !== user) user?.deps.add(owner);
  }

  addAmbientDeps(targets, groups, grouper, ownerOf);
  const paths = groups.flatMap(({ sources }) => sources.map(({ path }) => path));
  return { targets, strays: paths.filter((path) => !owners.has(path) && !targetByPath.has(path)) };
}
