// Reads the lock of any package manager into the tree that it would install.
import { LockError, type Project } from "./model/project.ts";
import type { Entry, Tree } from "./model/tree.ts";
import { readBunLock } from "./readers/bun.ts";
import { Damage, fieldsOf, type LockFile, parseLock } from "./readers/document.ts";
import { readPnpmLock } from "./readers/pnpm.ts";
import { readBerryLock } from "./readers/yarn-berry.ts";
import { readClassicLock } from "./readers/yarn-classic.ts";

export { LockError, Project } from "./model/project.ts";
export type { Entry, Tree } from "./model/tree.ts";

function readYarnLock(lock: LockFile): Tree {
  return /^"?__metadata"?:/m.test(lock.text) ? readBerryLock(lock) : readClassicLock(lock);
}

/** npm's lock is a tree already. Bazel reads and validates it without this program. */
function readNpmLock(lock: LockFile): Tree {
  const { lockfileVersion, packages } = parseLock(lock, JSON.parse);
  if (lockfileVersion !== 2 && lockfileVersion !== 3) {
    const found = lockfileVersion === undefined ? "no lockfileVersion" : `lockfileVersion ${String(lockfileVersion)}`;
    throw new LockError(
      `${lock.project.shown(lock.name)} has ${found}, and npm.packages reads 2 and 3. Run \`npm install --package-lock-only --lockfile-version=3\`.`,
    );
  }
  const entries = Object.entries(fieldsOf(packages, "`packages`"));
  return new Map(entries.map(([location, entry]) => [location, fieldsOf(entry, `the entry "${location}"`) as Entry]));
}

function managerOf(name: string): { command: string; read: (lock: LockFile) => Tree } {
  if (/\.ya?ml$/.test(name)) return { command: "pnpm install", read: readPnpmLock };
  if (name.endsWith("bun.lock")) return { command: "bun install", read: readBunLock };
  if (name.endsWith("yarn.lock")) return { command: "yarn install", read: readYarnLock };
  return { command: "npm install", read: readNpmLock };
}

/** `name` is the lock's, in the project's folder. Throws a LockError if it cannot be used. */
export function readLock(project: Project, name: string): Tree {
  const { command, read } = managerOf(name);
  const shown = project.shown(name);
  const text = project.read(name);
  if (!text?.trim())
    throw new LockError(`${shown} ${text === undefined ? "does not exist" : "is empty"}. Run \`${command}\`.`);
  try {
    return read({ project, name, text, command });
  } catch (error) {
    if (!(error instanceof Damage)) throw error;
    throw new LockError(`${shown} is damaged: ${error.message}. Restore it, or delete it and run \`${command}\`.`);
  }
}
