import { shortLabel } from "../basics/names.ts";
import { isInside, ROOT, virtualPath } from "../basics/paths.ts";
import { type Pack, readPack } from "../formats/pack.ts";
import type { InputFiles } from "../request/input-files.ts";
import { InputError } from "../request/input-error.ts";
import type { Request } from "../request/request.ts";
import type { Folder } from "./file-tree.ts";
import { peerNamesIn } from "./manifest.ts";

/** Where a pack is installed, as Starlark describes it. */
interface Place {
  readonly folder: string;
  /** The repository that has a target for each of `names`. */
  readonly hub?: string;
  /** The folder of the lock. */
  readonly root?: string;
  readonly links?: readonly string[];
  /** In a store such as pnpm's, the links beside the package: by name, the folder that each leads to. */
  readonly siblings?: Readonly<Record<string, string>>;
  /** Under Yarn 1, by name, the folder of what its dependents use. It takes those that are its peers. */
  readonly offered?: Readonly<Record<string, string>>;
  readonly names?: readonly string[];
  /** For an @types package, the package whose target brings it along. */
  readonly typesFor?: string;
}

export interface Package extends Folder {
  readonly folder: string;
  /** What to list in deps to import it, if first-party code can. */
  readonly label: string | undefined;
  pack(): Pack;
}

export interface Link {
  readonly from: string;
  readonly to: string;
  /** The target that makes the link. */
  readonly label?: string;
  /** Yields to whatever else is installed there. */
  readonly isFallback?: boolean;
}

function installPath(path: string): string {
  // A lock may link to a folder beside the workspace; it stays in the virtual tree all the same.
  const inside = virtualPath(path.replace(/^(?:\.\.\/)+/, "external/"));
  if (inside === ROOT || isInside(inside, ROOT)) return inside.replace(/\/$/, "");
  throw new InputError(
    `The lock installs a package at ${path}, outside the workspace. Run \`npm install\` to renew it.`,
  );
}

/** The pack is opened when it is first asked for something. */
function packedFolder(path: string, files: InputFiles): Folder & Pick<Package, "pack"> {
  let pack: Pack | undefined;
  const open = (): Pack => (pack ??= files.indexed(path, readPack));
  return {
    packPath: path,
    pack: open,
    version: () => files.version(path),
    names: () => open().files.keys(),
    has: (file) => open().files.has(file),
    read: (file) => open().files.get(file)?.toString(),
  };
}

function packageAt(place: Place, path: string, files: InputFiles): Package {
  const name = place.typesFor ?? place.names?.[0];
  return {
    ...packedFolder(path, files),
    folder: installPath(place.folder),
    label: place.hub !== undefined && name !== undefined ? `@${place.hub}//${name}` : undefined,
  };
}

/** The folder whose node_modules holds a package or a link. */
function holderOf(path: string): string {
  return path.slice(0, path.lastIndexOf("/node_modules/"));
}

function linksOf(place: Place): Link[] {
  const to = installPath(place.folder);
  const links: Link[] = (place.links ?? []).map((from) => ({ from: installPath(from), to }));
  for (const [name, sibling] of Object.entries(place.siblings ?? {})) {
    links.push({ from: `${holderOf(to)}/node_modules/${name}`, to: installPath(sibling) });
  }

  // A lock in third_party/ serves code that is not below it.
  for (const name of place.root ? (place.names ?? []) : []) {
    if ([place.folder, ...(place.links ?? [])].includes(`${place.root}/node_modules/${name}`)) {
      links.push({ from: installPath(`node_modules/${name}`), to, isFallback: true });
    }
  }
  return links;
}

function peerLinksOf(place: Place, packages: ReadonlyMap<string, Package>): Link[] {
  const offers = Object.entries(place.offered ?? {}).filter(([, to]) => packages.has(installPath(to)));
  if (offers.length === 0) return [];
  const folder = installPath(place.folder);
  const peers = peerNamesIn(packages.get(folder)!.read("package.json"));
  return offers.flatMap(([name, to]) =>
    peers.includes(name) ? { from: `${folder}/node_modules/${name}`, to: installPath(to) } : [],
  );
}

export function readPackages({ flags, files }: Request): { packages: Map<string, Package>; links: Link[] } {
  const packages = new Map<string, Package>();
  const places: Place[] = [];
  for (const value of flags.all("package").toSorted()) {
    const [path = "", json = ""] = value.split("\t");
    const place = JSON.parse(json) as Place;
    const installed = packageAt(place, path, files);
    packages.set(installed.folder, installed);
    places.push(place);
  }
  const links = places.flatMap((place) => [...linksOf(place), ...peerLinksOf(place, packages)]);
  for (const value of flags.all("link").toSorted()) {
    const [from = "", to = "", label] = value.split("\t");
    links.push({ from: installPath(from), to: installPath(to), ...(label && { label: shortLabel(label) }) });
  }
  for (const value of flags.all("fallback-link").toSorted()) {
    const [from = "", to = ""] = value.split("\t");
    links.push({ from: installPath(from), to: installPath(to), isFallback: true });
  }
  return { packages, links };
}
