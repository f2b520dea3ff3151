// What every reader makes of its lock: a graph of packages. Paths are from the lock's folder, which is "".

export interface Tarball {
  readonly kind: "tarball";
  /** Without it, the registry has the package. */
  readonly resolved?: string;
  readonly integrity?: string;
  /** A hash of something made from the tarball: `tar/INTEGRITY` of its tar, or Berry's `CACHE_KEY/HEX` of its zip. */
  readonly checksum?: string;
  /** The name that pnpm knows its registry by, if that is not the one of its scope. */
  readonly registry?: string;
}

export type Source =
  | Tarball
  /** A folder that is installed as a tarball would be. */
  | { readonly kind: "copy"; readonly folder: string }
  /** A folder that is used where it is, as a workspace is. */
  | { readonly kind: "link"; readonly folder: string }
  /** Fails the builds that need it, and no others. `problem` continues a sentence about the package. */
  | { readonly kind: "unusable"; readonly problem: string };

export interface Platforms {
  readonly os?: readonly string[];
  readonly cpu?: readonly string[];
  readonly libc?: readonly string[];
}

export interface Package {
  /** Unique in its lock. */
  readonly id: string;
  readonly name: string;
  readonly version?: string;
  readonly source: Source;
  readonly patches?: readonly string[];
  /** Where it is installed, if not everywhere. */
  readonly platforms?: Platforms;
  /** By the name that it imports. */
  readonly dependencies: Map<string, Package>;
  /** The names that it takes from its dependent, where the lock leaves that to the installation. */
  readonly peers?: readonly string[];
  /** The names among `dependencies` that it does not list for its dependents: a workspace's development tools. */
  readonly seldomNeeded?: ReadonlySet<string>;
}

export interface Workspace extends Package {
  readonly source: { readonly kind: "link"; readonly folder: string };
}

/** The first is the lock's own folder. */
export type Workspaces = readonly [Workspace, ...Workspace[]];

export function linkedFolder(folder: string, name = "", seldomNeeded: Iterable<string> = []): Workspace {
  const source = { kind: "link", folder } as const;
  return { id: `link:${folder}`, name, source, dependencies: new Map(), seldomNeeded: new Set(seldomNeeded) };
}

/** The packages that the workspaces lead to, the nearest first. */
export function reachableFrom(workspaces: Workspaces): Set<Package> {
  const found = new Set<Package>(workspaces);
  for (const { dependencies } of found) for (const dependency of dependencies.values()) found.add(dependency);
  return found;
}

/** By code unit, so that no locale has a say. */
export function compareText(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}
