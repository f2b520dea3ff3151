import type { Request } from "../request/request.ts";
import { type Cache, readCache } from "./cache.ts";
import { decode } from "./decode.ts";
import { shortLabel, sortedSet } from "./names.ts";
import { type Link, type Package, readPackages } from "./packages.ts";
import { isReadable, openablePath, virtualPath } from "./paths.ts";

const MOST_SOURCE_MEGABYTES = 64;

export interface Source {
  readonly path: string;
  /** Opens from the workspace root. */
  readonly shownPath: string;
  readonly text: string;
}

export interface Dep {
  readonly label: string;
  /** The ids of caches, and the folders of npm packages, that it lets the target import from. */
  readonly provides: readonly string[];
}

export interface CacheInput {
  readonly id: string;
  readonly execPath: string;
  read(): Cache;
}

/** One target, with all that it was given. */
export interface Unit {
  readonly label: string;
  readonly sources: ReadonlyMap<string, Source>;
  readonly assets: readonly string[];
  readonly manifest: Source | undefined;
  readonly tsconfig: string | undefined;
  readonly configFiles: readonly Source[];
  /** Flags for `tsc`, which win over the tsconfig. */
  readonly compilerArgs: readonly string[];
  /** For a rule that compiles: dependents import what is below `from` as if it were below `to`. */
  readonly output: { readonly from: string; readonly to: string } | undefined;
  readonly deps: readonly Dep[];
  /** All that `deps` provide, and what the rule or the tsconfig implies. */
  readonly direct: ReadonlySet<string>;
  readonly caches: ReadonlyMap<string, CacheInput>;
  readonly packages: ReadonlyMap<string, Package>;
  readonly links: readonly Link[];
}

export function readSource({ files }: Request, execPath: string): Source {
  const text = decode(files.bytes(execPath, MOST_SOURCE_MEGABYTES));
  return { path: virtualPath(execPath), shownPath: openablePath(execPath), text };
}

export function cacheInput({ files }: Request, execPath: string): CacheInput {
  let cache: Cache | undefined;
  return { id: virtualPath(execPath), execPath, read: () => (cache ??= files.parsed(execPath, readCache)) };
}

function readSources(request: Request, execPaths: readonly string[]): Map<string, Source> {
  // Of a source and its copy in the output tree, the source is the one to show.
  const byPath = new Map<string, string>();
  for (const execPath of execPaths) {
    const path = virtualPath(execPath);
    if (!byPath.has(path) || !execPath.startsWith("bazel-out/")) byPath.set(path, execPath);
  }
  return new Map(sortedSet(byPath.keys()).map((path) => [path, readSource(request, byPath.get(path)!)]));
}

export function readUnit(request: Request): Unit {
  const { flags } = request;
  const paths = (joined: string): string[] => joined.split("\t").filter(Boolean).map(virtualPath);
  const deps = flags.pairs("dep", "dep-provides").map(([label, provides]) => ({
    label: shortLabel(label),
    provides: paths(provides),
  }));
  const srcs = flags.all("src");
  const [manifest, tsconfig, outDir] = ["package-json", "tsconfig", "out-dir"].map((name) => flags.optional(name));
  const caches = sortedSet(flags.all("cache")).map((path) => cacheInput(request, path));
  return {
    label: shortLabel(flags.one("label")),
    sources: readSources(request, srcs.filter(isReadable)),
    assets: sortedSet(srcs.filter((src) => !isReadable(src)).map(virtualPath)),
    manifest: manifest === undefined ? undefined : readSource(request, manifest),
    tsconfig: tsconfig === undefined ? undefined : virtualPath(tsconfig),
    configFiles: [...readSources(request, flags.all("config-file")).values()],
    compilerArgs: flags.all("compiler-arg"),
    output: outDir === undefined ? undefined : { from: virtualPath(flags.one("root-dir")), to: virtualPath(outDir) },
    deps,
    direct: new Set([...deps.flatMap((dep) => dep.provides), ...flags.all("implied").flatMap(paths)]),
    caches: new Map(caches.map((cache) => [cache.id, cache])),
    ...readPackages(request),
  };
}
