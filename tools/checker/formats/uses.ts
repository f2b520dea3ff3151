// By declaration, the names that an interface is built on. With it a dependent learns what the interface takes from
// its environment, and which exports a name that fails has turned to `any`, without parsing the file.

/**
 * Each entry is a key, and then what the declarations under that key use. Both are one of these:
 * - a name at the top of the module, or one that it exports;
 * - GLOBAL or MEMBER, and a name;
 * - a module's name in quotes.
 * A use of a module, or of a name in one, goes on with the members that it takes.
 */
export type Uses = readonly (readonly string[])[];

export const GLOBAL = "@";
export const MEMBER = ".";

/** Marks a global whose value or members are read, so that any further declaration of it may matter. */
export const INSPECTED = "!";

/** Marks a use for which its key is only another name, as an import is. */
export const ALIAS = "=";

/** The keys of `export *`, of `export =`, and of statements that declare nothing. */
export const STAR = "*";
export const WHOLE = "";
export const NO_DECLARATION = "?";

export const moduleName = (specifier: string): string => `"${specifier}"`;
export const isModuleName = (name: string): boolean => name.startsWith('"');

export const pathOf = (...names: string[]): string => names.join("\t");
export const namesInPath = (use: string): string[] => (use.startsWith(ALIAS) ? use.slice(1) : use).split("\t");

/** The first name of a use as the compiler looks it up, if it is a global or a module. */
export function outerName(use: string): string | undefined {
  if (use.startsWith(GLOBAL)) return use.slice(GLOBAL.length);
  return isModuleName(use) || use.startsWith(`${ALIAS}"`) ? namesInPath(use)[0] : undefined;
}

/** The globals that a file names or declares. */
export function globalNames(uses: Uses): string[] {
  return uses.flat().flatMap((name) => (name.startsWith(GLOBAL) ? name.slice(GLOBAL.length) : []));
}

/** The keys of the declarations that have a use. */
export function holdersOf(uses: Uses, isMeant: (use: string) => boolean): string[] {
  return uses.flatMap(([key, ...rest]) => (rest.some(isMeant) ? key! : []));
}

/** The globals and modules that a file names. */
export function outerNames(uses: Uses): string[] {
  return [...new Set(uses.flatMap((entry) => entry.slice(1).flatMap((use) => outerName(use) ?? [])))];
}
