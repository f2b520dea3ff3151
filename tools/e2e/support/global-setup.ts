// Prepares the shared Bazel servers before the first real-Bazel test, and stops every server after the last.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import type { TestProject } from "vitest/node";
import { consumerFiles, FUTURE_FLAGS, withTestSettings } from "./consumer-module.ts";
import { findTool, requireSuccess } from "./programs.ts";
import { sharedHomes } from "./shared-servers.ts";
import { Workspace } from "./workspace.ts";

declare module "vitest" {
  interface ProvidedContext {
    testRun: { bazel: string; scratch: string; futureFlags: string[] };
  }
}

export default async function setup(project: TestProject): Promise<() => Promise<void>> {
  const bazel = findTool("bazel");
  // While writing tests, name a folder here: its server stays warm from one run to the next.
  const kept = process.env.TSCHECK_E2E_FOLDER;
  if (kept) fs.mkdirSync(kept, { recursive: true });
  const scratch = fs.realpathSync(kept || fs.mkdtempSync(path.join(os.tmpdir(), "tscheck-")));
  const all = sharedHomes(scratch).map((home) => new Workspace(home, bazel));
  for (const home of sharedHomes(scratch)) fs.rmSync(path.join(home, "turns"), { force: true, recursive: true });
  for (const shared of all) shared.write(withTestSettings(consumerFiles(), shared.outputBase, []));

  // Later versions have made these flags the default, and reject some.
  const version = requireSuccess(await all[0].bazel("version")).stdout;
  const futureFlags = /^Build label: 7\./m.test(version) ? FUTURE_FLAGS : [];
  for (const shared of all) shared.write(withTestSettings({}, shared.outputBase, futureFlags));

  project.provide("testRun", { bazel, scratch, futureFlags });
  return async () => (kept ? undefined : cleanUp(scratch, bazel));
}

async function cleanUp(scratch: string, bazel: string): Promise<void> {
  for (const name of fs.readdirSync(scratch)) {
    const workspace = new Workspace(path.join(scratch, name), bazel);
    if (fs.existsSync(path.join(workspace.outputBase, "server/server.pid.txt"))) await workspace.shutdown();
  }
  // Bazel leaves its output folders read-only.
  execFileSync("chmod", ["-R", "u+rwX", scratch]);
  fs.rmSync(scratch, { force: true, recursive: true });
}
