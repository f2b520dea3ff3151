// What the commands use of reports and baselines, by way of the checker's entry.
export { type Baseline, type Entry, formatBaseline, NO_FILE, parseBaseline, sidesOf } from "./baseline-file.ts";
export type { FingerprintedReport } from "./fingerprint.ts";
export { entryOf, pairEntries } from "./baseline-match.ts";
export { errorsOf, type Report, type ReportedFinding } from "./report.ts";
export { mergeSarif, type SarifLog } from "./sarif.ts";
export { quoteForShell } from "./shell.ts";
