// Finds few and general patterns that select exactly a target's files, so that new files beside them are taken too.
import { posix } from "node:path";
import { matchesModulePattern, sortedSet } from "../checker/index.ts";
import { groupBy } from "../commands/collections.ts";
import { testFolderOf, testSuffixOf } from "./roles.ts";
import type { Files } from "./starlark.ts";

/** The files of one Bazel package, by their paths in it. */
export interface Contents {
  readonly files: readonly string[];
  /** Folders that no pattern may enter: what a build writes, whether or not it has yet. */
  readonly outputs: readonly string[];
  /** Whether `**` may start in a folder, which is "" or ends with a slash. */
  mayRecurse(folder: string): boolean;
}

interface Cover {
  readonly include: readonly string[];
  readonly exclude: readonly string[];
  readonly listed: readonly string[];
}

/** A package's own folder fills up with caches and outputs, so `**` starts there only where it saves this many lines. */
const COST_OF_TOP = 2;

/** Bazel has no escape for a wildcard, and drops parentheses from a pattern. */
const isSpelledPlainly = (path: string): boolean => !/[*?()]/.test(path);

const costOf = ({ include, exclude, listed }: Cover): number => include.length + exclude.length + listed.length;

function joined(covers: readonly Cover[]): Cover {
  const all = (key: keyof Cover): string[] => covers.flatMap((cover) => cover[key]);
  return { include: all("include"), exclude: all("exclude"), listed: all("listed") };
}

function matchesSegments([pattern, ...patterns]: readonly string[], names: readonly string[]): boolean {
  const [name, ...rest] = names;
  if (pattern === undefined || name === undefined) return pattern === name;
  if (pattern === "**")
    return patterns.length === 0 || names.some((_, skipped) => matchesSegments(patterns, names.slice(skipped)));

  // In Bazel, `*.ts` does not match a hidden file.
  if (name.startsWith(".") && pattern.startsWith("*")) return false;
  return matchesModulePattern(pattern, name) && matchesSegments(patterns, rest);
}

/** For patterns with at most one `*` in a segment. */
export const matches = (pattern: string, path: string): boolean => matchesSegments(pattern.split("/"), path.split("/"));

/** The end of the pattern that says why a file is a test, if it is one. */
function testShapeOf(path: string): string | undefined {
  const [folder, suffix] = [testFolderOf(path), testSuffixOf(path)];
  return folder ? `${folder}/**/*${posix.extname(path)}` : suffix && `*${suffix}`;
}

class Globber {
  readonly #contents: Contents;
  readonly #costOfTop: number;
  /** Every folder that has a wanted file, at any depth. */
  readonly #wantedFolders = new Set<string>();

  constructor(contents: Contents, wanted: readonly string[], costOfTop: number) {
    this.#contents = contents;
    this.#costOfTop = costOfTop;
    for (const path of wanted) for (const folder of foldersOf(path)) this.#wantedFolders.add(folder);
  }

  /** `wanted` and `strays` are below `folder`, and match `shape` at some depth. */
  cover(folder: string, shape: string, wanted: readonly string[], strays: readonly string[]): Cover {
    const isDirect = (path: string): boolean => matches(shape, path.slice(folder.length));
    const childOf = (path: string): string =>
      isDirect(path) ? "" : path.slice(0, path.indexOf("/", folder.length) + 1);
    const straysByChild = groupBy(strays, childOf);
    const parts = Array.from(groupBy(wanted, childOf), ([child, files]): Cover => {
      const others = straysByChild.get(child) ?? [];
      const listing = { include: [], exclude: [], listed: files };
      if (!isSpelledPlainly(child)) return listing;
      if (child !== "") return this.cover(child, shape, files, others);
      const pattern = this.#pattern(folder + shape, folder, others);
      return costOf(pattern) <= files.length ? pattern : listing;
    });
    const apart = joined(parts);
    if (!this.#contents.mayRecurse(folder)) return apart;

    const whole = this.#pattern(`${folder}**/${shape}`, folder, strays);
    const isDeeper = wanted.some((path) => !isDirect(path));
    if (folder === "")
      return costOf(whole) + this.#costOfTop <= costOf(apart) && apart.include.length + apart.listed.length > 1
        ? whole
        : apart;
    return costOf(whole) <= costOf(apart) && (isDeeper || !shape.includes("/")) ? whole : apart;
  }

  #pattern(include: string, folder: string, strays: readonly string[]): Cover {
    const exclusionOf = (path: string): string => {
      const unwanted = foldersOf(path).find((above) => above.length > folder.length && !this.#wantedFolders.has(above));
      return unwanted && isSpelledPlainly(unwanted) ? `${unwanted}**` : path;
    };
    const outputs = include.startsWith("**")
      ? this.#contents.outputs.filter((output) => !this.#wantedFolders.has(`${output}/`))
      : [];
    return {
      include: [include],
      exclude: sortedSet([...strays.map(exclusionOf), ...outputs.map((output) => `${output}/**`)]),
      listed: [],
    };
  }
}

const foldersOf = (path: string): string[] => Array.from(path.matchAll(/\//g), ({ index }) => path.slice(0, index + 1));

/** Whether `general` matches all that `special` does. */
function covers(general: string, special: string): boolean {
  const examples = ["", "any/depth/"].map((folders) => special.replaceAll("**/", folders).replaceAll("*", "any"));
  return general !== special && examples.every((path) => matches(general, path));
}

export function globFor(contents: Contents, wanted: readonly string[], isTests: boolean): Files {
  const isWanted = new Set(wanted);
  const unwanted = contents.files.filter((path) => !isWanted.has(path));

  // Tests are left out by their convention, wherever that takes no wanted file along.
  const conventionOf = (path: string): string | undefined =>
    testShapeOf(path)
      ?.replace(/\/\*\.\w+$/, "")
      .replace(/^/, "**/");
  const conventions = sortedSet(unwanted.flatMap((path) => conventionOf(path) ?? [])).filter(
    (pattern) => !wanted.some((path) => matches(pattern, path)),
  );
  const [tests, strays] = [true, false].map((isTest) =>
    unwanted.filter((path) => conventions.some((pattern) => matches(pattern, path)) === isTest),
  ) as [string[], string[]];

  const shapeOf = (path: string): string => (isTests && testShapeOf(path)) || `*${posix.extname(path)}`;
  const coverWith = (globber: Globber): Cover =>
    joined(
      [...groupBy(wanted, shapeOf)].flatMap(([shape, files]) => {
        const fits = (path: string): boolean => matches(`**/${shape}`, path);
        const rest = { include: [], exclude: [], listed: files.filter((path) => !fits(path)) };
        return [globber.cover("", shape, files.filter(fits), strays.filter(fits)), rest];
      }),
    );

  // Once one pattern starts at the top, its exclusions are paid for.
  const careful = coverWith(new Globber(contents, wanted, COST_OF_TOP));
  const startsAtTop = careful.include.some((pattern) => pattern.startsWith("**"));
  const { include, exclude, listed } = startsAtTop
    ? coverWith(new Globber(contents, wanted, -contents.outputs.length - 1))
    : careful;
  const isIncluded = (path: string): boolean => include.some((pattern) => matches(pattern, path));
  const needed = tests.filter(isIncluded).map((path) => conventions.find((pattern) => matches(pattern, path))!);
  return {
    glob: {
      include: sortedSet(include.filter((pattern) => !include.some((other) => covers(other, pattern)))),
      exclude: sortedSet([...exclude, ...needed]),
    },
    listed: listed.filter((path) => !isIncluded(path)),
  };
}
