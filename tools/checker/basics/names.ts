/** A label as users type it: `//money` for `//money:money`. */
export function shortLabel(label: string): string {
  const local = label.replace(/^@@?\/\//, "//");
  const colon = local.indexOf(":");
  const name = local.slice(colon + 1);
  return colon > 0 && !name.includes("/") && local.slice(0, colon).endsWith(`/${name}`) ? local.slice(0, colon) : local;
}

export function isRelative(specifier: string): boolean {
  return /^(?:\.\.?(?:\/|$)|\/)/.test(specifier);
}

/** The package that a bare specifier names. */
export function packageNameOf(specifier: string): string {
  return specifier.split("/", specifier.startsWith("@") ? 2 : 1).join("/");
}

export function typesPackageOf(name: string): string {
  return `@types/${name.replace(/^@/, "").replace("/", "__")}`;
}

/** The name that a folder in node_modules is imported by. */
export function installedName(folder: string): string {
  return folder.replace(/^.*\/node_modules\//s, "");
}

export function isTypesFolder(folder: string): boolean {
  return /\/node_modules\/@types\/[^/]+$/.test(folder);
}

/** Whether a specifier is that of `declare module "pattern"`. */
export function matchesModulePattern(pattern: string, specifier: string): boolean {
  const star = pattern.indexOf("*");
  if (star < 0) return pattern === specifier;
  return (
    specifier.length >= pattern.length - 1 &&
    specifier.startsWith(pattern.slice(0, star)) &&
    specifier.endsWith(pattern.slice(star + 1))
  );
}

/** Sorted by code unit, so that no locale has a say. */
export function sortedSet(items: Iterable<string>): string[] {
  return [...new Set(items)].sort();
}

export function escapeForPattern(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&");
}

/** What the `*` of a pattern stands for in a name; "" if it has none and is the name. */
export function starIn(pattern: string, name: string): string | undefined {
  const [before = "", after] = pattern.split("*");
  if (after === undefined) return pattern === name ? "" : undefined;
  const isMatch = name.length > before.length + after.length && name.startsWith(before) && name.endsWith(after);
  return isMatch ? name.slice(before.length, name.length - after.length) : undefined;
}
