import fs from "node:fs";
import path from "node:path";
import { type Action, executionLogFlags, readExecutionLog } from "../../dev/execution-log.ts";
import { type Files, writeFiles } from "./files.ts";
import { type Finding, findingsIn } from "./findings.ts";
import { Journal } from "./journal.ts";
import { type Exit, runProgram } from "./programs.ts";

export const CHECK_ASPECT = "@rules_tscheck//rules:defs.bzl%check_aspect";
export const OPT_IN_ASPECT = "@rules_tscheck//rules:defs.bzl%opt_in_check_aspect";

export interface BuildOptions {
  /** Defaults to CHECK_ASPECT. With null, no aspect and no output group is added to what .bazelrc says. */
  aspect?: string | null;
  /** Defaults to `+check`. */
  outputGroups?: string;
  flags?: string[];
}

export interface Result extends Exit {
  findings: Finding[];
  actions: Action[];
  /** The sorted labels of the actions with this mnemonic, cache hits included. */
  ran(mnemonic: string): string[];
}

export type Targets = string | string[];

/** A Bazel module in `HOME/workspace`, whose server keeps its state in `HOME/output`. */
export class Workspace {
  readonly root: string;
  readonly outputBase: string;
  readonly journal: Journal = new Journal();
  readonly executable: string;
  readonly #executionLog: string;

  constructor(home: string, bazel: string) {
    this.root = path.join(home, "workspace");
    this.outputBase = path.join(home, "output");
    this.#executionLog = path.join(home, "execution-log.json");
    this.executable = bazel;
  }

  write(files: Files): void {
    for (const name of Object.keys(files)) this.journal.remember(path.join(this.root, name));
    writeFiles(this.root, files);
  }

  append(file: string, text: string): void {
    this.write({ [file]: (fs.existsSync(path.join(this.root, file)) ? this.read(file) : "") + text });
  }

  read(file: string): string {
    return fs.readFileSync(path.join(this.root, file), "utf8");
  }

  /** Reads a file that the last build left in bazel-bin. */
  readOutput(file: string): Buffer {
    return fs.readFileSync(path.join(this.root, "bazel-bin", file));
  }

  /** Any command, with no flags added. */
  bazel(...args: string[]): Promise<Exit> {
    // A developer's own flags, such as a disk cache, would change which actions run.
    const startup = ["--nohome_rc", `--output_base=${this.outputBase}`];
    // For programs that `bazel run` starts and that call Bazel in turn.
    const env = { BAZEL: this.executable, PATH: path.dirname(this.executable) + path.delimiter + process.env.PATH };
    return runProgram(this.executable, [...startup, ...args], this.root, env);
  }

  build(targets: Targets, options: BuildOptions = {}): Promise<Result> {
    return this.#execute("build", ["--keep_going", ...flagsOf(options), "--", ...[targets].flat()]);
  }

  /** Has no aspect unless the options name one, since a test target brings its own. */
  test(targets: Targets, options: BuildOptions = {}): Promise<Result> {
    const flags = ["--keep_going", "--test_output=errors", ...flagsOf({ aspect: null, ...options })];
    return this.#execute("test", [...flags, "--", ...[targets].flat()]);
  }

  /** Has no aspect unless the options name one. */
  run(target: string, args: string[] = [], options: BuildOptions = {}): Promise<Result> {
    return this.#execute("run", [...flagsOf({ aspect: null, ...options }), "--", target, ...args]);
  }

  aquery(expression: string, options: BuildOptions = {}): Promise<Exit> {
    return this.bazel("aquery", ...flagsOf(options), expression);
  }

  async shutdown(): Promise<void> {
    await this.bazel("shutdown");
  }

  async #execute(command: string, args: string[]): Promise<Result> {
    // Bazel writes no log when it stops before the first action.
    fs.writeFileSync(this.#executionLog, "");
    const exit = await this.bazel(command, ...executionLogFlags(this.#executionLog), ...args);
    const actions = fs.existsSync(this.#executionLog) ? readExecutionLog(this.#executionLog) : [];
    return {
      ...exit,
      findings: findingsIn(exit.output),
      actions,
      ran: (mnemonic) => actions.flatMap((action) => (action.mnemonic === mnemonic ? [action.label] : [])).sort(),
    };
  }
}

function flagsOf({ aspect = CHECK_ASPECT, outputGroups, flags = [] }: BuildOptions): string[] {
  const groups = outputGroups ?? (aspect && "+check");
  return [...(aspect ? [`--aspects=${aspect}`] : []), ...(groups ? [`--output_groups=${groups}`] : []), ...flags];
}
