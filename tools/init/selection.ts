// Patterns that mean what they do in a tsconfig. rules/private/ts_glob.bzl must select the same files.
import { escapeForPattern, isJavaScript, isTypeScript, memoized } from "../checker/index.ts";

/** The arguments of a ts_glob. */
export interface Selection {
  readonly include: readonly string[];
  readonly exclude: readonly string[];
  /** Their files are excluded too. */
  readonly without?: readonly Selection[];
  readonly only?: readonly string[];
  readonly javascript: boolean;
}

const PREFERRED: Readonly<Record<string, readonly string[]>> = {
  ".cjs": [".cts", ".d.cts"],
  ".d.cts": [".cts"],
  ".d.mts": [".mts"],
  ".d.ts": [".ts", ".tsx"],
  ".js": [".ts", ".tsx"],
  ".jsx": [".ts", ".tsx", ".js"],
  ".mjs": [".mts", ".d.mts"],
  ".tsx": [".ts"],
};

const hasWildcard = (pattern: string): boolean => /[*?]/.test(pattern);
const isPassedOver = (name: string): boolean => /^(?:\.|(?:bower_components|jspm_packages|node_modules)$)/.test(name);
const nameSource = (name: string): string =>
  name.replace(/\*+|[^]/g, (sign) => (sign.startsWith("*") ? "[^/]*" : sign === "?" ? "[^/]" : escapeForPattern(sign)));

/** Matches a path with a slash at its end, and all below it unless `end` is "$". */
function expression(pattern: string, end: string): RegExp {
  const names = pattern.split("/").map((name) => (name === "**" ? "(?:[^/]+/)*" : `${nameSource(name)}/`));
  return new RegExp(`^${names.join("")}${end}`);
}

/** An `include` pattern, with what a folder stands for spelled out. */
export const spelledOut = (pattern: string): string => (/[.*?][^/]*$/.test(pattern) ? pattern : `${pattern}/**/*`);

const includer = memoized((written: string): ((path: string) => boolean) => {
  const names = spelledOut(written).split("/");
  const whole = expression(spelledOut(written), "$");
  const allowsHidden = names.some((name) => name.startsWith(".") && hasWildcard(name));
  const isReached = (name: string): boolean =>
    !isPassedOver(name) || names.includes(name) || (allowsHidden && name.startsWith("."));
  return (path) =>
    whole.test(`${path}/`) &&
    path.split("/").every(isReached) &&
    (!path.endsWith(".min.js") || names.at(-1)!.includes(".min."));
});

const excluder = memoized((pattern: string) => expression(pattern, ""));

export function excludes(pattern: string, path: string): boolean {
  return hasWildcard(pattern) ? excluder(pattern).test(`${path}/`) : `${path}/`.startsWith(`${pattern}/`);
}

/** Whatever the file's extension. */
export function covers({ include, exclude }: Pick<Selection, "exclude" | "include">, path: string): boolean {
  return include.some((pattern) => includer(pattern)(path)) && !exclude.some((pattern) => excludes(pattern, path));
}

export function select(selection: Selection, paths: readonly string[]): Set<string> {
  const { without = [], only, javascript } = selection;
  const taken = new Set(without.flatMap((other) => [...select(other, paths)]));
  const isCode = (path: string): boolean => isTypeScript(path) || (javascript && isJavaScript(path));
  const files = new Set(paths.filter((path) => isCode(path) && covers(selection, path) && !taken.has(path)));
  const isShadowed = (path: string): boolean =>
    Object.entries(PREFERRED).some(
      ([end, others]) => path.endsWith(end) && others.some((other) => files.has(path.slice(0, -end.length) + other)),
    );
  return new Set(
    [...files].filter((path) => (only?.some((pattern) => excludes(pattern, path)) ?? true) && !isShadowed(path)),
  );
}

/** What an absolute pattern says of the inside of a folder, from that folder. */
export function fromFolder(pattern: string, folder: string): string[] {
  const rest = ([first, ...names]: readonly string[], folders: readonly string[]): string[] => {
    if (first === undefined) return ["**/*"];
    if (folders.length === 0) return [[first, ...names].join("/").replace(/(?<=^|\/)\*\*$/, "**/*")];
    if (first === "**") return [...rest([first, ...names], folders.slice(1)), ...rest(names, folders)];
    return excludes(first, folders[0]!) ? rest(names, folders.slice(1)) : [];
  };
  return [...new Set(rest(pattern.split("/").slice(1), folder.split("/").slice(1)))];
}

/** The names of a pattern before its first wildcard. */
export const fixedPart = (pattern: string): string => pattern.replace(/\/?[^/]*[*?].*/s, "");

/** False where two patterns can have no file in common. */
export function mayMeet(a: string, b: string): boolean {
  const [ours, theirs] = [a, b].map((pattern) => pattern.split("/")) as [string[], string[]];
  for (const [index, one] of ours.entries()) {
    const other = theirs[index];
    if (other === undefined || one === "**" || other === "**") break;
    if (!(hasWildcard(one) && hasWildcard(other)) && !excludes(one, other) && !excludes(other, one)) return false;
  }
  return true;
}
