// Which declarations are built on a name that fails. It follows the uses in caches, by names, and so errs towards too much.
import { append, closure, memoized } from "../basics/collections.ts";
import { matchesModulePattern } from "../basics/names.ts";
import { isJavaScript, typeScriptPath } from "../basics/paths.ts";
import {
  ALIAS,
  GLOBAL,
  INSPECTED,
  isModuleName,
  MEMBER,
  namesInPath,
  NO_DECLARATION,
  pathOf,
  STAR,
  WHOLE,
} from "../formats/uses.ts";
import { filesOfModule, proven, usesOf } from "./failures.ts";
import { type FileFailure, type LoadedProgram, mayAddToScope } from "./loaded.ts";

/** Namespaces may contain themselves. Below this depth, members are no longer told apart. */
const DEEPEST_MEMBER = 4;

/** A file, a key in its uses and the members after that, as one path. Without a key it is the whole module. */
export type Place = string;

const isShared = (key: string): boolean => key.startsWith(GLOBAL) || key.startsWith(MEMBER);

export class Reach {
  readonly #loaded: LoadedProgram;
  readonly #failures = new Map<Place, FileFailure[]>();
  readonly #explored = new Set<Place>();
  readonly #users = new Map<Place, Place[]>();
  readonly #found: [Place, FileFailure][] = [];
  /** By global or member, the places in first-party files that declare it. */
  readonly shared = new Map<string, Place[]>();

  constructor(loaded: LoadedProgram, failures: readonly FileFailure[]) {
    const { program, tree, packages } = loaded;
    this.#loaded = loaded;

    // What `export *` of a missing module lacks, each importer is told by the compiler.
    for (const failure of failures)
      for (const holder of failure.holders.filter((key) => key !== STAR))
        append(this.#failures, pathOf(failure.file, holder), failure);
    const inNpm = new Set(failures.flatMap(({ file }) => packages.packageOf(file) ?? []));
    this.#mayFail = memoized((file) => {
      const installed = packages.packageOf(file);
      return installed
        ? inNpm.size > 0 && [...packages.reachOf(installed)].some((other) => inNpm.has(other))
        : tree.files.has(file);
    });

    const declaring = [...program.files].filter(
      (file) =>
        (tree.files.has(file) && mayAddToScope(loaded, file)) ||
        (inNpm.has(packages.packageOf(file)!) && failures.some((one) => one.file === file)),
    );
    for (const file of declaring)
      for (const key of this.#usesOf(file).keys()) if (isShared(key)) append(this.shared, key, pathOf(file, key));

    // To name `Window` is not to use what a file adds to it.
    const globals = [...this.shared.keys()].filter((key) => key.startsWith(GLOBAL));
    program.declarersOf(globals.map((key) => key.slice(GLOBAL.length))).forEach((files, index) => {
      if (files.some((file) => !declaring.includes(file))) this.shared.delete(globals[index]!);
    });
  }

  readonly #mayFail: (file: string) => boolean;

  readonly #usesOf = memoized(
    (file: string) => new Map(usesOf(this.#loaded, file).map(([key, ...uses]) => [key!, uses])),
  );

  /** Where a name and its members lead in the files of a module. */
  inModule(files: readonly string[], name: string, path: readonly string[]): Place[] {
    const { mounts } = this.#loaded;
    return files.filter(this.#mayFail).flatMap((written) => {
      const file = mounts.files.get(written)?.file.standsFor ?? this.#declarationsOf(written);
      const blocks = [...this.#usesOf(file).keys()].filter(isModuleName);
      if (blocks.length > 0)
        return blocks.filter((block) => matchesModulePattern(block, name)).map((block) => pathOf(file, block));
      if (path.length === 0) return file;
      const members = path.slice(0, DEEPEST_MEMBER);
      return [
        pathOf(file, ...members),
        pathOf(file, WHOLE),
        ...(path[0] === "default" ? [] : [pathOf(file, STAR, ...members)]),
      ];
    });
  }

  /** The declarations of JavaScript stand beside it. */
  #declarationsOf(file: string): string {
    return isJavaScript(file) && this.#loaded.program.files.has(typeScriptPath(file)) ? typeScriptPath(file) : file;
  }

  #next(place: Place): Place[] {
    const [file = "", key, ...members] = namesInPath(place);
    const uses = this.#usesOf(file);
    if (key === undefined)
      return [...uses.keys()].flatMap((one) => (isShared(one) || one === NO_DECLARATION ? [] : pathOf(file, one)));
    for (const failure of this.#failures.get(pathOf(file, key)) ?? []) this.#found.push([place, failure]);
    return (uses.get(key) ?? []).flatMap((use) => {
      if (use.startsWith(INSPECTED)) return [];
      if (isShared(use)) return this.shared.get(use) ?? [];
      const [first = "", ...path] = [...namesInPath(use), ...(use.startsWith(ALIAS) ? members : [])];
      if (isModuleName(first)) return this.inModule(filesOfModule(this.#loaded, file, first), first, path);

      // Only an import has members that lead to different places.
      const isAlias = uses.get(first)?.some((one) => one.startsWith(ALIAS));
      return pathOf(file, first, ...(isAlias ? path.slice(0, DEEPEST_MEMBER) : []));
    });
  }

  /** For each of some places, and those that they lead to, the failures that it is built on. */
  failuresBehind(starts: readonly Place[]): Map<Place, FileFailure[]> {
    const pending = [...starts];
    for (const place of pending) {
      if (this.#explored.has(place)) continue;
      this.#explored.add(place);
      for (const next of this.#next(place)) {
        append(this.#users, next, place);
        pending.push(next);
      }
    }
    const origins = new Map<FileFailure, Place[]>();
    for (const [place, failure] of this.#found) append(origins, failure, place);
    const behind = new Map<Place, FileFailure[]>();
    for (const [failure, places] of origins)
      for (const place of closure(places, (one) => this.#users.get(one) ?? [])) append(behind, place, failure);
    return behind;
  }
}

/** The sources with a declaration that is built on a failure, each with its causes. */
export function spoiledSources(loaded: LoadedProgram, failures: readonly FileFailure[]): Map<string, FileFailure[]> {
  if (failures.length === 0) return new Map();
  const placesIn = (source: string): Place[] =>
    usesOf(loaded, source).flatMap(([key]) => (key === NO_DECLARATION ? [] : pathOf(source, key!)));
  const behind = new Reach(loaded, failures).failuresBehind(loaded.sources.flatMap(placesIn));
  const real = new Set(proven(loaded, [...new Set([...behind.values()].flat())]));
  const causesOf = (source: string): FileFailure[] =>
    placesIn(source)
      .flatMap((place) => behind.get(place) ?? [])
      .filter((failure) => real.has(failure));
  return new Map(
    loaded.sources.map((source) => [source, causesOf(source)] as const).filter(([, causes]) => causes.length > 0),
  );
}
