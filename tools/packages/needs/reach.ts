// Finds what an import of a package can lead to outside it, under any tsconfig. When in doubt, it says more.
import { append, closure } from "../../checker/basics/collections.ts";
import { IMPORTS_FIELD, moduleOf, type Outline, stemOf, VERSIONS_FIELD } from "./outline.ts";

export const ANY_FILE = "./*";

const leavesPackage = (path: string): boolean => /^\.\/\.\.(?:\/|$)|\/node_modules\//.test(path);

/** The paths that `exports` sends a subpath to. Every pattern that fits counts, not just the closest. */
function exported({ exports }: Outline, subpath: string): string[] {
  return exports.flatMap(([key, targets]) => {
    const [before = "", after] = (key.endsWith("/") ? `${key}*` : key).split("*");
    if (after === undefined) return key === subpath ? targets : [];
    if (!subpath.startsWith(before) || !subpath.endsWith(after)) return [];
    const middle = subpath.slice(before.length, subpath.length - after.length);
    return targets.map((target) => target.replaceAll(/\*|(?<=\/)$/g, () => middle));
  });
}

export class Reach {
  readonly #outline: Outline;
  readonly #typed: ReadonlySet<string>;
  /** By the stem of a path, those that it may resolve to. */
  readonly #resolved = new Map<string, string[]>();

  constructor(outline: Outline) {
    this.#outline = outline;
    this.#typed = new Set(outline.typed);
    for (const stem of Object.keys(outline.stems)) {
      // `a` may mean `a.json`, `a.native` under `moduleSuffixes`, or a file in the folder `a`.
      const names = [stem, ...Array.from(stem.matchAll(/[._-](?!.*\/)/g), ({ index }) => stem.slice(0, index))];
      const folders = names.flatMap(
        (name) => /^(.*)\/(?:index|package\.json|tsconfig\.json)$/s.exec(`./${name}`)?.[1] ?? [],
      );
      for (const key of [...names, ...folders.map(stemOf)]) append(this.#resolved, key, stem);
    }
  }

  /** Whether an import of the subpath may get types here. */
  mayType(subpath: string): boolean {
    return this.#typed.size > 0 || subpath.endsWith(".json") || this.from(ANY_FILE).length > 0;
  }

  /** Whether it does under every condition. Otherwise the compiler may go on to a copy further up. */
  types(subpath: string): boolean {
    if (subpath.includes("*")) return this.#typed.size > 0;
    const isTyped = (path: string): boolean =>
      !path.endsWith(".json") && [path, `${path}/index`].some((each) => this.#typed.has(moduleOf(each)));
    if (this.#outline.exports.every(([, targets]) => targets.length === 0)) {
      return [subpath, ...(this.#outline.stems[stemOf(`${subpath}/package.json`)] ?? [])].some(isTyped);
    }
    const targets = exported(this.#outline, subpath);
    return targets.length > 0 && targets.every(isTyped);
  }

  /** From an import of a subpath, such as `.` or `./a`. One with a `*`, or that finds no file, may mean any file. */
  from(subpath: string): string[] {
    const paths = [subpath, ...exported(this.#outline, subpath)];
    const isClear = !subpath.includes("*") && paths.some((path) => this.#stemsOf(path).length > 0);
    return this.#fromPaths(isClear ? paths : [ANY_FILE]);
  }

  /** From the files that the package names as its entry points, which leaves out such as its templates and tests. */
  fromEntries(): string[] {
    const targets = this.#outline.exports.flatMap(([, each]) => each);
    return this.#fromPaths([".", ...targets.filter((target) => !/^(?:\.\/)?\*/.test(target))]);
  }

  #stemsOf(path: string): string[] {
    const stem = stemOf(path);
    const star = stem.indexOf("*");
    if (star < 0) return this.#resolved.get(stem) ?? [];
    return Object.keys(this.#outline.stems).filter((each) => each.startsWith(stem.slice(0, star)));
  }

  #fromPaths(paths: readonly string[]): string[] {
    const namedBy = (stem: string): readonly string[] => this.#outline.stems[stem] ?? [];
    const stems = closure([VERSIONS_FIELD, ...paths.flatMap((path) => this.#stemsOf(path))], (stem) =>
      namedBy(stem).flatMap((each) =>
        each.startsWith("./") ? this.#stemsOf(each) : each.startsWith("#") ? IMPORTS_FIELD : [],
      ),
    );
    const named = new Set([...stems].flatMap(namedBy));
    return [...named].filter((each) => (each.startsWith("./") ? leavesPackage(each) : !each.startsWith("#")));
  }
}
