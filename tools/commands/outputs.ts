// Builds the aspect's output groups, and reads their files.
import { readFileSync } from "node:fs";
import { errorsOf, type Report, type ReportedFinding, sortedSet } from "../checker/index.ts";
import type { Build } from "./bazel.ts";
import { groupBy } from "./collections.ts";
import type { Invocation } from "./command.ts";

const DEFAULT_ASPECT = "--aspects=@rules_tscheck//rules:defs.bzl%check_aspect";

/** Builds with the user's aspect, or with the default one if that yields nothing. Pass `flags` to later builds. */
export async function buildWithAspect(
  { bazel, flags, say }: Pick<Invocation, "bazel" | "flags" | "say">,
  group: string,
  patterns: readonly string[],
): Promise<Build & { readonly flags: readonly string[] }> {
  const build = await bazel.build(group, patterns, flags);
  const hasDefault = build.aspects.some((aspect) => aspect.endsWith("//rules:defs.bzl%check_aspect"));
  if (build.files.length > 0 || hasDefault) return { ...build, flags };
  const withDefault = [...flags, DEFAULT_ASPECT];
  const second = await bazel.build(group, patterns, withDefault);
  if (second.files.length === 0 && build.aspects.length > 0) return { ...build, flags };
  say(`No aspect of rules_tscheck saw a target, so using ${DEFAULT_ASPECT}.`);
  return { ...second, flags: withDefault };
}

export function readJson<T>(path: string): T {
  return JSON.parse(readFileSync(path, "utf8")) as T;
}

export function readOutputs<T>({ files }: Build, suffix: string): T[] {
  return files.filter((file) => file.endsWith(suffix)).map((file) => readJson<T>(file));
}

/** The reports of this build alone: one for each checked target, aspect and configuration. */
export function readReports(build: Build): Report[] {
  return readOutputs<Report>(build, ".tscheck.json");
}

/** 0 for an error, 1 for a warning, 2 for what a baseline forgives. */
export const mildness = ({ forgiven, severity }: ReportedFinding): number =>
  forgiven ? 2 : Number(severity !== "error");

/** One report for each target, though a build has one for each aspect and configuration too. */
export function oneForEachTarget(reports: readonly Report[]): Report[] {
  const byTarget = groupBy(reports, ({ target }) => target);
  return sortedSet(byTarget.keys()).map((target) => {
    const own = byTarget.get(target)!;
    const alike = groupBy(
      own.flatMap(({ findings }) => findings),
      ({ code, location, message }) =>
        JSON.stringify([code, location?.file.replace(/^bazel-out\/[^/]+\//, ""), location?.range, message]),
    );
    const findings = Array.from(alike.values(), (all) => all.toSorted((a, b) => mildness(a) - mildness(b))[0]!);
    return { ...own[0]!, findings };
  });
}

/** Counts the errors that fail the build, so not those in the baseline. */
export function countErrors(reports: readonly Report[]): number {
  return reports.flatMap(errorsOf).length;
}
