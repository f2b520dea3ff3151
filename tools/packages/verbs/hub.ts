// Writes a hub: its catalog, and a target for each name that first-party code can import.
import { posix } from "node:path";
import { append } from "../../checker/basics/collections.ts";
import { typesPackageOf } from "../../checker/basics/names.ts";
import { type Entry, holderOf, installedName, isImportable, locate, type Tree } from "../../locks/model/tree.ts";
import { readLock } from "../../locks/read-lock.ts";
import type { Call, Lock } from "../call.ts";
import { type Installed, writeCatalog } from "../catalog.ts";
import { folderOf, needsRepositoryOf, originsIn, repositoryOf } from "../origin.ts";
import { asciiJson, writeBuildFile } from "../starlark.ts";

type Host = Readonly<Record<"cpu" | "libc" | "os", string>>;

interface Request {
  readonly hub: string;
  readonly host: Host;
  /** The label of rules.bzl. */
  readonly rules: string;
  /** The labels of the locks that also offer their packages to code that is not below them. */
  readonly serving: readonly string[];
}

function allows(values: readonly string[] = [], value: string): boolean {
  const wanted = values.filter((each) => !each.startsWith("!"));
  return !values.includes(`!${value}`) && (wanted.length === 0 || wanted.includes(value) || wanted.includes("any"));
}

/** Whether the package manager would install the entry on the host. */
function suits(entry: Entry, host: Host): boolean {
  return !entry.optional || (["cpu", "libc", "os"] as const).every((field) => allows(entry[field], host[field]));
}

/** By the location of its files, the locations of a package: its own, and those of the links to it. */
function waysIn(tree: Tree): Map<string, string[]> {
  const ways = new Map<string, string[]>();
  for (const [location, { link, resolved = "" }] of tree) append(ways, link ? resolved : location, location);
  return ways;
}

export function catalogOf(tree: Tree, lock: Lock, { hub, host, serving }: Request): Map<string, Installed> {
  const [origins, ways] = [originsIn(tree), waysIn(tree)];
  const importable = [...tree.keys()].filter(isImportable).map(installedName);
  const typed = new Map(importable.map((name) => [typesPackageOf(name), name]));
  const folders = (byName: Entry["siblings"] = {}): object | undefined => {
    const entries = Object.entries(byName).map(([name, location]) => [name, folderOf(lock.root, location)]);
    return entries.length > 0 ? Object.fromEntries(entries) : undefined;
  };

  // The fields are those of `Place` in tools/checker/inputs/packages.ts.
  const placeOf = (location: string, { siblings, offered }: Entry): string => {
    const names = [...new Set(ways.get(location)!.filter(isImportable).map(installedName))];
    return asciiJson({
      folder: folderOf(lock.root, location),
      hub,
      root: serving.includes(lock.label) ? lock.root : "",
      links: ways.get(location)!.flatMap((way) => (way === location ? [] : folderOf(lock.root, way))),
      names,
      typesFor: names.map((name) => typed.get(name)).findLast(Boolean),
      siblings: folders(siblings),
      offered: folders(offered),
    });
  };
  return new Map(
    Array.from(tree, ([location, entry]): [string, Installed] => {
      if (entry.link) return [location, { link: true, resolved: entry.resolved }];
      const origin = suits(entry, host) ? origins.get(location) : undefined;
      if (!origin) return [location, {}];
      const content = {
        origin,
        repository: repositoryOf(hub, lock.root, origin),
        place: placeOf(location, entry),
        isImportable: ways.get(location)!.some(isImportable),
      };
      return [
        location,
        { dependencies: entry.dependencies, siblings: entry.siblings, offered: entry.offered, content },
      ];
    }),
  );
}

export async function run({ locks }: Call, request: Request): Promise<object> {
  const catalogs = new Map<string, Map<string, Installed>>();
  const provides = new Map<string, Set<string>>();
  for (const lock of locks) {
    const tree = readLock(lock.project, lock.name);
    catalogs.set(lock.label, catalogOf(tree, lock, request));
    for (const location of [...tree.keys()].filter(isImportable)) {
      const name = installedName(location);
      if (!provides.has(name)) provides.set(name, new Set());
      for (const each of [name, typesPackageOf(name)]) {
        const found = locate(tree, holderOf(location), each);
        if (found !== undefined) provides.get(name)!.add(folderOf(lock.root, found));
      }
    }
  }
  writeCatalog(".", catalogs);
  for (const [name, folders] of provides) {
    const needs = [`@${needsRepositoryOf(request.hub, name)}//:needs`];
    const target = { name: posix.basename(name), provides: [...folders], needs };
    writeBuildFile(name, request.rules, "npm_package", target);
  }
  return {};
}
