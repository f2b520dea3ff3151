// Reads what the checks of a build found, and which baseline each belongs in.
import { type Entry, entryOf, type FingerprintedReport } from "../checker/index.ts";
import type { Build } from "../commands/bazel.ts";
import { groupBy } from "../commands/collections.ts";
import { readJson } from "../commands/outputs.ts";
import { unite } from "./changes.ts";

/** The output group of the aspect's findings, and that of ts_check_test's. */
export const OUTPUT_GROUPS = "tscheck_found,tscheck_test_found";

/** By target: the entries that would forgive its findings, or the error that kept it from being checked. */
export type Found = ReadonlyMap<string, readonly Entry[] | { readonly fatal: string }>;

/** What rules/private/baseline.bzl writes beside a target's findings. */
interface BaselineName {
  readonly path: string;
  readonly isEditable: boolean;
}

/** A target has several reports if it is built in several configurations, or by a test too. */
function entriesOf(reports: readonly FingerprintedReport[]): readonly Entry[] | { readonly fatal: string } {
  const fatal = reports.flatMap(({ findings }) => findings).find(({ fingerprint }) => !fingerprint);
  if (!fatal) return unite(reports.map(({ findings }) => findings.flatMap((finding) => entryOf(finding) ?? [])));
  const { location, code, message } = fatal;
  const place = location ? `${location.file}:${location.range?.line ?? 1} - ` : "";
  return { fatal: `${place}${code}: ${message.split("\n", 1)[0]}` };
}

/** By the baseline's path in the workspace. */
export function readFound({ files }: Build): Map<string, Found> {
  const built = new Set(files);
  const checks = files
    .filter((file) => file.endsWith(".tsfound.baseline"))
    .map((file) => ({ ...readJson<BaselineName>(file), report: file.replace(/baseline$/, "json") }));
  const fixed = checks.find(({ isEditable }) => !isEditable);
  if (fixed) {
    throw new Error(
      `The baseline ${fixed.path} is generated, or is in another repository. Give the aspect a source file of this one.`,
    );
  }

  const foundBy = (group: typeof checks): Found => {
    const reports = group.flatMap(({ report }) => (built.has(report) ? readJson<FingerprintedReport>(report) : []));
    const byTarget = groupBy(reports, ({ target }) => target);
    return new Map(Array.from(byTarget, ([target, own]) => [target, entriesOf(own)]));
  };
  const byBaseline = groupBy(checks, ({ path }) => path);
  return new Map(Array.from(byBaseline, ([path, group]) => [path, foundBy(group)]));
}
