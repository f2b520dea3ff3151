// What the commands use of reports and their text, by way of the checker's entry.
export { quoteForShell } from "./shell.ts";
export type { Report, ReportedFinding } from "./report.ts";
