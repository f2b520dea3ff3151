// Bazel matches a pattern only against targets that exist. A baseline also names those that are gone.
import { posix } from "node:path";

const EVERY_TARGET = new Set(["all", "*", "all-targets"]);

export function splitLabel(label: string): { readonly folder: string; readonly name: string } {
  const [, folder = "", name = posix.basename(folder)] = /^\/\/([^:]*)(?::(.*))?$/s.exec(label) ?? [];
  return { folder, name };
}

function matches(pattern: string, workingPackage: string, label: string): boolean {
  // `@NAME//` is another repository, of which no target is checked.
  const [, root, written = "", name] = /^(@{0,2}\/\/)?([^:]*)(?::(.*))?$/s.exec(pattern)!;
  if (!root && written.startsWith("@")) return false;
  const path = posix.join("/", root ? "" : workingPackage, written).replace(/^\/|\/$/g, "");
  const target = splitLabel(label);
  if (posix.basename(path) === "...") return `${target.folder}/`.startsWith(path.slice(0, -"...".length));
  if (name !== undefined) return target.folder === path && (EVERY_TARGET.has(name) || name === target.name);
  if (target.folder === path && target.name === posix.basename(path)) return true;

  // A relative `a/b` may also be the target `b` of the package `a`.
  return !root && posix.join(target.folder, target.name) === path;
}

/** Whether the patterns of a command line name a label. The last one that matches decides. */
export function covers(patterns: readonly string[], workingPackage: string, label: string): boolean {
  const last = patterns.findLast((pattern) => matches(pattern.replace(/^-/, ""), workingPackage, label));
  return last !== undefined && !last.startsWith("-");
}
