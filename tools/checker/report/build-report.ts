import type { Finding } from "../checks/check.ts";
import type { Cache } from "../formats/cache.ts";
import type { Config } from "../program/compiler.ts";
import type { FingerprintedReport } from "./fingerprint.ts";
import type { Locator } from "./locator.ts";
import { REPORT_VERSION, type ReportedFinding } from "./report.ts";
import { type Declaration, remedyFields } from "./remedies.ts";

function compare(a: ReportedFinding, b: ReportedFinding): number {
  const order = (x: string | number = "", y: string | number = ""): number => Number(x > y) - Number(x < y);
  const [from, to] = [a.location?.range, b.location?.range];
  return (
    order(a.location?.file, b.location?.file) ||
    order(from?.line, to?.line) ||
    order(from?.column, to?.column) ||
    order(a.code, b.code) ||
    order(a.message, b.message)
  );
}

/** A strict-deps error is the only finding for its import. */
function withoutEchoes(findings: readonly Finding[]): Finding[] {
  const keyOf = ({ span }: Finding): string => `${span?.start} ${span?.file}`;
  const strict = new Set(
    findings.filter(({ code, severity, span }) => code === "strict-deps" && severity === "error" && span).map(keyOf),
  );
  return findings.filter((finding) => !/^TS\d+$/.test(finding.code) || !strict.has(keyOf(finding)));
}

export function buildReport(
  findings: readonly Finding[],
  cache: Cache,
  locator: Locator,
  config: Config,
  declaration: Declaration,
  hasBaseline: boolean,
): FingerprintedReport {
  const located = withoutEchoes(findings).map(({ severity, code, message, span, related = [], remedy, isFatal }) => ({
    severity,
    code,
    message: locator.clean(message),
    location: locator.locate(span),
    related: related.map((note) => ({ message: locator.clean(note.message), location: locator.locate(note.span) })),
    ...remedyFields(remedy, declaration),
    ...(hasBaseline && !isFatal && { fingerprint: locator.fingerprint(span) }),
  }));
  return {
    version: REPORT_VERSION,
    target: cache.label,
    findings: located
      .sort(compare)
      .filter((finding, index) => index === 0 || compare(located[index - 1]!, finding) !== 0),
    carriedSources: Object.values(cache.files).flatMap(({ source, carriedBecause }) =>
      carriedBecause === undefined ? [] : { file: source, reason: carriedBecause },
    ),
    ...(config.translations.length > 0 && {
      translatedOptions: config.translations.map(({ file, ...rest }) => ({
        ...rest,
        file: file && locator.locate({ file, start: 0, end: 0 })!.file,
      })),
    }),
  };
}
