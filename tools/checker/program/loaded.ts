import type { FileTree } from "../inputs/file-tree.ts";
import type { Mounts } from "../inputs/mounts.ts";
import type { Owners } from "../inputs/owners.ts";
import type { PackageGraph } from "../inputs/package-graph.ts";
import type { Unit } from "../inputs/unit.ts";
import type { Config, Failure, Program, Resolution, ResolvedReference } from "./compiler.ts";
import type { Flow } from "./flow.ts";

/** One pass at a target's program, with all that is known of where its files came from. */
export interface Loading {
  readonly unit: Unit;
  readonly config: Config;
  readonly mounts: Mounts;
  readonly owners: Owners;
  readonly flow: Flow;
  readonly packages: PackageGraph;
  readonly tree: FileTree;
  readonly program: Program;
  /** The target's own files that are checked. */
  readonly sources: readonly string[];
  /** By source, what it names. */
  readonly references: ReadonlyMap<string, readonly ResolvedReference[]>;
  /** The tsconfig's `types`, with the files that they lead to. */
  readonly typeEntries: ReadonlyMap<string, string | undefined>;
  /** The entry files of foreign `types`, which were emptied to keep them out. */
  readonly hidden: ReadonlySet<string>;
}

/** A piece of a dependency's environment, or an npm file that its bodies import. */
export type Part =
  | { readonly kind: "lib"; readonly name: string }
  | { readonly kind: "types" | "package"; readonly name: string; readonly file: string };

/** What the dependencies' files take from their own environments, and the program lacks. */
export interface Shortfall {
  /** The parts that may be loaded. */
  readonly needed: readonly Part[];
  /** By file and name, the parts that stay out. */
  readonly doubts: ReadonlyMap<string, ReadonlyMap<string, Part>>;
}

export interface DependencyFailure extends Failure {
  /** What would have declared the name, if the dependency has it. */
  readonly part: Part | undefined;
}

export interface LoadedProgram extends Loading {
  /** The parts of dependencies' environments that were loaded because an interface needs them. */
  readonly borrowed: readonly Part[];
  /** The names in dependencies' files that do not resolve here. */
  readonly failures: readonly DependencyFailure[];
}

export function isUnresolved({ file, declaredIn }: Resolution): boolean {
  return file === undefined && declaredIn.length === 0;
}

/** The files that give a reference its types. */
export function targetsOf({ file, declaredIn }: Resolution): readonly string[] {
  return declaredIn.length > 0 || file === undefined ? declaredIn : [file];
}

export function unresolvedReferences({ references }: Loading): [importer: string, reference: ResolvedReference][] {
  return [...references].flatMap(([importer, all]) =>
    all.filter(isUnresolved).map((reference): [string, ResolvedReference] => [importer, reference]),
  );
}

export function hasUnresolved(loaded: Loading): boolean {
  return unresolvedReferences(loaded).length > 0 || [...loaded.typeEntries.values()].includes(undefined);
}
