// What the repository's locks install: its npm packages, and the folders that are packages of its own.
import { posix } from "node:path";
import { isInside, isTypeScript, parentOf, ROOT, sortedSet, workspacePath } from "../checker/index.ts";
import { type NpmPackage, NpmPackages } from "../fix/packages.ts";
import { indexOf, type LockIndex } from "../locks/lock-index.ts";
import { Project, readLock } from "../locks/read-lock.ts";
import { hasLockForEach } from "../locks/readers/pnpm-workspace.ts";
import { isPackageName, isSample, nameOf, type Repository } from "./repository.ts";
import { stringIn, stringOf } from "./starlark/read.ts";
import { callsIn } from "./written.ts";

export const MODULE_FILE = `${ROOT}/MODULE.bazel`;

export interface Lock {
  readonly path: string;
  /** The name of the Bazel repository that has its packages. */
  readonly hub: string;
  /** Whether MODULE.bazel names it already. */
  readonly isDeclared: boolean;
}

export interface Installation {
  readonly locks: readonly Lock[];
  readonly indexes: readonly LockIndex[];
  readonly packages: NpmPackages;
  /** The folders whose dependencies are installed: each lock's own, and its workspaces. */
  readonly workspaces: ReadonlySet<string>;
  /** The major version of the repository's own compiler. */
  readonly typescript: number | undefined;
}

const LOCKS = { pnpm: "pnpm-lock.yaml", yarn: "yarn.lock", bun: "bun.lock", npm: "package-lock.json" };
const DEPENDENCY_FIELDS = ["dependencies", "devDependencies"];
const EXAMPLES = /\/(?:examples?|samples?|demos?|tests?|bench(?:marks?)?|perf[\w-]*)\//;

export function dependenciesOf(repository: Repository, folder: string): string[] {
  const manifest = repository.manifest(folder);
  return DEPENDENCY_FIELDS.flatMap((field) => Object.keys(manifest[field] ?? {}));
}

/** A folder's lock. Of several, that of the package manager which the package.json names. */
export function lockIn(repository: Repository, folder: string): string | undefined {
  const named = String(repository.manifest(folder).packageManager).split("@")[0] as keyof typeof LOCKS;
  const names = [...(Object.hasOwn(LOCKS, named) ? [LOCKS[named]] : []), ...Object.values(LOCKS)];
  return names.map((name) => `${folder}/${name}`).find((path) => repository.has(path));
}

function hasWorkspaces(repository: Repository, folder: string): boolean {
  const settings = repository.read(`${folder}/pnpm-workspace.yaml`) ?? "";
  return "workspaces" in repository.manifest(folder) || /^packages:/m.test(settings);
}

const pathOf = (label: string): string => posix.join(ROOT, label.replace(/^@+/, "").replace(":", "/"));

/** By path, the text of MODULE.bazel and of the files that it includes. */
function moduleFiles(
  repository: Repository,
  path = MODULE_FILE,
  found = new Map<string, string>(),
): Map<string, string> {
  if (found.has(path)) return found;
  found.set(path, repository.read(path) ?? "");
  for (const { callee, args } of callsIn(path, found.get(path)!))
    if (callee === "include") moduleFiles(repository, pathOf(stringOf(args[0]?.nodes) ?? ""), found);
  return found;
}

function declaredLocks(module: ReadonlyMap<string, string>): Lock[] {
  return [...module]
    .flatMap(([path, text]) => callsIn(path, text))
    .flatMap((call) => {
      const label = call.callee.endsWith(".packages") ? stringIn(call, "lock") : undefined;
      if (label === undefined || /^@+[^/@]/.test(label)) return [];
      return { path: pathOf(label), hub: stringIn(call, "name") ?? "npm", isDeclared: true };
    });
}

/** Below a lock with workspaces, another is that of an example or a website which the repository keeps apart. */
function findLocks(repository: Repository, module: ReadonlyMap<string, string>, needed: ReadonlySet<string>): Lock[] {
  const locks = declaredLocks(module);
  const folders = [...repository.files].filter((file) => nameOf(file) === "package.json").map(parentOf);
  const typeScript = [...repository.files].filter(isTypeScript);
  const takesAll = hasLockForEach(new Project(repository.root, ""), "");
  const isWanted = (folder: string): boolean => {
    const roots = locks.map(({ path }) => parentOf(path));
    if (roots.includes(folder)) return false;
    if (needed.has(folder) || (takesAll && !isSample(`${folder}/`))) return true;
    if (roots.some((root) => isInside(folder, root) && hasWorkspaces(repository, root))) return false;
    const isAside = isSample(`${folder}/`) || EXAMPLES.test(`${folder}/`) || folder.includes("/.");
    return !isAside && typeScript.some((file) => isInside(file, folder));
  };
  for (const folder of sortedSet(folders).filter(isPackageName)) {
    const path = lockIn(repository, folder);
    if (!path || !isWanted(folder)) continue;
    const name = ["npm", ...(folder === ROOT ? [] : [workspacePath(folder).replace(/\W/g, "_")])].join("_");
    const isUsed = new RegExp(`use_repo\\([^)]*(?:["']${name}["']|\\b${name}\\s*=)`).test(
      [...module.values()].join("\n"),
    );
    const isTaken = isUsed || locks.some(({ hub }) => hub === name);
    locks.push({ path, hub: isTaken ? `tscheck_${name}` : name, isDeclared: false });
  }
  return locks;
}

function refuseMissingLock(repository: Repository): void {
  if (dependenciesOf(repository, ROOT).length === 0 && !hasWorkspaces(repository, ROOT)) return;
  throw new Error(
    repository.has(`${ROOT}/bun.lockb`)
      ? "bun.lockb is a binary lock. Run `bun install --save-text-lockfile --lockfile-only`, and then this command again."
      : `package.json has dependencies or workspaces, but no lock is beside it (${Object.values(LOCKS).join(", ")}). Run your package manager's install command, and then this one again.`,
  );
}

/**
 * `links` are the packages of rules_js: a repository that has those needs no others. `needed` are folders whose own
 * lock is to be taken in any case.
 */
export function readInstallation(
  repository: Repository,
  links: readonly NpmPackage[],
  needed: ReadonlySet<string> = new Set(),
): Installation {
  const module = moduleFiles(repository);
  const locks = links.length > 0 ? declaredLocks(module) : findLocks(repository, module, needed);
  if (locks.length + links.length === 0) refuseMissingLock(repository);
  const compilers: { depth: number; major: number }[] = [];
  const indexes = locks.map(({ path, hub }) => {
    const root = workspacePath(parentOf(path));
    const tree = readLock(new Project(repository.onDisk(parentOf(path)), root), nameOf(path));
    for (const [location, { link, resolved = "" }] of tree) {
      const [holder = "", name, nested] = `/${location}`.split("/node_modules/");
      if (name === "typescript" && nested === undefined)
        compilers.push({
          depth: (root + holder).length,
          major: parseInt(tree.get(link ? resolved : location)?.version ?? ""),
        });
    }
    return indexOf(tree, hub, root);
  });
  const packages = new NpmPackages(indexes, links);
  const workspaces = new Set([ROOT, ...links.map(({ importer }) => importer), ...packages.workspaces]);
  const [compiler] = compilers.filter(({ major }) => major > 0).sort((a, b) => a.depth - b.depth);
  return { locks, indexes, packages, workspaces, typescript: compiler?.major };
}
