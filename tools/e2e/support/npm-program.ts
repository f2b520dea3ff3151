// The program behind npm.packages, run in this process: for the many cases in which Bazel would only pass its answer on.
import fs from "node:fs";
import path from "node:path";
import { vi } from "vitest";
import { readLock } from "../../locks/read-lock.ts";
import { Call } from "../../packages/call.ts";
import { originsIn } from "../../packages/origin.ts";
import { filesOf } from "../../packages/verbs/package.ts";
import { withoutOwnSettings } from "./npm-managers.ts";
import { scratchFolder } from "./scratch.ts";

/** By name, the index.d.ts of each package that a lock installs. `variables` must lead to loopback. */
export async function fetchAll(
  lockFile: string,
  variables: NodeJS.ProcessEnv,
  cache = scratchFolder(),
): Promise<Record<string, string>> {
  const place = { label: "", name: path.basename(lockFile), folder: path.dirname(lockFile), root: "", depth: 0 };
  const call = new Call({ locks: [place] });
  const [lock] = call.locks;
  for (const [name, value] of Object.entries({ ...withoutOwnSettings(), ...variables })) vi.stubEnv(name, value);
  try {
    const found = {};
    for (const origin of originsIn(readLock(lock.project, lock.name)).values()) {
      const { files } = await filesOf(call, origin, { cache, version: "test" });
      found[origin.name] = String(new Map(files).get("index.d.ts"));
    }
    return found;
  } finally {
    vi.unstubAllEnvs();
  }
}

/** The same, from the node_modules that a package manager has installed. */
export function installedIn(folder: string, names: string[]): Record<string, string> {
  const textOf = (name: string): string =>
    fs.readFileSync(path.join(folder, "node_modules", name, "index.d.ts"), "utf8");
  return Object.fromEntries(names.map((name) => [name, textOf(name)]));
}
