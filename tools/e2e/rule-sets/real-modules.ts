// Where the real rules_ts and rules_js come from.
import fs from "node:fs";
import path from "node:path";
import { PROJECT, sharedWorkspace } from "../support/index.ts";

/** A bazelrc with the registry, mirror or overrides that this machine needs for the two modules. */
const extraBazelrc = process.env.TSCHECK_EXTRA_BAZELRC;

export const EXTRA_BAZELRC: string = extraBazelrc ? `import ${JSON.stringify(path.resolve(extraBazelrc))}\n` : "";

export function readExample(file: string): string {
  return fs.readFileSync(path.join(PROJECT, "examples/rules_ts", file), "utf8");
}

/** Asks the server that is running anyway, and does not wait for a registry that is out of reach. */
export async function areModulesAvailable(): Promise<boolean> {
  if (extraBazelrc) return true;
  const workspace = sharedWorkspace();
  const undo = workspace.journal.checkpoint();
  workspace.append(
    "MODULE.bazel",
    `${readExample("MODULE.bazel")
      .match(/^bazel_dep\(name = "aspect_.*$/gm)!
      .join("\n")}\n`,
  );
  const impatient = ["--http_connector_attempts=1", "--http_timeout_scaling=0.5"];
  const { exitCode } = await workspace.bazel("query", ...impatient, "@aspect_rules_ts//ts:defs.bzl");
  undo();
  return exitCode === 0;
}
