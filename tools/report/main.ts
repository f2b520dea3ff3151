import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { findingsText, mergeSarif, type SarifLog } from "../checker/index.ts";
import { runCommand } from "../commands/command.ts";
import { buildWithAspect, oneForEachTarget, readOutputs, readReports } from "../commands/outputs.ts";
import { summarize } from "./summary.ts";

const HELP = `Usage: bazel run @rules_tscheck//tools/report -- [--list] [--sarif=FILE] [BAZEL_FLAG...] [PATTERN...]

Checks targets and all below them, and counts the findings by target and by code.

  PATTERN       The targets; //... if there is none. -//old/... leaves some out.
  --list        Also print each finding, those that a baseline forgives too.
  --sarif=FILE  Also write the findings as one SARIF run.
  --help        Print this.
  BAZEL_FLAG    Any other flag goes to "bazel build". Write its value with "=": --config=ci.

Bazel is $BAZEL, or else the one on the PATH.
Exit code: 0 whatever the findings; 1 if a target failed to build, or none is checked; 2 if the command could not work.`;

// The second group shows that the user's aspect ran, even if a damaged baseline kept it from writing any report.
const OUTPUT_GROUPS = "check_report,tscheck_found";

function writeSarif(path: string, log: SarifLog): void {
  try {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, `${JSON.stringify(log)}\n`);
  } catch (cause) {
    throw new Error(`${path} cannot be written (${(cause as Error).message}). Give --sarif another file.`, { cause });
  }
}

await runCommand({
  name: "report",
  help: HELP,
  switches: ["--list"],
  options: ["--sarif"],
  async run(invocation) {
    const { options, patterns, say, switches, workingFolder } = invocation;
    const build = await buildWithAspect(invocation, OUTPUT_GROUPS, patterns);
    const reports = oneForEachTarget(readReports(build));
    const isComplete = build.succeeded && reports.length > 0;

    if (!build.succeeded) say(`${build.errors}\n`);
    for (const report of switches.has("--list") ? reports : []) {
      if (report.findings.length > 0) say(findingsText(report));
    }
    for (const line of summarize(reports)) say(line);
    if (!build.succeeded) say("Some targets failed to build, so their findings are missing.");
    else if (!isComplete) say("No checked target matches. Look at the pattern, and the aspect's tags.");

    const sarif = options.get("--sarif");
    if (sarif !== undefined) {
      writeSarif(resolve(workingFolder, sarif), mergeSarif(readOutputs(build, ".tscheck.sarif"), isComplete));
    }
    return isComplete;
  },
});
