import { NativeCompiler } from "../checker/index.ts";
import { runCommand } from "../commands/command.ts";
import { fix } from "./rounds.ts";

const HELP = `Usage: bazel run @rules_tscheck//tools/fix -- [--dry-run] [BAZEL_FLAG...] [PATTERN...]

Adds the deps that checked targets lack, and removes those that the aspect reports as unused.

  PATTERN      The targets to mend; //... if there is none. -//old/... leaves some out.
  --dry-run    Print the first round of edits, and change no file.
  --help       Print this.
  BAZEL_FLAG   Any other flag goes to "bazel build". Write its value with "=": --config=ci.

Bazel is $BAZEL, or else the one on the PATH.
Exit code: 0 if nothing is left to decide, 1 if something is, 2 if the fixer could not work.`;

await runCommand({
  name: "fix",
  help: HELP,
  switches: ["--dry-run"],
  async run(invocation) {
    const compiler = new NativeCompiler(invocation.variable("TSCHECK_COMPILER"));
    try {
      return await fix(invocation, compiler);
    } finally {
      compiler.close();
    }
  },
});
