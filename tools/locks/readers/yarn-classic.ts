// Reads the yarn.lock of Yarn 1. It maps each `name@range` to a version, and leaves the workspaces to package.json.
import { parseSyml } from "@yarnpkg/parsers";
import picomatch from "picomatch";
import semver from "semver";
import { layOutClassic } from "../layouts/classic.ts";
import { linkedFolder, type Package, type Source, type Workspace } from "../model/package.ts";
import { joinPaths, LockError } from "../model/project.ts";
import type { Tree } from "../model/tree.ts";
import {
  Damage,
  type Fields,
  fieldsOf,
  type LockFile,
  optionalTextOf,
  parseLock,
  settingAt,
  textMapOf,
  textOf,
} from "./document.ts";
import { type Manifest, outOfStep, readManifest } from "./manifests.ts";
import { gitSource, isGitAddress, splitName, unusable } from "./sources.ts";
import { workspaceFolders } from "./workspaces.ts";

// The parser picks its grammar by this comment, which tools that rewrite a lock may drop.
const HEADER = "# yarn lockfile v1\n";

const PATH = /^(?:file:|link:|(?=\.{1,2}\/))(.*)/;

function sourceOf(pattern: string, entry: Fields): Source {
  const resolved = optionalTextOf(entry.resolved, `\`resolved\` of ${pattern}`);
  if (resolved === undefined) {
    const folder = PATH.exec(splitName(pattern)[1])?.[1];
    return folder === undefined ? { kind: "tarball" } : { kind: "copy", folder: joinPaths("", folder) };
  }
  const [address = "", hash = ""] = resolved.split("#");
  if (isGitAddress(address)) return gitSource(address, hash);

  const sha1 = /^[\da-f]{40}$/.test(hash) ? `sha1-${Buffer.from(hash, "hex").toString("base64")}` : undefined;
  const integrity = optionalTextOf(entry.integrity, `the integrity of ${pattern}`) || sha1;
  const path = PATH.exec(address)?.[1];

  // For a tarball in the repository, Yarn sometimes writes a hash that is not the file's.
  if (path !== undefined) return { kind: "tarball", resolved: `file:${joinPaths("", path)}` };
  if (/^https?:/.test(address)) return { kind: "tarball", resolved: address, integrity };
  // An offline mirror leaves only the file's name.
  return address.includes("/") ? unusable(resolved) : { kind: "tarball", integrity };
}

function packageOf(pattern: string, entry: Fields): Package {
  const [alias, range] = splitName(pattern);
  const name = range.startsWith("npm:") ? splitName(range.slice("npm:".length))[0] : alias;
  const version = textOf(entry.version, `the version of ${pattern}`);
  const source = sourceOf(pattern, entry);
  const id = `${name}@${version} ${source.kind === "tarball" ? (source.integrity ?? source.resolved) : pattern}`;
  return { id, name, version, source, dependencies: new Map() };
}

/** The ways in which the lock may spell a range. It has paths from its own folder. */
function spellings(range: string, base: string): string[] {
  const path = PATH.exec(range)?.[1];
  if (path === undefined) return [range];
  const fromLock = joinPaths(base, path);
  return [`file:${fromLock}`, `file:./${fromLock}`, `./${fromLock}`, fromLock, range];
}

function readManifests(lock: LockFile): [Manifest, ...Manifest[]] {
  const root = readManifest(lock, "");
  if (!root) {
    const [file, shown] = [lock.project.shown("package.json"), lock.project.shown(lock.name)];
    throw new LockError(`${file} does not exist, and ${shown} cannot be read without it. Restore it.`);
  }
  const patterns = [settingAt(root.fields, "workspaces", "packages") ?? root.fields.workspaces].flat();
  const folders = workspaceFolders(
    lock.project,
    patterns.filter((pattern) => typeof pattern === "string"),
  );
  const manifests = folders.flatMap((folder) => readManifest(lock, folder) ?? []);
  // Yarn passes over a workspace that has no name or no version.
  return [root, ...manifests.filter(({ name, fields }) => name !== "" && typeof fields.version === "string")];
}

