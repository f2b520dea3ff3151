// A cache holds one target's interface. Its paths are the compiler's, below ROOT.
import { damagedOutput } from "./pack.ts";
import { isInside, ROOT, staysInside } from "./paths.ts";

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
}

/** What a file adds to every program that loads it. */
export interface Ambient {
  readonly globals: readonly string[];
  readonly modules: readonly string[];
  readonly augments: readonly string[];
}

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
  /** The globals and, in quotes, the ambient modules that it names. */
  readonly names?: readonly string[];
  /** The first-party files that it loads, by the id of their cache; "" is this one. */
  readonly links?: Readonly<Record<string, readonly string[]>>;
  /** The npm files that it imports. */
  readonly npmImports?: readonly string[];
  /** The files and @types folders that it loads for their globals and augmentations. */
  readonly needs?: readonly string[];
  /** By standard library, the names that it takes from there. */
  readonly libraries?: Readonly<Record<string, readonly string[]>>;
  /** What it names that its own target could not find, and that no check has reported. */
  readonly unresolved?: readonly string[];
  /** In an outline: the references, which are left for dependents to resolve. */
  readonly references?: readonly Reference[];
}

/** What dependents need to finish a cache that was made without looking at any dependency. */
export interface Outline {
  readonly resolution: ResolutionOptions;
  /** The ids of the direct deps' caches. */
  readonly deps: readonly string[];
  /** Where the tsconfig is, and so where `types` are looked for. */
  readonly folder: string;
  readonly types: readonly string[];
  readonly libraries: readonly string[];
  /** By file, the modules that its source imports and its declarations do not. */
  readonly hiddenImports: Readonly<Record<string, readonly string[]>>;
}

export interface Cache {
  readonly label: string;
  readonly isChecked?: boolean;
  readonly files: Readonly<Record<string, CachedFile>>;
  /** Where a compiler would have written declarations, and the file that stands for them. */
  readonly aliases: Readonly<Record<string, string>>;
  readonly assets: readonly string[];
  readonly manifest?: { readonly path: string; readonly text: string; readonly name?: string };
  readonly outline?: Outline;
  /** If a file has something `unresolved`: how the fixer is to look for it. */
  readonly resolution?: ResolutionOptions;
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
