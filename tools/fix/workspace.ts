// What the aspect's output groups say of the workspace.
import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { type Cache, readCache } from "../checker/inputs/cache.ts";
import { shortLabel } from "../checker/inputs/names.ts";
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
  return [...new Map(libraries.map((library) => [library.label, library])).values()];
}

export function readFindings(files: readonly string[]): { reports: Report[]; gaps: Gaps[] } {
  const read = <T extends { target: string }>(suffix: string): T[] =>
    files
      .filter((file) => file.endsWith(suffix))
      .map((file) => readJson<T>(file))
      .filter(({ target }) => isLocal(target));
  return { reports: read<Report>(".json"), gaps: read<Gaps>(".tscheck.gaps") };
}
