import type { FileTree } from "../inputs/file-tree.ts";
import type { Mounts } from "../inputs/mounts.ts";
import type { Owners } from "../inputs/owners.ts";
import type { Unit } from "../inputs/unit.ts";
import type { Config, GlobalNames, Program, Resolution, ResolvedReference } from "./compiler.ts";

/** A target's program, with all that is known of where its files came from. */
export interface LoadedProgram {
  readonly unit: Unit;
  readonly config: Config;
  readonly mounts: Mounts;
  readonly owners: Owners;
  readonly tree: FileTree;
  readonly program: Program;
  /** The target's own files that are checked. */
  readonly sources: readonly string[];
  /** By source, what it names. */
  readonly references: ReadonlyMap<string, readonly ResolvedReference[]>;
  /** The tsconfig's `types`, with the files that they lead to. */
  readonly typeEntries: ReadonlyMap<string, string | undefined>;
}

export function isUnresolved({ file, declaredIn }: Resolution): boolean {
  return file === undefined && declaredIn.length === 0;
}

/** The files that give a reference its types. */
export function targetsOf({ file, declaredIn }: Resolution): readonly string[] {
  return declaredIn.length > 0 || file === undefined ? declaredIn : [file];
}

export function unresolvedReferences({
  references,
}: LoadedProgram): [importer: string, reference: ResolvedReference][] {
  return [...references].flatMap(([importer, all]) =>
    all.filter(isUnresolved).map((reference): [string, ResolvedReference] => [importer, reference]),
  );
}

export function hasUnresolved(loaded: LoadedProgram): boolean {
  return unresolvedReferences(loaded).length > 0 || [...loaded.typeEntries.values()].includes(undefined);
}

/** The globals that a file of declarations names, and that surely are nowhere. */
export function undeclaredNames(program: Program, text: string, { all }: GlobalNames): string[] {
  // Inside those blocks a name may come from another declaration of the same block; after `window.`, from Window.
  if (/\b(?:enum|module|namespace|globalThis|window|self)\b/.test(text)) return [];
  const declarers = program.declarersOf(all);
  return all.filter((_, index) => declarers[index]!.length === 0);
}
