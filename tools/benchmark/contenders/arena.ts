import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { PROJECT } from "../basics/files.ts";
import { installWorkload } from "../workloads/install.ts";
import { tsconfigOf, type Workload } from "../workloads/workload.ts";
import { convertToBaseline } from "./baseline.ts";
import { BazelContender, writeWarmUpTarget } from "./bazel.ts";
import type { Contender, ContenderName } from "./contender.ts";
import { tscContender } from "./tsc.ts";

/** Sets contenders up in a temporary folder, and owns their Bazel servers. */
export class Arena {
  readonly #bazel: string;
  readonly #folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "tscheck-bench-")));
  readonly #productFlags: string[];
  readonly #servers: BazelContender[] = [];

  constructor(productFlags: string[]) {
    const findBazel = path.join(PROJECT, "tools/dev/find-bazel");
    this.#bazel = execFileSync(findBazel, { encoding: "utf8", stdio: ["ignore", "pipe", "inherit"] }).trim();
    this.#productFlags = productFlags;
  }

  async contender(name: ContenderName, workload: Workload): Promise<Contender> {
    if (name === "rules_tscheck") return this.product(workload);
    const folder = await this.#install(workload);
    const projects = workload.include ? ["tsconfig.json"] : workload.targets.map(tsconfigOf);
    if (name === "tsc")
      return tscContender(
        folder,
        projects.map((project) => ["--project", project]),
      );
    if (name === "tsc-b") return tscContender(folder, [["--build", "tsconfig.build.json"]]);
    convertToBaseline(workload, folder);
    return this.#server(folder, []);
  }

  async product(workload: Workload): Promise<BazelContender> {
    const folder = await this.#install(workload);
    writeWarmUpTarget(folder, "@rules_tscheck//rules:defs.bzl", "ts_library");
    return this.#server(folder, this.#productFlags);
  }

  /** Between measures, so that idle servers and workers take nothing from the next. */
  async stopServers(): Promise<void> {
    await Promise.allSettled(this.#servers.splice(0).map((server) => server.shutdown()));
  }

  async close(): Promise<void> {
    await this.stopServers();
    // Bazel leaves its output folders read-only.
    execFileSync("chmod", ["-R", "u+rwX", this.#folder]);
    fs.rmSync(this.#folder, { force: true, recursive: true });
  }

  async #install(workload: Workload): Promise<string> {
    const folder = fs.mkdtempSync(path.join(this.#folder, "workload-"));
    await installWorkload(workload, folder);
    return folder;
  }

  #server(folder: string, flags: string[]): BazelContender {
    const server = new BazelContender(folder, this.#bazel, flags);
    this.#servers.push(server);
    return server;
  }
}
