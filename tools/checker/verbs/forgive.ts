import { decode } from "../basics/decode.ts";
import { openablePath } from "../basics/paths.ts";
import { type Baseline, parseBaseline } from "../report/baseline-file.ts";
import { forgive } from "../report/baseline-match.ts";
import type { FingerprintedReport } from "../report/fingerprint.ts";
import { withOneCause } from "../report/one-cause.ts";
import { readReport } from "../report/read-report.ts";
import { toSarif } from "../report/sarif.ts";
import { findingsText } from "../text/pretty.ts";
import { success, type Verb } from "./verb.ts";

function readBaseline(bytes: Buffer, path: string): Baseline {
  return parseBaseline(decode(bytes), openablePath(path));
}

/** Writes a target's reports from what its check found, and marks the findings that the baseline forgives. */
export const run: Verb = ({ flags, files }) => {
  const path = flags.one("report");
  const { later, ...found }: FingerprintedReport = readReport(files.bytes(path), path);
  const entries = files.parsed(flags.one("baseline"), readBaseline).get(found.target) ?? [];
  const report = withOneCause(forgive(found, entries), later!.advice);
  return success({
    "json-out": `${JSON.stringify(report, undefined, 2)}\n`,
    "sarif-out": `${JSON.stringify(toSarif(report, later!.anchor))}\n`,
    "txt-out": findingsText(report),
  });
};
