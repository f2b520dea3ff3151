import { NativeCompiler } from "../checker/index.ts";
import { runCommand } from "../commands/command.ts";
import { describe } from "../commands/edit.ts";
import { countErrors, readJson } from "../commands/outputs.ts";
import type { LockIndex } from "../locks/lock-index.ts";
import { fix, type Outcome } from "./rounds.ts";

const HELP = `Usage: bazel run @rules_tscheck//tools/fix -- [--dry-run] [BAZEL_FLAG...] [PATTERN...]

Adds the deps that checked targets lack, and removes those that the aspect reports as unused.
Leaves out a target that only gathers sources which another target checks.

  PATTERN      The targets to mend; //... if there is none. -//old/... leaves some out.
  --dry-run    Print the first round of edits, and change no file.
  --help       Print this.
  BAZEL_FLAG   Any other flag goes to "bazel build". Write its value with "=": --config=ci.

Bazel is $BAZEL, or else the one on the PATH.
Exit code: 0 if nothing is left to decide, 1 if something is, 2 if the fixer could not work.`;

function conclusion({ edits, reports, isComplete }: Outcome, isDryRun: boolean): string {
  if (isDryRun && edits.length > 0) return "Dry run: no file was changed. Later rounds may find more.";
  if (!isComplete)
    return `Edits made: ${edits.length}. Some targets could not be checked. If a package has moved, and init wrote the targets: bazel run @rules_tscheck//tools/init`;
  if (reports.length === 0) return "No checked target matches. Look at the pattern, and the aspect's tags.";
  return `Edits made: ${edits.length}. Errors that the check still reports: ${countErrors(reports)}.`;
}

await runCommand({
  name: "fix",
  help: HELP,
  switches: ["--dry-run"],
  async run(invocation) {
    const { say, switches, variable } = invocation;
    const isDryRun = switches.has("--dry-run");
    const locks = readJson<LockIndex[]>(variable("TSCHECK_NPM_INDEX"));
    const compiler = new NativeCompiler(variable("TSCHECK_COMPILER"));
    try {
      const outcome = await fix(invocation, {
        compiler,
        locks,
        isDryRun,
        mayEdit: () => true,
        mayAdd: () => true,
      });
      if (isDryRun) for (const edit of outcome.edits) say(describe(edit));
      for (const line of outcome.undecided) say(`Undecided: ${line}`);
      say(conclusion(outcome, isDryRun));
      return outcome.undecided.length === 0;
    } finally {
      compiler.close();
    }
  },
});
