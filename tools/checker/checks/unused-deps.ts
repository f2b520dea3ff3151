import { posix } from "node:path";
import { closure } from "../basics/collections.ts";
import { installedName, isRelative, isTypesFolder, packageNameOf } from "../basics/names.ts";
import { isInside, isJson, parentOf } from "../basics/paths.ts";
import { globalNames } from "../formats/uses.ts";
import type { Source } from "../inputs/source.ts";
import type { CacheInput, Dep } from "../inputs/unit.ts";
import { unresolvedIn } from "../program/failures.ts";
import { hasUnresolved, type LoadedProgram, targetsOf } from "../program/loaded.ts";
import { findWrittenDep } from "./build-file.ts";
import type { Check, Severity } from "./check.ts";
import { runTimeReferences } from "./run-time-references.ts";

const EXTENDS = /"extends"\s*:\s*("[^"]*"|\[[^\]]*\])/;

/** The cache ids and npm folders that the sources import from. */
function importedProviders(loaded: LoadedProgram): Set<string> {
  const { unit, config, owners, references, typeEntries } = loaded;
  const all = [...[...references.values(), ...loaded.workspaceImports.values()].flat(), ...runTimeReferences(loaded)];
  const files = [...all.flatMap((reference) => [...targetsOf(reference), reference.file]), ...typeEntries.values()];
  const used = new Set(files.flatMap((file) => (file ? owners.providersOf(file) : [])));

  // A stylesheet, or a package whose types are elsewhere, is imported all the same.
  const names = new Set(all.filter(({ text }) => !isRelative(text)).map(({ text }) => packageNameOf(text)));
  if (config.importsHelpers) names.add("tslib");
  const baseNames = new Set(all.map(({ text }) => posix.basename(text.replace(/\?.*/, ""))));
  for (const id of unit.direct) {
    const assets = unit.caches.get(id)?.read().assets ?? [];
    if (names.has(installedName(id)) || assets.some((asset) => baseNames.has(posix.basename(asset)))) used.add(id);
  }
  for (const { from, to } of unit.links) if (names.has(installedName(from))) used.add(to);
  return used;
}

/** The deps that declare a global which the sources name, or which a dependency could not find. */
function globalProviders({ program, sources, owners, mounts }: LoadedProgram): Set<string> {
  const names = [
    ...sources.flatMap((source) => globalNames(program.usesIn(source))),
    ...[...program.files].flatMap((file) => unresolvedIn(mounts.files.get(file)?.file)),
  ];
  const declarers = program.declarersOf(names).filter((files) => !files.some((file) => program.libraryOf(file)));
  return new Set(declarers.flat().flatMap((file) => owners.providersOf(file)));
}

/** All that flows into the program from some deps and from the targets below them. */
function flowFrom({ unit, flow, program }: LoadedProgram, deps: readonly Dep[]): Set<string> {
  const cachesOf = (ids: readonly string[]): CacheInput[] => ids.flatMap((id) => unit.caches.get(id) ?? []);
  const below = closure(cachesOf(deps.flatMap(({ provides }) => provides)), (cache) => cachesOf(cache.read().deps));
  const files = [...below].flatMap((cache) => {
    const { anchors, lists } = flow.contributions.get(cache)!.additions;
    const loads = lists.flat().filter(([kind]) => kind !== "through" && !(kind === "package" && flow.isForeign(cache)));
    return [...anchors, ...loads.map(([, name]) => name)];
  });
  return new Set(files.filter((file) => program.files.has(file)));
}

/** Globals and augmentations can matter where no name shows it, so a dep that is there for them counts as used. */
function isAmbientDep({ unit, program }: LoadedProgram, { provides }: Dep): boolean {
  const caches = provides.flatMap((id) => unit.caches.get(id)?.read() ?? []);
  if (caches.some(({ files }) => Object.values(files).some(({ ambient }) => ambient))) return true;
  if (!provides.every(isTypesFolder)) return false;
  const files = [...program.files].filter((file) => provides.some((folder) => isInside(file, folder)));
  return files.some((file) => !isJson(file) && program.declaredIn(file).ambient);
}

function holdsConfiguration({ unit, sources }: LoadedProgram, { provides }: Dep): boolean {
  const paths = provides.flatMap((id) => Object.keys(unit.caches.get(id)?.read().files ?? {}));
  const governs = (path: string): boolean =>
    path.endsWith("/package.json") && sources.some((file) => isInside(file, parentOf(path)));
  const extended = unit.configFiles
    .flatMap(({ text }) => EXTENDS.exec(text)?.[1]!.match(/(?<=")[^"]+/g) ?? [])
    .map(packageNameOf);
  return paths.some(governs) || provides.some((id) => extended.includes(installedName(id)));
}

export function unusedDepsCheck(severity: Severity, buildFile: Source | undefined): Check {
  return (loaded) => {
    const { unit } = loaded;

    // The import that does not resolve may be meant for any of them.
    if (hasUnresolved(loaded) || loaded.sources.length === 0) return [];
    const unusedBy = (used: ReadonlySet<string>) => (dep: Dep) =>
      dep.provides.length > 0 && !dep.provides.some((id) => used.has(id));
    const doubtful = unit.deps
      .filter(unusedBy(importedProviders(loaded)))
      .filter((dep) => !isAmbientDep(loaded, dep) && !holdsConfiguration(loaded, dep));
    if (doubtful.length === 0) return [];

    const kept = unit.deps.filter((dep) => !doubtful.includes(dep));
    const imported = [...loaded.references.values()].flat().map(({ file }) => file);
    const anyway = new Set([...flowFrom(loaded, kept), ...imported, ...loaded.typeEntries.values()]);
    const addsNothing = (dep: Dep): boolean => [...flowFrom(loaded, [dep])].every((file) => anyway.has(file));
    return doubtful
      .filter(addsNothing)
      .filter(unusedBy(globalProviders(loaded)))
      .flatMap(({ label }) => {
        const written = buildFile && findWrittenDep(buildFile.text, unit.label, label);
        if (written?.isKept) return [];
        return {
          severity,
          code: "unused-deps",
          message: `${unit.label} lists ${label} in deps, and uses nothing from it.`,
          span: written && { file: buildFile.path, start: written.start, end: written.end },
          remedy: { kind: "remove-dep", dep: label },
        } as const;
      });
  };
}
