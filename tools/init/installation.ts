// What the repository's locks install: its npm packages, and the folders that are packages of its own.
import { posix } from "node:path";
import { isInside, isTypeScript, parentOf, ROOT, sortedSet, workspacePath } from "../checker/index.ts";
import { fromIndex, type NpmPackage } from "../fix/packages.ts";
import { Project, readLock } from "../locks/read-lock.ts";
import { isSample, nameOf, type Repository } from "./repository.ts";

export interface Lock {
  readonly path: string;
  /** The name of the Bazel repository that has its packages. */
  readonly hub: string;
  /** Whether MODULE.bazel names it already. */
  readonly isDeclared: boolean;
}

export interface Installation {
  readonly locks: readonly Lock[];
  readonly packages: readonly NpmPackage[];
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
function lockIn(repository: Repository, folder: string): string | undefined {
  const named = String(repository.manifest(folder).packageManager).split("@")[0] as keyof typeof LOCKS;
  const names = [...(Object.hasOwn(LOCKS, named) ? [LOCKS[named]] : []), ...Object.values(LOCKS)];
  return names.map((name) => `${folder}/${name}`).find((path) => repository.has(path));
}

function hasWorkspaces(repository: Repository, folder: string): boolean {
  const settings = repository.read(`${folder}/pnpm-workspace.yaml`) ?? "";
  return "workspaces" in repository.manifest(folder) || /^packages:/m.test(settings);
}

function declaredLocks(module: string): Lock[] {
  return Array.from(module.matchAll(/^\w+\.packages\(([^)]*)\)/gm)).flatMap(([, attributes]) => {
    const value = (name: string): string | undefined =>
      new RegExp(`\\b${name}\\s*=\\s*["']([^"']*)`).exec(attributes!)?.[1];
    const label = value("lock");
    if (label === undefined || /^@[^/]/.test(label)) return [];
    return {
      path: posix.join(ROOT, label.replace(/^@/, "").replace(":", "/")),
      hub: value("name") ?? "npm",
      isDeclared: true,
    };
  });
}

/** Below a lock with workspaces, another is that of an example or a website which the repository keeps apart. */
function findLocks(repository: Repository, module: string): Lock[] {
  const locks = declaredLocks(module);
  const folders = [...repository.files].filter((file) => nameOf(file) === "package.json").map(parentOf);
  const typeScript = [...repository.files].filter(isTypeScript);
  const isWanted = (folder: string): boolean => {
    const roots = locks.map(({ path }) => parentOf(path));
    if (roots.some((root) => root === folder || (isInside(folder, root) && hasWorkspaces(repository, root))))
      return false;
    const isAside = isSample(`${folder}/`) || EXAMPLES.test(`${folder}/`) || folder.includes("/.");
    return !isAside && typeScript.some((file) => isInside(file, folder));
  };
  for (const folder of sortedSet(folders)) {
    const path = lockIn(repository, folder);
    if (!path || !isWanted(folder)) continue;
    const name = ["npm", ...(folder === ROOT ? [] : [workspacePath(folder).replace(/\W/g, "_")])].join("_");
    const isTaken = new RegExp(`use_repo\\([^)]*(?:["']${name}["']|\\b${name}\\s*=)`).test(module);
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

/** `links` are the packages of rules_js. A repository that has those needs no others. */
export function readInstallation(repository: Repository, module: string, links: readonly NpmPackage[]): Installation {
  const locks = links.length > 0 ? declaredLocks(module) : findLocks(repository, module);
  if (locks.length + links.length === 0) refuseMissingLock(repository);
  const packages = [...links];
  const workspaces = new Set([ROOT, ...links.map(({ importer }) => importer)]);
  const compilers: { depth: number; major: number }[] = [];
  for (const { path, hub } of locks) {
    const root = workspacePath(parentOf(path));
    const fromRoot = (location: string): string => posix.join(root, location).replace(/^\.$|\/$/, "");
    workspaces.add(parentOf(path));
    const tree = readLock(new Project(repository.onDisk(parentOf(path)), root), nameOf(path));
    for (const [location, entry] of tree) {
      const [holder = "", name, nested] = `/${location}`.split("/node_modules/");
      if (name === undefined) workspaces.add(posix.join(ROOT, fromRoot(location)));
      if (name === undefined || nested !== undefined || name.startsWith(".")) continue;

      // A link into a store leads to a package like any other.
      const place = entry.link ? (entry.resolved ?? "") : location;
      const folder = `/${place}`.includes("/node_modules/") ? undefined : fromRoot(place);
      packages.push(
        fromIndex({ hub, name, root, importer: fromRoot(holder.slice(1)), isLink: folder !== undefined, folder }),
      );
      if (name === "typescript")
        compilers.push({ depth: holder.length, major: parseInt(tree.get(place)?.version ?? "") });
    }
  }
  const [compiler] = compilers.filter(({ major }) => major > 0).sort((a, b) => a.depth - b.depth);
  return { locks, packages, workspaces, typescript: compiler?.major };
}
