// Reads the lock of any package manager into the tree that it would install.
import { installCommandOf, managerOf } from "./model/manager.ts";
import { LockError, type Project } from "./model/project.ts";
import type { Tree } from "./model/tree.ts";
import { readBunLock } from "./readers/bun.ts";
import { Damage, type LockFile } from "./readers/document.ts";
import { readNpmLock } from "./readers/npm.ts";
import { addScriptPatches } from "./readers/patch-package.ts";
import { readPnpmLock } from "./readers/pnpm.ts";
import { requireSoundEntries } from "./readers/validate.ts";
import { readBerryLock } from "./readers/yarn-berry.ts";
import { readClassicLock } from "./readers/yarn-classic.ts";

export { LockError, Project } from "./model/project.ts";
export type { Entry, Tree } from "./model/tree.ts";

const READERS = { berry: readBerryLock, bun: readBunLock, npm: readNpmLock, pnpm: readPnpmLock, yarn: readClassicLock };

const UNREAD: Readonly<Record<string, string>> = {
  "bun.lockb":
    "Bun's binary lock, which npm.packages does not read. Run `bun install --save-text-lockfile --lockfile-only`, and name the bun.lock that it writes.",
  "deno.lock":
    "a lock of Deno, which npm.packages does not read. Run `npm install --package-lock-only`, and name the package-lock.json that it writes.",
};

/** `name` is the lock's, in the project's folder. Throws a LockError if it cannot be used. */
export function readLock(project: Project, name: string): Tree {
  const shown = project.shown(name);
  if (Object.hasOwn(UNREAD, name)) throw new LockError(`${shown} is ${UNREAD[name]}`);
  const text = project.read(name);
  const manager = managerOf(name, text ?? "");
  const command = installCommandOf(manager);
  if (!text?.trim()) {
    const remedy = manager === "npm" ? `${command} --package-lock-only` : command;
    throw new LockError(`${shown} ${text === undefined ? "does not exist" : "is empty"}. Run \`${remedy}\`.`);
  }
  try {
    const lock: LockFile = { project, name, text, command };
    const tree = READERS[manager](lock);
    requireSoundEntries(tree);
    addScriptPatches(lock, tree);
    return tree;
  } catch (error) {
    if (!(error instanceof Damage)) throw error;
    throw new LockError(`${shown} is damaged: ${error.message}. Restore it, or delete it and run \`${command}\`.`);
  }
}
