// A cache holds one target's interface. Its paths are the compiler's, below ROOT.
import { isInside, ROOT, staysInside } from "../basics/paths.ts";
import { damagedOutput } from "./pack.ts";
import type { Uses } from "./uses.ts";

/** What a dependent must switch on to read a file. */
export type Feature = "js" | "json" | "jsx";

/** The options that decide where a module is found. Only the compiler looks inside. */
export type ResolutionOptions = Readonly<Record<string, unknown>>;

/** A place in a file that names a module or another file. */
export interface Reference {
  readonly kind: "module" | "augmentation" | "path" | "types" | "jsx";
  readonly text: string;
  /** Which `exports` condition applies. "default" leaves that to the file's format. */
  readonly mode: "default" | "dynamic" | "import" | "require";
  readonly start: number;
  readonly end: number;
  /** Inside `declare module "name"`, where no path may stand. */
  readonly isInAmbientModule?: boolean;
  /** An import that binds no name. */
  readonly isForEffect?: boolean;
}

/** What a file adds to every program that loads it. */
export interface Ambient {
  readonly globals: readonly string[];
  readonly modules: readonly string[];
  readonly augments: readonly string[];
}

/**
 * One step in loading what a file brings into a program:
 * - "anchor": a first-party file itself;
 * - "through": the load list of a first-party file, without the file;
 * - "package", "effect", "types": an npm file that is imported, imported for effect, or named by a directive;
 * - "library": a standard library.
 */
export type Load = readonly [kind: "anchor" | "through" | "package" | "effect" | "types" | "library", name: string];

/** What a target adds to the program of every target above it. */
export interface Additions {
  /** The ambient files, and the files that share an import cycle with one. */
  readonly anchors: readonly string[];
  /** Each is in the order in which `tsc` would follow the imports of a source. */
  readonly lists: readonly (readonly Load[])[];
  /** By file, its index in `lists`. */
  readonly listOf: Readonly<Record<string, number>>;
}

/** Where a target takes globals from without importing them. */
export interface Environment {
  /** `types` and `lib`, sorted, if the tsconfig states them. */
  readonly types?: readonly string[] | undefined;
  readonly lib?: readonly string[] | undefined;
  /** The standard libraries and the entries of `types` that were loaded, stated or not. */
  readonly libraries: readonly string[];
  readonly typeEntries: Readonly<Record<string, string>>;
}

/** The options that decide what the compiler infers. A reader that differs in one needs declarations. */
export type Meaning = Readonly<Record<string, boolean>>;

/** A name that does not resolve, in a file whose errors are not reported. */
export interface FailingName {
  /** A module's name is in quotes. */
  readonly name: string;
  /** Whether it is looked for in a type, a module or a namespace, and not in a scope. */
  readonly isMember: boolean;
  /** The keys in `Uses` of the declarations that have it. */
  readonly holders: readonly string[];
}

/**
 * The first line of cached code: the compiler checks a whole program before it tells the errors that have no file, and
 * a dependent must not pay for that. A blank line follows, where the dependent puts the file's load list.
 */
export const NO_CHECK = "// @ts-nocheck\n";

export interface CachedFile {
  readonly text: string;
  /** The path that users know it by. */
  readonly source: string;
  /** If the text is the source line for line: how many lines were put before it. */
  readonly addedLines?: number;
  /** If the text has code from which a type is inferred, so that an edit to that code reaches dependents: where. */
  readonly carriedBecause?: string;
  readonly ambient?: Ambient;
  readonly features?: readonly Feature[];
  /** The first-party files that it loads, by the id of their cache; "" is this one. */
  readonly links?: Readonly<Record<string, readonly string[]>>;
  /** By specifier as it was written, the path that the text has in its place. */
  readonly pins?: Readonly<Record<string, string>>;
  readonly uses?: Uses;
  /** For a file that a build would write: the same module in the other format, or itself if it has no types. */
  readonly standsFor?: string;
  /** JavaScript that its own target only passed on, so that nothing is known of its imports. */
  readonly isUnread?: boolean;
  readonly failing?: readonly FailingName[];
  /** In an outline: whether a name may fail without an error in its own target. */
  readonly hidesErrors?: boolean;
  /** In an outline: the references, which are left for dependents to resolve. */
  readonly references?: readonly Reference[];
}

