// Runs tools/locks as the `npm` extension does. Its libraries are in a repository of its own, so it cannot be imported.
import { execFileSync } from "node:child_process";
import { realpathSync } from "node:fs";
import { dirname, join } from "node:path";
import type { Entry, Tree } from "../locks/read-lock.ts";

/** `shownFolder` stands for `folder` in messages. Throws the cause and the remedy if the lock cannot be used. */
export type LockReader = (folder: string, shownFolder: string, name: string) => Tree;

/** `marker` is a file beside the program. */
export function lockReader(marker: string): LockReader {
  const program = join(dirname(realpathSync(marker)), "main.js");
  return (...args) => {
    const text = execFileSync(process.execPath, [program, "read", ...args], { encoding: "utf8", maxBuffer: Infinity });
    const { packages, problem } = JSON.parse(text) as { packages: Record<string, Entry>; problem?: string };
    if (problem !== undefined) throw new Error(problem);
    return new Map(Object.entries(packages));
  };
}
