// An installed tree, in the form of a package-lock.json's `packages`, which is what tools/packages reads.
import type { Package, Platforms, Source } from "./package.ts";

export interface Patch {
  readonly file: string;
  /** What its paths have before those in the package. */
  readonly root?: string;
}

export interface Entry extends Platforms {
  readonly name?: string;
  readonly version?: string;
  /** For a link, the location that it leads to. */
  readonly resolved?: string;
  readonly integrity?: string;
  readonly link?: boolean;
  readonly optional?: boolean;
  readonly dependencies?: Readonly<Record<string, string>>;

  // npm has none of these.
  /** It has no files of its own: they come inside another package, or it is not installed. */
  readonly isEmpty?: boolean;
  readonly checksum?: string;
  readonly registry?: string;
  /** The folder of which it is a copy. */
  readonly copyOf?: string;
  readonly patches?: readonly Patch[];
  readonly problem?: string;
  /** The links in the node_modules that it has to itself in a store: by name, the location that each leads to. */
  readonly siblings?: Readonly<Record<string, string>>;
  /** By name, the location of what its dependents use in place of what it finds. It takes those that are its peers. */
  readonly offered?: Readonly<Record<string, string>>;
}

/** By location, such as `packages/a/node_modules/b`. */
export type Tree = Map<string, Entry>;

export function locationIn(holder: string, name: string): string {
  return `${holder === "" ? "" : `${holder}/`}node_modules/${name}`;
}

/** Whether a location is in node_modules, and not the root or a linked folder. */
export const isInstalled = (location: string): boolean => `/${location}`.includes("/node_modules/");

/** The name that code imports: for an alias, not the package's own. */
export const installedName = (location: string): string => location.replace(/^(?:.*\/)?node_modules\//s, "");

/** The location of the package or folder whose node_modules holds this one. */
export const holderOf = (location: string): string => /^(.*)\/node_modules\//s.exec(location)?.[1] ?? "";

/** Whether first-party code can import it: it is not nested in another installed package. */
export const isImportable = (location: string): boolean => isInstalled(location) && !isInstalled(holderOf(location));

/** The location of each package that Node would try for a name at `importer`, the closest first. */
export function* locateAll(tree: Pick<Tree, "get">, importer: string, name: string): Generator<string, undefined> {
  const { siblings } = tree.get(importer) ?? {};
  if (siblings && Object.hasOwn(siblings, name)) yield siblings[name]!;
  for (let holder = importer; ; holder = holder.slice(0, Math.max(holder.lastIndexOf("/"), 0))) {
    const entry = tree.get(locationIn(holder, name));
    if (entry) yield entry.link ? entry.resolved! : locationIn(holder, name);
    if (holder === "") return;
  }
}

export function locate(tree: Pick<Tree, "get">, importer: string, name: string): string | undefined {
  return locateAll(tree, importer, name).next().value;
}

function fieldsOf(source: Source): Entry {
  switch (source.kind) {
    case "tarball":
      return {
        resolved: source.resolved,
        integrity: source.integrity,
        checksum: source.checksum,
        registry: source.registry,
      };
    case "copy":
      return { copyOf: source.folder };
    case "link":
      return {};
    case "unusable":
      return { problem: source.problem };
  }
}

export function entryOf({ name, version, source, patches, platforms, ...needs }: Package): Entry {
  const names = [...needs.dependencies.keys(), ...(needs.peers ?? [])].filter((key) => !needs.seldomNeeded?.has(key));
  const isPlatformBound = Object.values(platforms ?? {}).some((values) => values !== undefined);
  return {
    ...(name !== "" && { name }),
    // Only the registry is asked for a version, and others need not have one.
    version: version ?? "0.0.0",
    ...fieldsOf(source),
    ...(patches?.length && { patches: patches.map((file) => ({ file })) }),
    ...(isPlatformBound && { optional: true, ...platforms }),
    dependencies: Object.fromEntries(names.map((key) => [key, ""])),
  };
}

export function addLink(tree: Tree, location: string, target: string): void {
  tree.set(location, { link: true, resolved: target });
}

/** Puts a package, or a link to its folder, at a location. Returns where its files are. */
export function install(tree: Tree, location: string, installed: Package): string {
  if (installed.source.kind !== "link") {
    tree.set(location, entryOf(installed));
    return location;
  }
  const { folder } = installed.source;
  addLink(tree, location, folder);
  if (!tree.has(folder)) tree.set(folder, entryOf(installed));
  return folder;
}

export function treeOf(workspaces: readonly (Package & { source: { folder: string } })[]): Tree {
  return new Map(workspaces.map((workspace) => [workspace.source.folder, entryOf(workspace)]));
}
