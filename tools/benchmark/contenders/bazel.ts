import fs from "node:fs";
import path from "node:path";
import { type Action, executionLogFlags, readExecutionLog } from "../../dev/execution-log.ts";
import { runCommand } from "../basics/command.ts";
import { PROJECT, writeFile } from "../basics/files.ts";
import type { Contender } from "./contender.ts";

/** A Bazel workspace with a server of its own. It needs a target `//warm_up`, tagged `manual`. */
export class BazelContender implements Contender {
  readonly folder: string;
  readonly #bazel: string;
  readonly #flags: string[];

  constructor(folder: string, bazel: string, flags: string[]) {
    this.folder = folder;
    this.#bazel = bazel;
    this.#flags = flags;
    fs.copyFileSync(path.join(PROJECT, ".bazelversion"), path.join(folder, ".bazelversion"));
  }

  /** Leaves the server and the toolchain ready, and nothing else: no analysis, no packed npm package, no worker. */
  async reset(): Promise<void> {
    await this.#run("clean");
    await this.#run("build", ...this.#flags, "--spawn_strategy=sandboxed,local", "//warm_up");
  }

  check(flags: string[] = [], target = "//..."): Promise<string> {
    return this.#run("build", ...this.#flags, ...flags, target);
  }

  /** Checks, and tells which actions ran. Logging takes time, so do not time this. */
  async loggedCheck(flags: string[] = [], target = "//..."): Promise<Action[]> {
    const log = `${this.folder}.execution-log.json`;
    await this.check([...flags, ...executionLogFlags(log)], target);
    return readExecutionLog(log);
  }

  async parentProcess(): Promise<number> {
    return Number(await this.#run("info", "server_pid"));
  }

  async shutdown(): Promise<void> {
    await this.#run("shutdown");
  }

  #run(...args: string[]): Promise<string> {
    // A developer's own flags, such as a disk cache, would spoil a cold run.
    return runCommand(this.#bazel, ["--nohome_rc", `--output_base=${this.folder}.output`, ...args], this.folder);
  }
}

/** Adds the smallest target that makes Bazel fetch and build the tools. */
export function writeWarmUpTarget(folder: string, load: string, kind: string): void {
  writeFile(folder, "warm_up/warm_up.ts", "export {};\n");
  const target = `${kind}(name = "warm_up", srcs = ["warm_up.ts"], tags = ["manual"])`;
  writeFile(folder, "warm_up/BUILD.bazel", `load("${load}", "${kind}")\n\n${target}\n`);
}
