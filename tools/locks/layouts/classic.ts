// The flat layout of Yarn 1, whose lock says which version each package gets, but not where that is installed.
import { compareText, type Package, reachableFrom, type Workspaces } from "../model/package.ts";
import { addLink, install, locationIn, type Tree, treeOf } from "../model/tree.ts";
import { addOffers } from "./offers.ts";

export interface ClassicSettings {
  /** `name@range`, as the dependent asks for it. Yarn settles each level in this order. */
  patternOf(dependent: Package, name: string): string;
  /** Whether `nohoist` keeps a package in its workspace. `path` is the names that lead to it, from the workspace's. */
  staysInWorkspace(path: readonly string[]): boolean;
}

/** An installed package, as the holder of a node_modules. */
interface Holder {
  readonly installed: Package;
  readonly location: string;
  readonly parent?: Holder;
  readonly path: readonly string[];
  readonly isConfined: boolean;
  /** What each name means here: a package in this node_modules, or one above that nothing here may hide. */
  readonly claims: Map<string, { readonly installed: Package; readonly isHere: boolean }>;
}

/** Of each name with several versions, the one that most packages list, if more than one does. */
function favourites(workspaces: Workspaces): Map<string, Package> {
  const counts = new Map<string, Map<Package, number>>();
  for (const { dependencies } of [...reachableFrom(workspaces)].slice(1)) {
    for (const [name, needed] of dependencies) {
      const versions = counts.get(name) ?? new Map<Package, number>();
      counts.set(name, versions.set(needed, (versions.get(needed) ?? 0) + 1));
    }
  }
  const chosen = new Map<string, Package>();
  for (const [name, versions] of [...counts].sort(([a], [b]) => compareText(a, b))) {
    const ranked = [...versions].sort(([a, m], [b, n]) => n - m || compareText(a.version ?? "", b.version ?? ""));
    const [favourite, count] = ranked[0]!;
    if (versions.size > 1 && count > 1) chosen.set(name, favourite);
  }
  return chosen;
}

function chainOf(holder: Holder): Holder[] {
  return holder.parent ? [holder, ...chainOf(holder.parent)] : [holder];
}

export function layOutClassic(workspaces: Workspaces, { patternOf, staysInWorkspace }: ClassicSettings): Tree {
  const tree = treeOf(workspaces);
  const root: Holder = { installed: workspaces[0], location: "", path: [], isConfined: false, claims: new Map() };
  const placed = new Map<string, Package>(workspaces.map((workspace) => [workspace.source.folder, workspace]));
  let level: Holder[] = [];

  const put = (parent: Holder, name: string, installed: Package, path: readonly string[], isConfined = false): void => {
    parent.claims.set(name, { installed, isHere: true });
    const location = install(tree, locationIn(parent.location, name), installed);
    placed.set(location, installed);
    if (installed.source.kind !== "link")
      level.push({ installed, location, parent, path, isConfined, claims: new Map() });
  };

  const settle = (dependent: Holder, name: string, installed: Package): void => {
    const path = [...dependent.path, name];
    const isConfined = dependent.isConfined || staysInWorkspace(path);
    const chain = chainOf(dependent).slice(0, isConfined ? -1 : undefined);
    const taken = chain.findIndex(({ claims }) => {
      const claim = claims.get(name);
      return claim !== undefined && (claim.isHere || claim.installed !== installed);
    });
    const free = taken < 0 ? chain : chain.slice(0, taken);
    for (const { claims } of free) claims.set(name, { installed, isHere: false });
    if (chain[taken]?.claims.get(name)!.installed === installed) return;

    // Versions that need each other in a circle would nest without end.
    const home = free.at(-1) ?? dependent;
    const same = chainOf(home).find((holder) => holder.installed === installed);
    if (!same) return put(home, name, installed, path, isConfined);
    home.claims.set(name, { installed, isHere: true });
    addLink(tree, locationIn(home.location, name), same.location);
  };

  const named = workspaces.slice(1).map((workspace) => [workspace.name, workspace] as const);
  for (const [name, installed] of new Map([...favourites(workspaces), ...named, ...workspaces[0].dependencies])) {
    put(root, name, installed, [name]);
  }
  for (const [name, installed] of named) {
    level.push({
      ...root,
      installed,
      location: installed.source.folder,
      parent: root,
      path: [name],
      claims: new Map(),
    });
  }
  while (level.length > 0) {
    const wishes = level.flatMap((dependent) =>
      Array.from(dependent.installed.dependencies, ([name, installed]) => {
        return { dependent, name, installed, pattern: patternOf(dependent.installed, name) };
      }),
    );
    level = [];
    wishes.sort((a, b) => compareText(a.pattern, b.pattern));
    for (const { dependent, name, installed } of wishes) settle(dependent, name, installed);
  }
  addOffers(tree, placed);
  return tree;
}
