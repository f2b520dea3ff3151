import { isJson } from "../basics/paths.ts";
import type { FailingName } from "../formats/cache.ts";
import type { FileTree } from "../inputs/file-tree.ts";
import type { Mounts } from "../inputs/mounts.ts";
import type { Owners } from "../inputs/owners.ts";
import type { PackageGraph } from "../inputs/package-graph.ts";
import type { Unit } from "../inputs/unit.ts";
import type { Config, Program, Resolution, ResolvedReference } from "./compiler.ts";
import type { Flow } from "./flow.ts";
import { isPrelude } from "./flow-files.ts";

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
  /** By npm file, its imports of first-party packages. */
  readonly workspaceImports: Loading["references"];
  /** The tsconfig's `types`, with the files that they lead to. */
  readonly typeEntries: ReadonlyMap<string, string | undefined>;
  /** The entry files of foreign `types`, which were emptied to keep them out. */
  readonly hidden: ReadonlySet<string>;
}

/** A piece of a dependency's environment, or an npm file that its bodies import. */
export interface Part {
  readonly kind: "lib" | "package" | "types";
  readonly name: string;
  readonly file: string;
}

export interface FileFailure extends FailingName {
  readonly file: string;
  /** What would have declared the name, if the file's own target has it. */
  readonly part?: Part | undefined;
  /** Whether it takes the compiler to say if the name fails in this program. */
  readonly isUnproven?: boolean;
}

export interface LoadedProgram extends Loading {
  /** The parts of dependencies' environments that were loaded because an interface needs them. */
  readonly borrowed: readonly Part[];
  /** The names in dependencies' files that do not resolve here. */
  readonly failures: readonly FileFailure[];
  /** The package.json of each stripped package whose sources it imports. */
  readonly opened: readonly string[];
}

export function isUnresolved({ file, declaredIn }: Resolution): boolean {
  return file === undefined && declaredIn.length === 0;
}

/** The files that give a reference its types. */
export function targetsOf({ file, declaredIn }: Resolution): readonly string[] {
  return declaredIn.length > 0 || file === undefined ? declaredIn : [file];
}

export function unresolvedReferences(loading: Loading): [importer: string, reference: ResolvedReference][] {
  return [...loading.references, ...loading.workspaceImports].flatMap(([importer, all]) =>
    all.filter(isUnresolved).map((reference): [string, ResolvedReference] => [importer, reference]),
  );
}

export function hasUnresolved(loaded: Loading): boolean {
  return unresolvedReferences(loaded).length > 0 || [...loaded.typeEntries.values()].includes(undefined);
}

/** Whether a file may add to the global scope, or augment a module. */
export function mayAddToScope({ owners, program, references }: Loading, file: string): boolean {
  if (references.has(file)) return program.syntaxOf(file).shown.ambient !== undefined;
  const owner = owners.of(file);
  if (owner.kind === "package")
    return owner.package.pack().ambient.includes(file.slice(owner.package.folder.length + 1));
  if (owner.kind === "target") return owner.file.ambient !== undefined || owner.file.isUnread === true;
  return !isJson(file) && !isPrelude(file);
}
