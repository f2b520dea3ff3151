import { runCommand } from "../basics/command.ts";
import { PROJECT } from "../basics/files.ts";
import { writeBazelFiles, writeManifest, writeTsconfigs } from "./build-files.ts";
import type { Workload } from "./workload.ts";

/** Writes the workload into `folder`, with its npm packages and their lock. */
export async function installWorkload(workload: Workload, folder: string): Promise<void> {
  writeManifest(workload, folder);
  const flags = [
    "--ignore-scripts",
    "--no-audit",
    "--no-fund",
    "--omit-lockfile-registry-resolved",
    "--prefer-offline",
  ];
  await runCommand("npm", ["install", ...flags], folder);
  workload.writeSources(folder);
  writeTsconfigs(workload, folder);
  writeBazelFiles(workload, folder, PROJECT);
}
