// A cache holds one target's interface. Its paths are the compiler's, below ROOT.
import { isInside, ROOT, staysInside } from "../basics/paths.ts";
import { damagedOutput } from "./pack.ts";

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

/**
 * The first line of cached code: a dependent gets the diagnostics of a whole program at once, and must not pay for
 * checking it. A blank line follows, where the dependent puts the file's load list.
 */
export const NO_CHECK = "// @ts-nocheck\n";

export interface CachedFile {
  readonly text: string;
  /** The path that users know it by. */
  readonly source: string;
  /** If the text is the source line for line: how many lines were put before it. */
  readonly addedLines?: number;
  /** If the text is the source and not its declarations: why. */
  readonly carriedBecause?: string;
  readonly ambient?: Ambient;
  readonly features?: readonly Feature[];
  /** The first-party files that it loads, by the id of their cache; "" is this one. */
  readonly links?: Readonly<Record<string, readonly string[]>>;
  /** The path of the one file that this loads: a script's declarations, or a module in the other format. */
  readonly standsFor?: string;
  /** JavaScript that its own target only passed on, so that nothing is known of its imports. */
  readonly isUnread?: boolean;
  /** Whether a name in it may fail to resolve without an error in its own target. */
  readonly isDoubtful?: boolean;
  /** The globals and, in quotes, the modules that its own target could not find. The fixer looks for them. */
  readonly unresolved?: readonly string[];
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
  /** An outline has neither of these two. */
  readonly additions?: Additions;
  /** Changes with what this target or any below it adds, so that a target above need not watch them all. */
  readonly flowDigest?: string;
  readonly outline?: Outline;
}

export function readCache(bytes: Buffer, path: string): Cache {
  try {
    const cache = JSON.parse(bytes.toString()) as Cache;
    const paths = [...Object.keys(cache.files), ...Object.entries(cache.aliases).flat()];
    if (cache.manifest) paths.push(cache.manifest.path);
    if (paths.every((file) => isInside(file, ROOT) && staysInside(file))) return cache;
  } catch {
    // Reported below, like any other damage.
  }
  throw damagedOutput(path);
}

export function writeCache(cache: Cache): string {
  const isBlank = (value: unknown): boolean =>
    value === false || (typeof value === "object" && Object.keys(value!).length === 0);
  const files = Object.entries(cache.files).map(([path, file]) => [
    path,
    Object.fromEntries(Object.entries(file).filter(([, value]) => !isBlank(value))),
  ]);
  return `${JSON.stringify({ ...cache, files: Object.fromEntries(files) })}\n`;
}
