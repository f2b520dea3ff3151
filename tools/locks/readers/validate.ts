// Whether a package manager could have written an entry. Its text goes into paths, labels, flag files and addresses.
import { type Entry, installedName, isInstalled, type Tree } from "../model/tree.ts";
import { Damage } from "./document.ts";

const NAME_PART = String.raw`(?!\.+(?:/|$))[\w.~!*'()-]+`;
const NAME = new RegExp(`^(?:@${NAME_PART}/)?${NAME_PART}$`);
const SOURCE = /^(?:file:|git[+:]|https?:\/\/)/;

// After an @, npm would read any other text as a path, a URL or a tag.
const VERSION = /^\d[\dA-Za-z.+-]*(?<!\.gz|\.tar|\.tgz)$/;

const isLine = (text: unknown): boolean => typeof text === "string" && !/[\0\t\n\r]/.test(text);

/** A lock has the shortest path, so `..` comes only at its start. */
function isLocation(location: string): boolean {
  const steps = location.replace(/^(?:\.\.(?:\/|$))+/, "");
  return isLine(location) && (steps === "" || steps.split("/").every((step) => !/^\.{0,2}$/.test(step)));
}

function problemOf(location: string, entry: Entry): string | undefined {
  if (!isLocation(location)) return "is not a plain relative path";
  const texts = ["checksum", "copyOf", "integrity", "name", "problem", "resolved", "version"] as const;
  const malformed =
    texts.find((field) => !isLine(entry[field] ?? "")) ??
    (["cpu", "libc", "os"] as const).find((field) => !(entry[field] ?? []).every(isLine));
  if (malformed) return `has a malformed \`${malformed}\``;
  if (!Object.keys(entry.siblings ?? {}).every((name) => NAME.test(name))) {
    return "depends on something that is not a package name";
  }
  if (!isInstalled(location)) return undefined;
  if (!NAME.test(installedName(location))) return "does not end in a package name";
  if (entry.link) return undefined;

  const { name, resolved = "", version = "0" } = entry;
  if (name !== undefined && !NAME.test(name))
    return `has the name ${JSON.stringify(name)}, which is not a package name`;
  if (resolved !== "" && !SOURCE.test(resolved)) {
    return `is resolved to ${JSON.stringify(resolved)}, which is not a URL or a \`file:\` path`;
  }
  const needsVersion = !/^(?:file:|git)/.test(resolved) && entry.copyOf === undefined && entry.problem === undefined;
  if (!needsVersion || VERSION.test(version)) return undefined;
  return `has the version ${JSON.stringify(version)}, which is not a version number`;
}

export function requireSoundEntries(tree: Tree): void {
  for (const [location, entry] of tree) {
    const problem = problemOf(location, entry);
    if (problem) throw new Damage(`the entry ${JSON.stringify(location)} ${problem}`);
  }
}
