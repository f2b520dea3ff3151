// A package.json points at what a bundler would write. Nothing is written, so each such path gets the source that fits it.
import { posix } from "node:path";
import { append } from "../basics/collections.ts";
import { starIn } from "../basics/names.ts";
import {
  ancestorsOf,
  declarationPath,
  isDeclaration,
  isInside,
  isJavaScript,
  isJson,
  parentOf,
} from "../basics/paths.ts";
import type { ResolutionOptions } from "../formats/cache.ts";
import { readManifest, shippedIn } from "./manifest.ts";
import { mappedPlaces } from "./mapped.ts";

/** Below the package's folder, where a source's name starts. */
const SOURCE_FOLDERS = ["/src", "/source", "/lib", ""];

/** Folders that stand for a build or a format, and so say nothing of where a source is. */
const BUILD_FOLDER = /^(?:dist|build|out|lib|src|source|types|es\w*|[cm]js|commonjs)$/;

/** At the end of a field, as in `exports["."]["@acme/source"]`. */
const SOURCE_CONDITION = /(?:\.|\["(?!\.))[^.[]*source[^.[]*$/;

const EXTENSION = /(?:\.d)?\.(?:[cm]?[jt]s|[jt]sx)$/;

/** One path in a package.json. It and its subpath may hold a `*`. */
export interface Entry {
  /** As in `exports["."].require.types`. */
  readonly field: string;
  /** What importers write after the package's name, as `exports` has it. */
  readonly subpath: string;
  readonly target: string;
}

/** Conditions nest, but no real manifest's this deep. */
const DEEPEST_CONDITION = 8;

function entriesIn(value: unknown, field: string, subpath: string, depth: number): Entry[] {
  if (typeof value === "string") return [{ field, subpath, target: value }];
  if (typeof value !== "object" || value === null || depth > DEEPEST_CONDITION) return [];
  return Object.entries(value).flatMap(([key, inner]) => {
    const step = /^[a-z]\w*$/i.test(key) ? `.${key}` : `[${Array.isArray(value) ? key : JSON.stringify(key)}]`;
    return entriesIn(inner, field + step, key.startsWith(".") ? key : subpath, depth + 1);
  });
}

/** The module formats other than the usual one that a package.json has a file of: "c", "m" or both. */
export const formatsIn = (manifest: string): string[] =>
  ["c", "m"].filter((format) => new RegExp(`\\.${format}[jt]s"`).test(manifest));

/** The entries that name code. Those that the compiler prefers come first. */
export function entriesOf(manifest: string): Entry[] {
  const fields = readManifest(manifest);
  return ["exports", "types", "typings", "main"]
    .flatMap((field) => entriesIn(fields[field], field, ".", 0))
    .filter(
      ({ field, target }) =>
        EXTENSION.test(target) || target.endsWith("*") || (!field.startsWith("exports") && !posix.extname(target)),
    );
}

/** The names that an entry's source may have, the best first: for `dist/esm/a.js`, `dist/esm/a`, `esm/a` and `a`. */
function namesFor({ subpath, target }: Entry): string[] {
  const parts = posix.normalize(target).replace(EXTENSION, "").split("/");
  const tails = parts.map((_, index) => parts.slice(index).join("/"));
  if (subpath === ".") return [...tails, "index"];

  // The package's own index is no subpath's, and its `a.ts` is not that of "./other/a".
  const own = subpath.slice("./".length);
  const folders = own
    .split("/")
    .slice(0, -1)
    .filter((part) => parts.includes(part) && !BUILD_FOLDER.test(part));
  const isOfSubpath = (name: string): boolean =>
    name !== "index" && folders.every((part) => name.split("/").includes(part));
  const names = [...tails, own].filter(isOfSubpath);
  return [...names, ...names.map((name) => `${name}/index`)];
}

/** By what the entry's `*` stands for, the sources that have the best name. */
function fitting(
  names: readonly string[],
  named: ReadonlyMap<string, readonly string[]>,
): Map<string, readonly string[]> {
  const fits = new Map<string, readonly string[]>();
  for (const pattern of names) {
    for (const name of pattern.includes("*") ? named.keys() : [pattern]) {
      const star = starIn(pattern, name);
      if (star !== undefined && named.has(name)) fits.set(star, named.get(name)!);
    }
    if (fits.size > 0) break;
  }
  return fits;
}

/** Where an entry's types stand if nothing declares any: there an import by name finds them, and one by path does not. */
const lent = (path: string): string => path.replace(EXTENSION, ".by-name$&");

const isLent = (path: string): boolean => path.includes(".by-name.d.");

/** Points the entries of the package.json files among `files` at the types that are lent to them. */
export function followLent(files: Map<string, string>, links: ReadonlyMap<string, string>): void {
  const places = [...files.keys(), ...links.keys()].filter(isLent);
  const manifests = places.flatMap((place) => Array.from(ancestorsOf(place), (folder) => `${folder}/package.json`));
  for (const path of new Set(manifests.filter((manifest) => files.has(manifest)))) {
    for (const { target } of entriesOf(files.get(path)!)) {
      const pattern = declarationPath(posix.join(parentOf(path), lent(target)));
      if (places.some((place) => starIn(pattern, place) !== undefined))
        files.set(
          path,
          files.get(path)!.replaceAll(JSON.stringify(target), () => JSON.stringify(lent(target))),
        );
    }
  }
}

/** A pattern that ends in `*` leaves the extension to the importer. It has types if the package declares any. */
function withExtensions(entry: Entry, manifest: string): Entry[] {
  if (!entry.target.endsWith("*")) return [entry];
  const formats = /"typ(?:es|ings)"/.test(manifest) ? ["", ...formatsIn(manifest)] : [];
  return formats.map((format) => ({ ...entry, target: `${entry.target}.d.${format}ts` }));
}

export interface Built {
  /** Where the compiler is to find the declarations. */
  readonly place: string;
  readonly source: string;
  /** The JavaScript that a bundler writes, if nothing declares types for it. */
  readonly untyped?: string;
}

/** For what each entry names, the one source that fits. `isDeclared` says that all built files have declarations. */
export function entrySources(
  manifestPath: string,
  manifest: string,
  files: readonly string[],
  isDeclared: boolean,
  resolution: ResolutionOptions,
): Built[] {
  const folder = parentOf(manifestPath);
  const entries = entriesOf(manifest).flatMap((entry) => withExtensions(entry, manifest));
  const code = entries.length === 0 ? [] : files.filter((file) => !isJson(file) && isInside(file, folder));
  const [named, present] = [new Map<string, string[]>(), new Map<string, string[]>()];
  for (const file of code) {
    const root = SOURCE_FOLDERS.map((inner) => folder + inner).find((candidate) => isInside(file, candidate))!;
    append(named, file.slice(root.length + 1).replace(EXTENSION, ""), file);
    append(present, file.replace(EXTENSION, ""), file);
  }
  const exists = (stem: string): boolean =>
    stem.includes("*")
      ? [...present.keys()].some((other) => starIn(stem, other))
      : present.has(stem) || present.has(`${stem}/index`);

  // For importers that know no `exports`, a build writes a folder for each subpath. `files` then ships those.
  const shipped = shippedIn(manifest).filter((name) => !BUILD_FOLDER.test(String(name)));
  const targets = new Set(entries.map(({ target }) => posix.join(folder, target)));
  const typed = new Set(entries.flatMap(({ subpath, target }) => (isJavaScript(target) ? [] : subpath)));

  // The repository may say itself where an entry's source is: by a condition such as "source", or by `paths`.
  const { name } = readManifest(manifest);
  const sourcesOf = (entry: Entry): Map<string, readonly string[]> => {
    const conditions = entries.filter(
      ({ subpath, field }) => subpath === entry.subpath && SOURCE_CONDITION.test(field),
    );
    const stated = [
      ...conditions.map(({ target }) => posix.join(folder, target)),
      ...mappedPlaces(resolution, String(name) + entry.subpath.slice(1)),
    ].map((path) => path.replace(EXTENSION, ""));
    const fits = fitting(
      stated.flatMap((stem) => [stem, `${stem}/index`]),
      present,
    );
    return fits.size > 0 ? fits : fitting(namesFor(entry), named);
  };

  const built = (entry: Entry): Built[] => {
    const written = posix.join(folder, entry.target).replace(/\/$/, "");
    const stem = written.replace(EXTENSION, "");
    if (exists(stem) || !isInside(written, folder)) return [];
    return [...sourcesOf(entry)].flatMap(([star, fits]): Built[] => {
      // A file that is shipped as it is, such as `a.d.ts` beside `src/a.ts`, mostly passes on what is built.
      const [source = "", other] = fits.length > 1 ? fits.filter((file) => !targets.has(file)) : fits;
      const path = written.replaceAll("*", () => star);
      if (source === "" || other !== undefined) return [];
      if (!isDeclared && !typed.has(entry.subpath))
        return [{ place: declarationPath(lent(path)), source, untyped: path }];
      return [
        { place: written === stem ? `${path}.d.ts` : isDeclaration(path) ? path : declarationPath(path), source },
      ];
    });
  };
  return entries.flatMap((entry) => {
    const found = built(entry);
    const shim = posix.join(folder, entry.subpath);
    const hasShim = shipped.includes(entry.subpath.split("/")[1]) && !shim.includes("*") && !exists(shim);
    return [...found, ...(hasShim ? found.map(({ source }) => ({ place: `${shim}/index.d.ts`, source })) : [])];
  });
}
