import { sortedSet } from "../basics/names.ts";
import { readReport } from "../report/read-report.ts";
import { errorsOf, openFindings, type Report, type ReportedFinding } from "../report/report.ts";
import { quoteForShell } from "../report/shell.ts";
import { findingsText } from "../text/pretty.ts";
import { printable } from "../text/printable.ts";
import { success, type Verb } from "./verb.ts";

const codesOf = (findings: readonly ReportedFinding[]): string[] =>
  sortedSet(findings.filter(({ severity }) => severity === "error").map(({ code }) => code));

/** Writes the script of a ts_check_test: it tells a verdict that is already known. */
export const run: Verb = ({ flags, files }) => {
  const reports = new Map(sortedSet(flags.all("report")).map((path) => [path, readReport(files.bytes(path), path)]));
  const isSubject = (path: string): boolean => flags.all("subject").includes(path);
  const subjects: Report[] = [...reports].filter(([path]) => isSubject(path)).map(([, report]) => report);

  // A forgiven error may be expected, and need not be.
  const found = codesOf(subjects.flatMap(({ findings }) => findings));
  const unforgiven = codesOf(subjects.flatMap(openFindings));
  const failingBelow = [...reports].filter(([path, report]) => !isSubject(path) && errorsOf(report).length > 0);
  const expected = sortedSet(flags.all("expect").map((code) => code.replace(/^(?=\d+$)/, "TS")));

  const list = (heading: string, items: readonly string[]): string =>
    items.length === 0 ? "" : `${heading}: ${items.join(", ")}\n`;
  const problems =
    list(
      "Expected, but not reported",
      expected.filter((code) => !found.includes(code)),
    ) +
    list(
      "Reported, but not expected",
      unforgiven.filter((code) => !expected.includes(code)),
    ) +
    list(
      "Errors in dependencies",
      failingBelow.map(([, { target }]) => target),
    );
  const texts = [...reports.values()].map((report) => findingsText(report, openFindings(report)));
  const output = texts.join("") + printable(problems || list("Reported as expected", expected));
  return success({ out: `#!/bin/sh\nprintf %s ${quoteForShell(output)}\nexit ${problems ? 1 : 0}\n` });
};
