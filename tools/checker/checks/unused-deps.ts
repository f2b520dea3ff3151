import { posix } from "node:path";
import { installedName, isRelative, isTypesFolder, packageNameOf } from "../inputs/names.ts";
import { isInside, parentOf } from "../inputs/paths.ts";
import type { Dep, Source } from "../inputs/unit.ts";
import { hasUnresolved, type LoadedProgram, targetsOf } from "../program/loaded.ts";
import { Needs } from "../program/needs.ts";
import { findWrittenDep } from "./build-file.ts";
import type { Check, Severity } from "./check.ts";
import { runTimeReferences } from "./run-time-references.ts";

const EXTENDS = /"extends"\s*:\s*("[^"]*"|\[[^\]]*\])/;

/** The cache ids and npm folders that the sources import from. */
function importedProviders(loaded: LoadedProgram): Set<string> {
  const { unit, config, owners, references, typeEntries } = loaded;
  const all = [...[...references.values()].flat(), ...runTimeReferences(loaded)];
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

/** Those whose globals the sources, or the types that they import, rely on. */
function globalProviders(loaded: LoadedProgram): Set<string> {
  const { program, sources, references, owners } = loaded;
  const needs = new Needs(loaded);
  const paths = program
    .summarize(sources)
    .flatMap(
      ({ names }, index) => needs.of(sources[index]!, { names, imports: references.get(sources[index]!)! }).paths,
    );
  return new Set(paths.flatMap((path) => (isTypesFolder(path) ? path : owners.providersOf(path))));
}

/** Globals and augmentations can matter where no name shows it, so a dep that is there for them counts as used. */
function isAmbientDep({ unit, program }: LoadedProgram, { provides }: Dep): boolean {
  const caches = provides.flatMap((id) => unit.caches.get(id)?.read() ?? []);
  if (caches.some(({ files }) => Object.values(files).some(({ ambient }) => ambient))) return true;
  if (!provides.every(isTypesFolder)) return false;
  const files = [...program.files].filter((file) => provides.some((folder) => isInside(file, folder)));
  return program.summarize(files).some(({ ambient }) => ambient);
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

    return doubtful.filter(unusedBy(globalProviders(loaded))).flatMap(({ label }) => {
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
