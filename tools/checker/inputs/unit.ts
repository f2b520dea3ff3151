import { shortLabel, sortedSet } from "../basics/names.ts";
import { ancestorsOf, isManifest, isReadable, virtualPath } from "../basics/paths.ts";
import { type Cache, readCache, readDeclarations } from "../formats/cache.ts";
import { InputError } from "../request/input-error.ts";
import type { Request } from "../request/request.ts";
import { type Link, type Package, readPackages } from "./packages.ts";
import { type Code, readCode, type Source } from "./source.ts";

export interface Dep {
  readonly label: string;
  /** The ids of caches, and the folders of npm packages, that it lets the target import from. */
  readonly provides: readonly string[];
}

export interface CacheInput {
  readonly id: string;
  readonly execPath: string;
  /** The label to list in deps for it, where that is not its target's. */
  readonly front?: string | undefined;
  read(): Cache;
  /** Absent if the target has the same tsconfig as the cache's. */
  readonly declarations?: { readonly execPath: string; read(): Cache["files"] } | undefined;
  /** Whether `read` has the declarations in place of the sources. */
  readonly isDeclared?: boolean;
}

/** One target, with all that it was given. */
export interface Unit {
  readonly label: string;
  readonly sources: ReadonlyMap<string, Code>;
  readonly assets: readonly string[];
  readonly manifest: Source | undefined;
  /** The package.json files that arrive with the tsconfig or with dependencies. They install nothing. */
  readonly otherManifests: readonly Source[];
  /** Whether JavaScript is only passed on, unless the tsconfig says `checkJs`. */
  readonly carriesJavaScript: boolean;
  readonly tsconfig: string | undefined;
  readonly configFiles: readonly Source[];
  /** Flags for `tsc`, which win over the tsconfig. */
  readonly compilerArgs: readonly string[];
  /** The major version of TypeScript that the aspect says the tsconfig is written for. */
  readonly configVersion: number | undefined;
  /** Whether interfaces keep their doc comments, which plugins may read. */
  readonly keepsDocs: boolean;
  /** For a rule that compiles: dependents import what is below `from` as if it were below `to`. */
  readonly output: { readonly from: string; readonly to: string } | undefined;
  readonly deps: readonly Dep[];
  /** All that `deps` provide, and what the rule or the tsconfig implies. */
  readonly direct: ReadonlySet<string>;
  readonly caches: ReadonlyMap<string, CacheInput>;
  readonly packages: ReadonlyMap<string, Package>;
  readonly links: readonly Link[];
}

export function cacheInput({ files }: Request, execPath: string): CacheInput {
  let cache: Cache | undefined;
  return { id: virtualPath(execPath), execPath, read: () => (cache ??= files.parsed(execPath, readCache)) };
}

function readCaches(request: Request): CacheInput[] {
  const { flags, files } = request;
  const stemOf = (execPath: string): string => execPath.slice(0, execPath.lastIndexOf("."));
  const declared = new Map(flags.all("declarations").map((execPath) => [stemOf(execPath), execPath]));
  const fronts = new Map(
    flags
      .all("front")
      .map((pair) => pair.split("\t"))
      .map(([id, label]) => [virtualPath(id!), shortLabel(label!)]),
  );
  return sortedSet(flags.all("cache")).map((path) => {
    const execPath = declared.get(stemOf(path));
    const declarations =
      execPath === undefined ? undefined : { execPath, read: () => files.parsed(execPath, readDeclarations) };
    return { ...cacheInput(request, path), declarations, front: fronts.get(virtualPath(path)) };
  });
}

/** The target's `package_json`, and those among its sources. */
export function manifestsOf({ manifest, sources }: Unit): Source[] {
  return [...(manifest ? [manifest] : []), ...[...sources.values()].filter(({ path }) => isManifest(path))];
}

function readSources(request: Request, execPaths: readonly string[]): Map<string, Code> {
  // Of a source and its copy in the output tree, the source is the one to show.
  const byPath = new Map<string, string>();
  for (const execPath of execPaths) {
    const path = virtualPath(execPath);
    if (!byPath.has(path) || !execPath.startsWith("bazel-out/")) byPath.set(path, execPath);
  }
  return new Map(sortedSet(byPath.keys()).map((path) => [path, readCode(request, byPath.get(path)!)]));
}

/** A link to a workspace folder provides the targets in it, but for those of another linked folder inside. */
function cachesByLinkedFolder(caches: readonly CacheInput[], links: readonly Link[]): Map<string, string[]> {
  const byFolder = new Map(links.flatMap(({ to, label }) => (label === undefined ? [] : [[to, [] as string[]]])));
  if (byFolder.size === 0) return byFolder;
  for (const { id } of caches) {
    const folder = [...ancestorsOf(id)].find((ancestor) => byFolder.has(ancestor));
    if (folder !== undefined) byFolder.get(folder)!.push(id);
  }
  return byFolder;
}

export function readUnit(request: Request): Unit {
  const { flags } = request;
  if (flags.has("refusal")) throw new InputError(flags.one("refusal"));
  const caches = readCaches(request);
  const { packages, links } = readPackages(request);
  const linked = cachesByLinkedFolder(caches, links);
  const paths = (joined: string): string[] => {
    const ids = joined.split("\t").filter(Boolean).map(virtualPath);
    return ids.flatMap((id) => [id, ...(linked.get(id) ?? [])]);
  };
  const deps = flags.pairs("dep", "dep-provides").map(([label, provides]) => ({
    label: shortLabel(label),
    provides: paths(provides),
  }));
  const srcs = flags.all("src");
  const [manifest, tsconfig, outDir] = ["package-json", "tsconfig", "out-dir"].map((name) => flags.optional(name));
  const configFiles = [...readSources(request, flags.all("config-file")).values()];
  return {
    label: shortLabel(flags.one("label")),
    sources: readSources(request, srcs.filter(isReadable)),
    assets: sortedSet(srcs.filter((src) => !isReadable(src)).map(virtualPath)),
    manifest: manifest === undefined ? undefined : readCode(request, manifest),
    otherManifests: configFiles.filter(({ path }) => isManifest(path)),
    carriesJavaScript: flags.has("carry-javascript"),
    tsconfig: tsconfig === undefined ? undefined : virtualPath(tsconfig),
    configFiles: configFiles.filter(({ path }) => !isManifest(path)),
    compilerArgs: flags.all("compiler-arg"),
    configVersion: flags.has("config-version") ? Number(flags.one("config-version")) : undefined,
    keepsDocs: flags.has("keep-docs"),
    output: outDir === undefined ? undefined : { from: virtualPath(flags.one("root-dir")), to: virtualPath(outDir) },
    deps,
    direct: new Set([...deps.flatMap((dep) => dep.provides), ...flags.all("implied").flatMap(paths)]),
    caches: new Map(caches.map((cache) => [cache.id, cache])),
    packages,
    links,
  };
}
