// Gives a package a copy for each set of peers that its dependents offer, where the lock has not done so.
import { createHash } from "node:crypto";
import { type Package, reachableFrom, type Workspace, type Workspaces } from "../model/package.ts";

/** A package, and the way by which it was reached. */
interface Visit {
  readonly visited: Package;
  readonly parent?: Visit;
}

/** The names that each package, or one below it, takes from above it. */
function namesFromAbove(packages: ReadonlySet<Package>): Map<Package, string[]> {
  const dependents = new Map(Array.from(packages, (each) => [each, [] as Package[]]));
  for (const each of packages) for (const needed of each.dependencies.values()) dependents.get(needed)!.push(each);

  const names = new Map(Array.from(packages, (each) => [each, new Set<string>()]));
  const queue = [...packages].flatMap((each) => (each.peers ?? []).map((name) => [each, name] as const));
  for (const [each, name] of queue) {
    if (names.get(each)!.has(name)) continue;
    names.get(each)!.add(name);
    for (const dependent of dependents.get(each)!) {
      if (!dependent.dependencies.has(name) && dependent.name !== name) queue.push([dependent, name]);
    }
  }
  return new Map(Array.from(names, ([each, set]) => [each, [...set].sort()]));
}

/** What a name means to a package. One that is both a peer and a dependency is the peer, if there is one. */
function meaningOf(name: string, visit: Visit | undefined): Visit | undefined {
  if (!visit) return undefined;
  const { visited, parent } = visit;
  const dependency = visited.dependencies.get(name);
  const own = dependency ? { visited: dependency, parent: visit } : visited.name === name ? visit : undefined;
  return visited.peers?.includes(name) ? (meaningOf(name, parent) ?? own) : (own ?? meaningOf(name, parent));
}

/** The same graph, in which each peer is among the `dependencies`. */
export function withPeers(workspaces: Workspaces): Workspaces {
  const fromAbove = namesFromAbove(reachableFrom(workspaces));
  const root: Visit = { visited: workspaces[0] };
  const copies = new Map<string, Package>();
  const queue: [Package, Visit][] = [];

  const copyFor = (visit: Visit): Package => {
    const { visited } = visit;
    const isLink = visited.source.kind === "link";
    const offered = isLink ? [] : fromAbove.get(visited)!.map((name) => meaningOf(name, visit.parent)?.visited.id);
    const suffix = offered.length > 0 ? createHash("sha256").update(offered.join("\n")).digest("hex").slice(0, 12) : "";
    const id = suffix ? `${visited.id}(${suffix})` : visited.id;
    if (!copies.has(id)) {
      copies.set(id, { ...visited, id, dependencies: new Map() });
      queue.push([copies.get(id)!, visit]);
    }
    return copies.get(id)!;
  };

  const copied = workspaces.map((visited, index) => copyFor(index === 0 ? root : { visited, parent: root }));
  for (const [copy, visit] of queue) {
    for (const name of new Set([...visit.visited.dependencies.keys(), ...(copy.peers ?? [])])) {
      const meaning = meaningOf(name, visit);
      if (meaning) copy.dependencies.set(name, copyFor(meaning));
    }
  }
  return copied as [Workspace, ...Workspace[]];
}
