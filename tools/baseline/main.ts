import { runCommand } from "../commands/command.ts";
import { OUTPUT_GROUPS, readFound } from "./found.ts";
import { type Mode, update } from "./update.ts";

const HELP = `Usage: bazel run @rules_tscheck//tools/baseline -- [--prune | --check] [BAZEL_FLAG...] [PATTERN...]

Records today's findings in the aspect's baseline, and drops those that are gone.

  PATTERN      The targets whose entries may change; //... if there is none. -//old/... leaves some out.
  --prune      Only drop entries. This also settles a merge conflict in the file.
  --check      Change nothing, and fail if an entry is no longer needed.
  --help       Print this.
  BAZEL_FLAG   Any other flag goes to "bazel build". Write its value with "=": --config=ci.

Bazel is $BAZEL, or else the one on the PATH.
Exit code: 0 on success; 1 if a target could not be checked, or --check fails; 2 if the command could not work.`;

const NO_BASELINE = `No aspect with a baseline saw a TypeScript target of the pattern. If yours has none, write these and run this again:

  # tscheck.bzl. If you have an aspect of your own, give it the argument.
  load("@rules_tscheck//rules:defs.bzl", "ts_check_aspect")
  check = ts_check_aspect(baseline = "//:tscheck-baseline.json")

  # BUILD.bazel
  exports_files(["tscheck-baseline.json"])

  # .bazelrc, in place of the line that names check_aspect
  build --aspects=//:tscheck.bzl%check`;

function modeOf(switches: ReadonlySet<string>): Mode {
  if (switches.size > 1) throw new Error("--prune changes the baseline and --check does not. Give one of them.");
  return switches.has("--check") ? "check" : switches.has("--prune") ? "prune" : "record";
}

await runCommand({
  name: "baseline",
  help: HELP,
  switches: ["--check", "--prune"],
  async run(invocation) {
    const { bazel, flags, patterns, say, switches } = invocation;
    const mode = modeOf(switches);
    const build = await bazel.build(OUTPUT_GROUPS, patterns, flags);
    const baselines = readFound(build);
    if (baselines.size === 0) {
      throw new Error(
        build.succeeded ? NO_BASELINE : `${build.errors}\nNothing could be checked, so no baseline changed.`,
      );
    }
    if (!build.succeeded) say(`${build.errors}\nSome targets failed to build. Their entries stay.`);

    let isGood = build.succeeded;
    for (const [path, found] of baselines) isGood = (await update(path, found, mode, build, invocation)) && isGood;
    return isGood;
  },
});