/** A reference apart from its place. */
export type Mention = Pick<Reference, "kind" | "mode" | "text" | "isForEffect">;

/** All that a source asks the compiler to load. */
export interface SourceMentions {
  readonly references: readonly Mention[];
  readonly libraries: readonly string[];
}

/** What dependents need to finish a cache that was made without looking at any dependency. */
export interface Outline {
  readonly resolution: ResolutionOptions;
  /** Where the tsconfig is, and so where `types` are looked for. */
  readonly folder: string;
  readonly types: readonly string[];
  readonly mentions: Readonly<Record<string, SourceMentions>>;
}

export interface Cache {
  readonly label: string;
  readonly isChecked?: boolean;
  readonly files: Readonly<Record<string, CachedFile>>;
  /** Where a compiler would have written declarations, and the file that stands for them. */
  readonly aliases: Readonly<Record<string, string>>;
  readonly assets: readonly string[];
  readonly manifest?: { readonly path: string; readonly text: string; readonly name?: string };
  /** The ids of the direct deps' caches, and the folders of the direct npm deps. */
  readonly deps: readonly string[];
  readonly environment: Environment;
  readonly meaning: Meaning;
  /** Its declarations, where Starlark cannot tell that a reader needs them. */
  readonly declarations?: Cache["files"];
  /** Set if those leave out what is marked `@internal`: for every reader, or for those who import the built package. */
  readonly hidesInternals?: "always" | "when built" | undefined;
  /** The package.json of each package of the second kind that is read from its sources, here and above. */
  readonly opened?: readonly string[];
  /** An outline has neither of these two. */
  readonly additions?: Additions;
  /** Changes with what this target or any below it adds, so that a target above need not watch them all. */
  readonly flowDigest?: string;
  readonly outline?: Outline;
}

function parse<Value>(bytes: Buffer, path: string, pathsIn: (value: Value) => string[]): Value {
  try {
    const value = JSON.parse(bytes.toString()) as Value;
    if (pathsIn(value).every((file) => isInside(file, ROOT) && staysInside(file))) return value;
  } catch {
    // Reported below, like any other damage.
  }
  throw damagedOutput(path);
}

export function readCache(bytes: Buffer, path: string): Cache {
  return parse<Cache>(bytes, path, ({ files, declarations, aliases, manifest }) => [
    ...Object.keys(files),
    ...Object.keys(declarations ?? {}),
    ...Object.entries(aliases).flat(),
    ...(manifest ? [manifest.path] : []),
  ]);
}

/** Declarations are the files that take the place of some in a cache. */
export function readDeclarations(bytes: Buffer, path: string): Cache["files"] {
  return parse<Cache["files"]>(bytes, path, Object.keys);
}

function withoutBlanks(files: Cache["files"]): object {
  const isBlank = (value: unknown): boolean =>
    value === false || (typeof value === "object" && Object.keys(value!).length === 0);
  const filled = (file: CachedFile): object =>
    Object.fromEntries(Object.entries(file).filter(([, value]) => !isBlank(value)));
  return Object.fromEntries(Object.entries(files).map(([path, file]) => [path, filled(file)]));
}

export function writeCache({ files, declarations, ...rest }: Cache): string {
  const written = { ...rest, files: withoutBlanks(files), declarations: declarations && withoutBlanks(declarations) };
  return `${JSON.stringify(written)}\n`;
}

export function writeDeclarations(files: Cache["files"]): string {
  return `${JSON.stringify(withoutBlanks(files))}\n`;
}
