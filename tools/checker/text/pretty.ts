// Findings in the form of `tsc --pretty`, without colours.
import {
  errorsOf,
  type ExcerptLine,
  type Location,
  openFindings,
  type Report,
  type ReportedFinding,
} from "../report/report.ts";
import { quoteForShell } from "../report/shell.ts";
import { printable } from "./printable.ts";

const MOST_SHOWN_FINDINGS = 50;
const LONGEST_SHOWN_MESSAGE = 4000;

function place(location: Location | undefined): string {
  if (!location) return "";
  const { file, range } = location;
  return range ? `${file}:${range.line}:${range.column} - ` : `${file} - `;
}

function shortened(message: string, longest: number): string {
  return message.length > longest ? `${message.slice(0, longest).replace(/\p{Cs}$/u, "")}...` : message;
}

function excerptLines(excerpt: readonly ExcerptLine[], indent: string): string[] {
  const hasGap = excerpt.some(({ line }, index) => line !== excerpt[0]!.line + index);
  const width = Math.max(String(excerpt.at(-1)?.line).length, hasGap ? 3 : 0);
  return excerpt.flatMap(({ line, text, start, end }, index) => [
    ...(index > 0 && line > excerpt[index - 1]!.line + 1 ? [`${indent}${"...".padStart(width)} `] : []),
    `${indent}${String(line).padStart(width)} ${text}`,
    `${indent}${" ".repeat(width + 1 + start)}${"~".repeat(Math.max(end - start, Number(index === 0)))}`,
  ]);
}

/** No line of a message may pass for the start of another finding. */
function indented(message: string): string {
  return message.replace(/\n(?! )/g, "\n  ");
}

function findingText(
  { severity, code, message, location, related, help, fix, forgiven }: ReportedFinding,
  longest: number,
): string {
  const lines = [
    `${place(location)}${forgiven ? "forgiven " : ""}${severity} ${code}: ${indented(shortened(message, longest))}`,
  ];
  for (const advice of [help, fix?.command]) if (advice !== undefined) lines.push(`  ${indented(advice)}`);
  if (location?.excerpt) lines.push("", ...excerptLines(location.excerpt, ""));
  for (const note of related) {
    lines.push("", `  ${place(note.location)}${indented(shortened(note.message, longest))}`);
    lines.push(...excerptLines(note.location?.excerpt ?? [], "    "));
  }
  return `${lines.join("\n")}\n\n`;
}

export function count(amount: number, noun: string): string {
  return `${amount} ${noun}${amount === 1 ? "" : "s"}`;
}

function summary(report: Report): string {
  const errors = errorsOf(report).length;
  const warnings = openFindings(report).length - errors;
  const forgiven = report.findings.length - errors - warnings;
  const counts = [errors > 0 && count(errors, "error"), warnings > 0 && count(warnings, "warning")].filter(Boolean);
  const rest = forgiven > 0 ? ` The baseline forgives ${forgiven} more.` : "";
  return counts.length === 0 ? "" : `Found ${counts.join(" and ")} in ${report.target}.${rest}\n`;
}

/** The findings in full. */
export function findingsText(report: Report, findings: readonly ReportedFinding[] = report.findings): string {
  return printable(findings.map((finding) => findingText(finding, Infinity)).join("") + summary(report));
}

/** What fits on a terminal: errors before warnings, and nothing that is forgiven. */
export function cappedText(report: Report, fullTextPath: string): string {
  const findings = openFindings(report);
  const shown = new Set(
    [...errorsOf(report), ...findings.filter(({ severity }) => severity !== "error")].slice(0, MOST_SHOWN_FINDINGS),
  );
  const texts = findings
    .filter((finding) => shown.has(finding))
    .map((finding) => findingText(finding, LONGEST_SHOWN_MESSAGE));
  const hidden = findings.length - shown.size;
  const messages = findings.flatMap((finding) => [finding, ...finding.related]);
  const isCut = hidden > 0 || messages.some(({ message }) => message.length > LONGEST_SHOWN_MESSAGE);
  const list = `bazel run @rules_tscheck//tools/report -- --list ${quoteForShell(report.target)}`;
  const rest = isCut
    ? `${hidden > 0 ? `${hidden} more not shown. ` : ""}The full report is ${fullTextPath}\nTo print it: ${list}\n`
    : "";
  return printable(texts.join("") + summary(report) + rest);
}
