import fs from "node:fs";
import path from "node:path";
import { runCommand } from "../basics/command.ts";
import { COMPILER_PACKAGE } from "../workloads/workload.ts";
import type { Contender } from "./contender.ts";

export const COMPILER_FOLDER: string = `node_modules/${COMPILER_PACKAGE}/lib`;

/** Starts the native compiler itself, without the Node wrapper, whose start-up would flatter the other contenders. */
export function runTsc(folder: string, args: string[]): Promise<string> {
  return runCommand(path.join(folder, COMPILER_FOLDER, "tsc"), args, folder);
}

/** `commands` has the arguments of each run. */
export function tscContender(folder: string, commands: string[][]): Contender {
  return {
    folder,
    reset: () => fs.promises.rm(path.join(folder, "tsc-out"), { force: true, recursive: true }),
    async check() {
      for (const args of commands) await runTsc(folder, args);
    },
    parentProcess: async () => process.pid,
  };
}
