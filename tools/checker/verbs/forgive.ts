import { decode } from "../basics/decode.ts";
import { openablePath } from "../basics/paths.ts";
import { type Baseline, parseBaseline } from "../report/baseline-file.ts";
import { forgive } from "../report/baseline-match.ts";
import { readReport } from "../report/read-report.ts";
import { markForgiven, type SarifLog } from "../report/sarif.ts";
import { findingsText } from "../text/pretty.ts";
import { success, type Verb } from "./verb.ts";

function readBaseline(bytes: Buffer, path: string): Baseline {
  return parseBaseline(decode(bytes), openablePath(path));
}

/** Writes a target's reports from what its check found, and marks the findings that the baseline forgives. */
export const run: Verb = ({ flags, files }) => {
  const path = flags.one("report");
  const found = readReport(files.bytes(path), path);
  const report = forgive(found, files.parsed(flags.one("baseline"), readBaseline).get(found.target) ?? []);
  const sarif = JSON.parse(files.bytes(flags.one("sarif")).toString()) as SarifLog;
  return success({
    "json-out": `${JSON.stringify(report, undefined, 2)}\n`,
    "sarif-out": `${JSON.stringify(markForgiven(sarif, report))}\n`,
    "txt-out": findingsText(report),
  });
};
