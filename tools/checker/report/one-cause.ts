// A rule that only hands its files to a bundler has no deps, so it can find no package. That is said once.
import { errorsOf, type Report, type ReportedFinding } from "./report.ts";

/** TS2307 and TS2792 for a package, and the errors that suggest an @types package. */
const NAMES_A_PACKAGE = /^Cannot find (?:module '[^.]|name .* Do you need to install type definitions)/;

export const lacksPackage = ({ message }: ReportedFinding): boolean => NAMES_A_PACKAGE.test(message);

/** Keeps the first error that shows the lack of a package, with `advice`, and what a baseline forgives. */
export function withOneCause(report: Report, advice: string | undefined): Report {
  const errors = errorsOf(report);
  const first = errors.find(lacksPackage);
  if (advice === undefined || !first) return report;
  const rest = errors.length > 1 ? `\nErrors that are not shown until then: ${errors.length - 1}.` : "";
  const kept = (finding: ReportedFinding): ReportedFinding[] =>
    finding === first ? [{ ...first, help: advice + rest }] : finding.forgiven ? [finding] : [];
  return { ...report, findings: report.findings.flatMap(kept) };
}
