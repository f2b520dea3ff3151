// Finds who provides what a target names and cannot find.
import {
  type Ambient,
  type Compiler,
  FileTree,
  type Gaps,
  matchesModulePattern,
  packageNameOf,
  parentOf,
  type Query,
  ROOT,
  workspacePath,
} from "../checker/index.ts";
import { isLocal } from "../commands/edit.ts";
import { type Choice, type NpmPackage, packagesForGlobal, packagesForImport } from "./packages.ts";
import type { Library } from "./libraries.ts";

export interface MissingName {
  readonly target: string;
  readonly isGlobal: boolean;
  /** The name and its file, for messages. */
  readonly what: string;
  readonly choices: readonly Choice[];
}

function treeOf(libraries: readonly Library[]): FileTree {
  const files = new Map<string, string>();
  const links = new Map<string, string>();
  for (const { cache } of libraries) {
    for (const [path, { text }] of Object.entries(cache.files)) files.set(path, text);
    for (const [from, to] of Object.entries(cache.aliases)) if (from !== to) links.set(from, to);
    if (!cache.manifest) continue;
    const { path, text, name } = cache.manifest;
    files.set(path, text);
    if (name) links.set(`${ROOT}/node_modules/${name}`, parentOf(path));
  }
  return new FileTree(files, links, new Map());
}

export function findOwners(
  compiler: Compiler,
  allLibraries: readonly Library[],
  packages: readonly NpmPackage[],
  allGaps: readonly Gaps[],
): MissingName[] {
  // The aspect knows other repositories by canonical name only, which is not for BUILD files.
  const libraries = allLibraries.filter(({ label }) => isLocal(label));
  const labelsWhere = (test: (library: Library) => boolean): Choice[] =>
    libraries.filter(test).map(({ label }) => [label]);
  const declarers = (test: (ambient: Ambient) => boolean): Choice[] =>
    labelsWhere(({ cache }) => Object.values(cache.files).some(({ ambient }) => ambient && test(ambient)));

  function ownersOfImport(query: Query, file: string | undefined): Choice[] {
    const { text } = query.reference;
    const namesakes = libraries.filter(({ cache }) => cache.manifest?.name === packageNameOf(text));
    if (new Set(namesakes.map(({ cache }) => cache.manifest?.path)).size > 1)
      return namesakes.map(({ label }) => [label]);
    const ofFile = file === undefined ? [] : labelsWhere(({ cache }) => file in cache.files);
    if (ofFile.length > 0) return ofFile;
    const ofPackage = packagesForImport(packages, query);
    if (ofPackage.length > 0) return ofPackage;
    return declarers(({ modules }) => modules.some((pattern) => matchesModulePattern(pattern, text)));
  }

  function ownersOfGlobal({ loadsDirectTypes }: Gaps, name: string, file: string): Choice[] {
    const ofPackage = loadsDirectTypes ? packagesForGlobal(packages, name, file) : [];
    return [...declarers(({ globals }) => globals.includes(name)), ...ofPackage];
  }

  const groups = allGaps.map(({ resolution, imports }) => [resolution, imports] as const);
  const resolved = compiler.resolve(treeOf(libraries), groups);
  compiler.release();
  return allGaps.flatMap((gaps, group) => [
    ...gaps.imports.map((query, index) => ({
      target: gaps.target,
      isGlobal: false,
      what:
        query.reference.kind === "types"
          ? `the types "${query.reference.text}"`
          : `"${query.reference.text}" (${workspacePath(query.importer)})`,
      choices: ownersOfImport(query, resolved[group]![index]),
    })),
    ...Object.entries(gaps.globals).map(([name, file]) => ({
      target: gaps.target,
      isGlobal: true,
      what: `the global ${name} (${workspacePath(file)})`,
      choices: ownersOfGlobal(gaps, name, file),
    })),
  ]);
}
