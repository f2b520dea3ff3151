import { NativeCompiler } from "../checker/index.ts";
import { runCommand } from "../commands/command.ts";
import { adopt } from "./adopt.ts";

const HELP = `Usage: bazel run @rules_tscheck//tools/init -- [--check | --dry-run] [BAZEL_FLAG...]

Sets up the check in a repository that has a MODULE.bazel. From the lock, the package.json files and the tsconfigs it
writes the npm lines, .bazelrc, .bazelignore, and BUILD files with their deps. Then it checks the targets.
Run it again after a package is added, moved, renamed or deleted. It keeps what you wrote by hand.

  --check      Change no file. Fail if the targets are out of date, or if a file that a tsconfig includes is in none.
  --dry-run    Say what would be written, and change no file.
  --help       Print this.
  BAZEL_FLAG   Any other flag goes to "bazel build". Write its value with "=": --config=ci.

Bazel is $BAZEL, or else the one on the PATH.
Exit code: 0 if nothing is left to decide, 1 if something is, 2 if init could not work. Type errors do not count.`;

await runCommand({
  name: "init",
  help: HELP,
  switches: ["--check", "--dry-run"],
  async run(invocation) {
    const { patterns, switches, variable } = invocation;
    if (patterns.join() !== "//...")
      throw new Error(
        `init sets up the whole repository, and takes no "${patterns.at(-1)}". To leave a folder out, name it in .bazelignore.`,
      );
    const compiler = new NativeCompiler(variable("TSCHECK_COMPILER"));
    try {
      return await adopt(
        invocation,
        compiler,
        switches.has("--check") ? "check" : switches.has("--dry-run") ? "dry-run" : "write",
      );
    } finally {
      compiler.close();
    }
  },
});
