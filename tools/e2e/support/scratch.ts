// The workspaces and folders of one test run. global-setup.ts removes them all at its end.
import fs from "node:fs";
import path from "node:path";
import { inject, onTestFinished } from "vitest";
import { consumerFiles, withTestSettings } from "./consumer-module.ts";
import type { Files } from "./files.ts";
import { PROJECT } from "./programs.ts";
import { claimSharedHome } from "./shared-servers.ts";
import { Workspace } from "./workspace.ts";

export { consumerFiles };

const { bazel, scratch, futureFlags } = inject("testRun");
const home = await claimSharedHome(scratch);
const shared = new Workspace(home, bazel);

/** The module on the server that tests share. Any file may be swapped: writes are undone after the test. */
export function sharedWorkspace(): Workspace {
  return shared;
}

export function scratchFolder(): string {
  return fs.mkdtempSync(path.join(scratch, "folder-"));
}

/** A name that no test has had, so that none is answered from an earlier one's outputs. */
export function uniqueName(): string {
  const counter = path.join(home, "counter");
  fs.appendFileSync(counter, ".");
  return `t${fs.statSync(counter).size}`;
}

/** A module with a server of its own, for the length of the current test. Slow: prefer `newPackage`. */
export function newWorkspace(files: Files = consumerFiles(), bazelrcLines: string[] = futureFlags): Workspace {
  const workspace = new Workspace(scratchFolder(), bazel);
  workspace.write(withTestSettings(files, workspace.outputBase, bazelrcLines));
  onTestFinished(() => workspace.shutdown());
  return workspace;
}

/** A new workspace with an example's files. Build it with `aspect: null`, to use the example's own .bazelrc. */
export function copyOfExample(name: string, bazelrcLines: string[] = futureFlags): Workspace {
  const example = path.join(PROJECT, "examples", name);
  const files = Object.fromEntries(
    sourcesIn(example).map((file) => [path.relative(example, file), fs.readFileSync(file)]),
  );
  const module = String(files["MODULE.bazel"]).replace('"../.."', JSON.stringify(PROJECT));
  return newWorkspace({ ...files, "MODULE.bazel": module }, bazelrcLines);
}

function sourcesIn(folder: string): string[] {
  return fs.readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    if (/^(bazel-.*|node_modules|MODULE\.bazel\.lock)$/.test(entry.name)) return [];
    const file = path.join(folder, entry.name);
    return entry.isDirectory() ? sourcesIn(file) : [file];
  });
}
