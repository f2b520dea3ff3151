import fs from "node:fs";
import { runCommand } from "../basics/command.ts";
import { PROJECT } from "../basics/files.ts";
import { writeBazelFiles, writeManifest, writeTsconfigs, writeWorkspaces } from "./build-files.ts";
import type { Workload } from "./workload.ts";

const PNPM = "pnpm@10.34.10";
const NPM_FLAGS = [
  "--ignore-scripts",
  "--no-audit",
  "--no-fund",
  "--omit-lockfile-registry-resolved",
  "--prefer-offline",
];

/** Writes the workload into `folder`, with its npm packages and their lock. */
export async function installWorkload(workload: Workload, folder: string): Promise<void> {
  if (workload.include) {
    writeManifest(workload, folder);
    writeTsconfigs(workload, folder);
    await runCommand("npm", ["install", ...NPM_FLAGS], folder);
  } else {
    writeWorkspaces(workload, folder);
    const home = `${folder}.pnpm`;
    await runCommand("npm", ["install", ...NPM_FLAGS, `--prefix=${home}`, PNPM], folder);
    await runCommand(`${home}/node_modules/.bin/pnpm`, ["install", "--ignore-scripts", "--prefer-offline"], folder);
    fs.rmSync(home, { recursive: true });
  }
  workload.writeSources(folder);
  writeBazelFiles(workload, folder, PROJECT);
}