function nohoistMatcher([root, ...others]: readonly Manifest[]): (path: readonly string[]) => boolean {
  const patternsOf = ({ fields }: Manifest): string[] =>
    [settingAt(fields, "workspaces", "nohoist")].flat().filter((pattern) => typeof pattern === "string");
  const own = others.flatMap((manifest) => patternsOf(manifest).map((pattern) => `${manifest.name}/${pattern}`));
  const patterns = [...patternsOf(root!), ...own];
  if (patterns.length === 0) return () => false;
  const fits = picomatch(patterns);
  return (path) => fits(path.join("/"));
}

export function readClassicLock(lock: LockFile): Tree {
  const content = parseLock(lock, (text) => parseSyml(HEADER + text));
  const manifests = readManifests(lock);
  const workspaces = manifests.map(({ folder, name, developmentOnly }) => linkedFolder(folder, name, developmentOnly));
  const named = new Map(manifests.slice(1).map(({ name }, index) => [name, index + 1]));
  const packages = new Map<string, Package>(workspaces.map((workspace) => [workspace.id, workspace]));
  const ranges = new Map<Package, ReadonlyMap<string, string>>();

  // Yarn adds a resolution's range to the entry of each range that it replaces, but for a few kinds, such as paths.
  const resolutions = [...textMapOf(manifests[0].fields.resolutions, "`resolutions` in package.json")];
  const forcedRanges = (name: string): string[] =>
    resolutions.flatMap(([path, range]) => (`/${path}`.endsWith(`/${name}`) ? range : []));

  const once = (found: Package, wanted?: () => ReadonlyMap<string, string>): Package => {
    if (!packages.has(found.id)) {
      packages.set(found.id, found);
      if (wanted) ranges.set(found, wanted());
    }
    return packages.get(found.id)!;
  };
  const find = (name: string, range: string, base: string): Package | undefined => {
    if (range.startsWith("link:")) return once(linkedFolder(joinPaths(base, range.slice("link:".length))));
    const index = named.get(name);
    const version = index === undefined ? "" : String(manifests[index]!.fields.version);
    if (semver.satisfies(version, range, { loose: true })) return workspaces[index!];

    const pattern = spellings(range, base)
      .map((spelling) => `${name}@${spelling}`)
      .find((key) => Object.hasOwn(content, key));
    if (pattern === undefined) return undefined;
    const entry = fieldsOf(content[pattern], pattern);
    const listed = (field: string): Map<string, string> => textMapOf(entry[field], `\`${field}\` of ${pattern}`);
    return once(
      packageOf(pattern, entry),
      () => new Map([...listed("dependencies"), ...listed("optionalDependencies")]),
    );
  };

  for (const [index, manifest] of manifests.entries()) {
    ranges.set(workspaces[index]!, new Map(Array.from(manifest.ranges, ([name, [range]]) => [name, range!])));
  }
  for (const [dependent, wanted] of ranges) {
    const { source } = dependent;
    const base = "folder" in source ? source.folder : "";
    const lacking: string[] = [];
    for (const [name, range] of wanted) {
      const needed = find(name, range, base) ?? forcedRanges(name).flatMap((forced) => find(name, forced, "") ?? [])[0];
      if (needed) dependent.dependencies.set(name, needed);
      else lacking.push(`${name}@${range}`);
    }
    if (lacking.length === 0) continue;
    if (source.kind !== "link") throw new Damage(`it lacks ${lacking[0]}, which ${dependent.name} needs`);
    throw outOfStep(
      lock,
      joinPaths(base, "package.json"),
      lacking.map((pattern) => `the lock lacks ${pattern}`),
    );
  }
  return layOutClassic(workspaces as [Workspace, ...Workspace[]], {
    patternOf: (dependent, name) => `${name}@${ranges.get(dependent)!.get(name)}`,
    staysInWorkspace: nohoistMatcher(manifests),
  });
}
