// The workspace's TypeScript targets, as the aspect describes them.
import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { type Cache, type Gaps, type Query, readCache, type Report, shortLabel, sortedSet } from "../checker/index.ts";
import { isLocal } from "../commands/edit.ts";

export interface Library {
  readonly label: string;
  readonly cache: Cache;
  /** The nearest TypeScript targets that it depends on. */
  readonly below: readonly string[];
}

export function readLibraries(files: readonly string[]): Library[] {
  const built = new Set(files);
  const libraries = files
    .filter((file) => file.endsWith(".tsnode"))
    .flatMap((file) => {
      const [label = "", cacheName = "", , ...below] = readFileSync(file, "utf8").split("\n");
      const path = join(dirname(file), cacheName);
      if (!built.has(path)) return [];
      const cache = readCache(readFileSync(path), path);
      return [{ label: shortLabel(label), cache, below: below.filter(Boolean).map(shortLabel) }];
    });

  // A target may have been built in several configurations.
  const byLabel = new Map(libraries.map((library) => [library.label, library]));
  return sortedSet(byLabel.keys()).map((label) => byLabel.get(label)!);
}

/** A target that is not checked is mended only as far as checked targets need its types. */
export function gapsOfUnchecked(libraries: readonly Library[], reports: readonly Report[]): Gaps[] {
  const byLabel = new Map(libraries.map((library) => [library.label, library]));
  const needed = new Set(reports.map(({ target }) => target));
  for (const label of needed) for (const below of byLabel.get(label)?.below ?? []) needed.add(below);

  return libraries.flatMap(({ label, cache: { files, resolution } }) => {
    if (!resolution || !needed.has(label) || !isLocal(label)) return [];
    const names = Object.entries(files).flatMap(([file, { unresolved = [] }]) =>
      unresolved.map((name) => [name, file] as const),
    );
    const imports = names
      .filter(([name]) => name.startsWith('"'))
      .map(([name, importer]): Query => ({
        importer,
        reference: { kind: "module", mode: "default", text: name.slice(1, -1) },
      }));
    const globals = Object.fromEntries(names.filter(([name]) => !name.startsWith('"')));
    return { target: label, resolution, loadsDirectTypes: true, imports, globals };
  });
}
