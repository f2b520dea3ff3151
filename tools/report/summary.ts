// Counts the findings of a build, by target and by code.
import { count, type Report, type ReportedFinding, sortedSet } from "../checker/index.ts";
import { groupBy } from "../commands/collections.ts";
import { mildness } from "../commands/outputs.ts";

/** By `mildness`. */
const COLUMNS = ["Errors", "Warnings", "Forgiven"];

function countsOf(findings: readonly ReportedFinding[]): number[] {
  return COLUMNS.map((_, column) => findings.filter((finding) => mildness(finding) === column).length);
}

/** The rows with the most errors come first. */
function table(heading: string, groups: ReadonlyMap<string, readonly ReportedFinding[]>, width: number): string[] {
  const rows = sortedSet(groups.keys())
    .map((name) => ({ name, counts: countsOf(groups.get(name)!) }))
    .filter(({ counts }) => counts.some(Boolean))
    .sort((a, b) => b.counts.map((amount, column) => amount - a.counts[column]!).find(Boolean) ?? 0);
  const line = (cells: readonly (string | number)[], name: string): string =>
    [...COLUMNS.slice(0, width).map(({ length }, column) => String(cells[column]).padStart(length)), name].join("  ");
  return rows.length === 0 ? [] : [line(COLUMNS, heading), ...rows.map(({ name, counts }) => line(counts, name)), ""];
}

export function summarize(reports: readonly Report[]): string[] {
  const all = reports.flatMap(({ findings }) => findings);
  const [errors = 0, warnings = 0, forgiven = 0] = countsOf(all);
  const width = forgiven > 0 ? COLUMNS.length : COLUMNS.indexOf("Forgiven");
  const failing = reports.filter(({ findings }) => countsOf(findings)[0]! > 0).length;
  const totals = [
    count(errors, "error") + (failing > 0 ? ` in ${failing} of them` : ""),
    count(warnings, "warning"),
    ...(forgiven > 0 ? [`${forgiven} forgiven`] : []),
  ];
  return [
    ...table("Target", new Map(reports.map(({ target, findings }) => [target, findings])), width),
    ...table(
      "Code",
      groupBy(all, ({ code }) => code),
      width,
    ),
    `Checked ${count(reports.length, "target")}: ${totals.join(", ")}.`,
  ];
}
