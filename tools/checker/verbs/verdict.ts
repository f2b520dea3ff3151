import { openablePath } from "../basics/paths.ts";
import { readReport } from "../report/read-report.ts";
import { errorsOf } from "../report/report.ts";
import { cappedText } from "../text/pretty.ts";
import type { Result, Verb } from "./verb.ts";

/** Prints a report's findings, and fails if one is an error. */
export const run: Verb = ({ flags, files }): Result => {
  const path = flags.one("report");
  const report = readReport(files.bytes(path), path);
  const output = cappedText(report, openablePath(flags.one("full-text")));
  return errorsOf(report).length > 0
    ? { exitCode: 1, output, outputs: {} }
    : { exitCode: 0, output, outputs: { out: "" } };
};
