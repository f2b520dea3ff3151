// What the aspect's output groups say of the workspace.
import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { type Cache, readCache } from "../checker/inputs/cache.ts";
import { shortLabel, sortedSet } from "../checker/inputs/names.ts";
import type { Query } from "../checker/program/compiler.ts";
import type { Gaps } from "../checker/report/gaps.ts";
import type { Report } from "../checker/report/report.ts";
import { isLocal } from "./edit.ts";

export interface Library {
  readonly label: string;
  readonly cache: Cache;
  /** The nearest TypeScript targets that it depends on. */
  readonly below: readonly string[];
}

export function readJson<T>(path: string): T {
  return JSON.parse(readFileSync(path, "utf8")) as T;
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

export function readFindings(files: readonly string[]): { reports: Report[]; gaps: Gaps[] } {
  const read = <T extends { target: string }>(suffix: string): T[] =>
    files
      .filter((file) => file.endsWith(suffix))
      .map((file) => readJson<T>(file))
      .filter(({ target }) => isLocal(target));
  return { reports: read<Report>(".json"), gaps: read<Gaps>(".tscheck.gaps") };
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
