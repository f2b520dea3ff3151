export const HELP = `Usage: bazel run @rules_tscheck//tools/fix -- [--dry-run] [BAZEL_FLAG...] [PATTERN...]

Adds the deps that checked targets lack, and removes those that the aspect reports as unused.

  PATTERN      The targets to mend; //... if there is none. -//old/... leaves some out.
  --dry-run    Print the first round of edits, and change no file.
  --help       Print this.
  BAZEL_FLAG   Any other flag goes to "bazel build". Write its value with "=": --config=ci.

Bazel is $BAZEL, or else the one on the PATH.
Exit code: 0 if nothing is left to decide, 1 if something is, 2 if the fixer could not work.`;

export interface Options {
  readonly wantsHelp: boolean;
  readonly isDryRun: boolean;
  readonly flags: readonly string[];
  readonly patterns: readonly string[];
}

const OWN_WORDS = new Set(["--", "--dry-run", "--help", "-h"]);
const TAKES_VALUE = new Set(["--aspects", "--config", "--define", "--jobs", "--platforms", "-c", "-j"]);

export function readOptions(args: readonly string[]): Options {
  const flags: string[] = [];
  const patterns: string[] = [];
  for (const [index, word] of args.entries()) {
    const isFlag = /^(?:--|-[a-z]$)/.test(word) || TAKES_VALUE.has(args[index - 1] ?? "");
    if (!OWN_WORDS.has(word)) (isFlag ? flags : patterns).push(word);
  }
  return {
    wantsHelp: args.includes("--help") || args.includes("-h"),
    isDryRun: args.includes("--dry-run"),
    flags,
    patterns: patterns.every((pattern) => pattern.startsWith("-")) ? ["//...", ...patterns] : patterns,
  };
}
