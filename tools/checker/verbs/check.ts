import { shortLabel } from "../basics/names.ts";
import { virtualPath } from "../basics/paths.ts";
import { annotationsCheck } from "../checks/annotations.ts";
import { blindSpotsCheck, sharedSourcesCheck } from "../checks/blind-spots.ts";
import type { Check, Finding, Severity } from "../checks/check.ts";
import { globalConflictsCheck } from "../checks/global-conflicts.ts";
import { pluginCheck } from "../checks/plugin.ts";
import { strictDepsCheck } from "../checks/strict-deps.ts";
import { typesCheck } from "../checks/types.ts";
import { unusedDepsCheck } from "../checks/unused-deps.ts";
import { writeCache } from "../formats/cache.ts";
import { readSource, type Source } from "../inputs/source.ts";
import { cacheInput, readUnit } from "../inputs/unit.ts";
import { linkedCache } from "../interface/linked.ts";
import type { Compiler } from "../program/compiler.ts";
import { unusedCaches } from "../program/unused-inputs.ts";
import { buildReport } from "../report/build-report.ts";
import type { FingerprintedReport } from "../report/fingerprint.ts";
import { findGaps } from "../report/gaps.ts";
import { Locator } from "../report/locator.ts";
import { withOneCause } from "../report/one-cause.ts";
import { adviceIfBare, readDeclaration } from "../report/remedies.ts";
import { toSarif } from "../report/sarif.ts";
import type { Request } from "../request/request.ts";
import { openTarget } from "../reuse/reuse.ts";
import { findingsText } from "../text/pretty.ts";
import { success, type Verb } from "./verb.ts";

const SEVERITIES = new Map<string | undefined, Severity>([
  ["error", "error"],
  ["warn", "warning"],
]);

function selectChecks(request: Request, compiler: Compiler, buildFile: Source | undefined): Check[] {
  const { flags } = request;
  const strictDeps = SEVERITIES.get(flags.optional("strict-deps"));
  const unusedDeps = SEVERITIES.get(flags.optional("unused-deps"));
  const files = new Map(flags.all("plugin-file").map((path) => [virtualPath(path), readSource(request, path)]));
  const toCommonJs = (source: Source): string => compiler.toCommonJs(source);
  const timeLimits = new Map(flags.pairs("plugin", "plugin-seconds"));
  return [
    typesCheck(flags.has("require-annotations")),
    globalConflictsCheck,
    blindSpotsCheck,
    flags.has("recheck") ? undefined : sharedSourcesCheck,
    strictDeps && strictDepsCheck(strictDeps),
    unusedDeps && unusedDepsCheck(unusedDeps, buildFile),
    flags.has("require-annotations") ? annotationsCheck : undefined,
    ...flags
      .pairs("plugin", "plugin-module")
      .map(([label, main]) =>
        pluginCheck(shortLabel(label), { main: virtualPath(main), files, toCommonJs }, Number(timeLimits.get(label))),
      ),
  ].filter((check) => check !== undefined);
}

/** Checks one target. It succeeds whatever it finds. */
export const run: Verb = async (request, startCompiler, store) => {
  const { flags } = request;
  const unit = readUnit(request);
  const buildPath = flags.optional("build-file");
  const readsBuildFile = buildPath !== undefined && SEVERITIES.has(flags.optional("unused-deps"));
  const buildFile = readsBuildFile ? readSource(request, buildPath) : undefined;

  const compiler = await startCompiler();
  const { loaded, finish } = openTarget(unit, compiler, store, {
    key: `check ${flags.one("unused-out")}`,
    isChecked: true,
    requiresAnnotations: flags.has("require-annotations"),
  });
  let findings: Finding[] = [];
  const hasNothingToCheck = unit.carriesJavaScript && loaded.sources.length === 0;
  for (const check of hasNothingToCheck ? [] : selectChecks(request, compiler, buildFile))
    findings = findings.concat(await check(loaded));

  const outline = flags.optional("outline");
  const cache = outline === undefined ? linkedCache(loaded, true) : cacheInput(request, outline).read();
  const locator = new Locator(loaded, compiler, buildFile);
  const declaration = readDeclaration(flags);
  const hasBaseline = flags.has("fingerprints");
  const found = buildReport(findings, cache, locator, loaded.config, declaration, hasBaseline);
  const anchor = buildPath ?? [...unit.sources.values()][0]?.shownPath ?? "MODULE.bazel";
  const advice = adviceIfBare(declaration);
  const report: FingerprintedReport = hasBaseline
    ? { ...found, later: { anchor, advice } }
    : withOneCause(found, advice);
  const outputs = {
    ...(outline === undefined && { "cache-out": writeCache(cache) }),
    "json-out": `${JSON.stringify(report, undefined, 2)}\n`,
    "sarif-out": `${JSON.stringify(toSarif(report, anchor))}\n`,
    "txt-out": findingsText(report),
    "gaps-out": `${JSON.stringify(findGaps(loaded, findings))}\n`,
    "unused-out": unusedCaches(loaded).join("\n"),
  };
  return success(outputs, finish());
};
