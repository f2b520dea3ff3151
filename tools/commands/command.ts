// Runs a command: its help, arguments, scratch folder, signals and exit code.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { printable } from "../checker/index.ts";
import { type Arguments, readArguments, type Syntax } from "./arguments.ts";
import { Bazel } from "./bazel.ts";

export interface Invocation extends Arguments {
  readonly bazel: Bazel;
  /** The root of the user's repository. */
  readonly workspace: string;
  /** Where the user typed the command. Paths among the arguments start here. */
  readonly workingFolder: string;
  /** Removed when the command ends. */
  readonly scratch: string;
  /** The value of a variable that `bazel run` or the command's launcher sets. */
  variable(name: string): string;
  say(line: string): void;
}

export interface Command extends Syntax {
  /** The folder in tools/. */
  readonly name: string;
  readonly help: string;
  /** The exit code is 0 for true, 1 for false, and 2 for an error, whose message is printed. */
  run(invocation: Invocation): Promise<boolean>;
}

const INTERRUPTED = 130;

function prepare(command: Command, args: Arguments): Invocation {
  const variable = (name: string): string => {
    const value = process.env[name];
    if (value) return value;
    throw new Error(`${name} is not set. Start this with: bazel run @rules_tscheck//tools/${command.name}`);
  };
  const scratch = mkdtempSync(join(tmpdir(), `tscheck-${command.name}-`));
  process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));
  const workingFolder = variable("BUILD_WORKING_DIRECTORY");
  const bazel = new Bazel(workingFolder, scratch);

  // A handler runs between synchronous steps, so never while files are being saved.
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) {
    process.on(signal, () => {
      bazel.interrupt();
      console.error("Interrupted. Run the command again.");
      process.exit(INTERRUPTED);
    });
  }
  const say = (line: string): void => console.log(printable(line));
  return { ...args, bazel, workspace: variable("BUILD_WORKSPACE_DIRECTORY"), workingFolder, scratch, variable, say };
}

export async function runCommand(command: Command): Promise<void> {
  const args = process.argv.slice(2);
  if (args.includes("--help") || args.includes("-h")) return console.log(command.help);
  try {
    process.exitCode = (await command.run(prepare(command, readArguments(args, command)))) ? 0 : 1;
  } catch (error) {
    console.error(printable(error instanceof Error ? error.message : String(error)));
    process.exitCode = 2;
  }
}
