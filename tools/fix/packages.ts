// Finds the npm packages that stand for a name.
import { isBuiltin } from "node:module";
import { posix } from "node:path";
import {
  ancestorsOf,
  parentOf,
  isInside,
  isRelative,
  packageNameOf,
  type Query,
  shortLabel,
  sortedSet,
  typesPackageOf,
  virtualPath,
} from "../checker/index.ts";
import type { Bazel } from "../commands/bazel.ts";
import { best, groupBy } from "../commands/collections.ts";
import { isLocal, packageOf } from "../commands/edit.ts";
import type { LockIndex } from "../locks/lock-index.ts";

export interface NpmPackage {
  readonly label: string;
  readonly name: string;
  /** The folder whose node_modules holds it. */
  readonly importer: string;
  /** Whether it is a folder of the workspace. Under rules_js it is absent if so. */
  readonly isLink?: boolean;
  /** Where a link leads. */
  readonly folder?: string;
  /** Where its files are, if a store has them. */
  readonly stored?: string;
}

/** Deps that are added together. Several choices mean that the owner is in doubt. */
export type Choice = readonly string[];

const TEST_GLOBALS = ["describe", "it", "test", "beforeEach", "afterEach"];
export const GLOBALS_BY_TYPES: Readonly<Record<string, readonly string[]>> = {
  "@types/node": "process Buffer NodeJS require module exports global __dirname __filename setImmediate".split(" "),
  "@types/jest": [...TEST_GLOBALS, "expect", "jest", "beforeAll", "afterAll"],
  "@types/mocha": [...TEST_GLOBALS, "suite", "before", "after"],
  "@types/jasmine": [...TEST_GLOBALS, "expect", "jasmine", "spyOn", "beforeAll", "afterAll"],
  "@types/jquery": ["$", "jQuery"],
  "@types/react": ["React", "JSX"],
  "@types/bun": ["Bun"],
  "@types/chrome": ["chrome"],
};

// Missing only where the tsconfig leaves out the "dom" library.
const WEB_GLOBALS_OF_NODE = new Set(
  "console fetch setTimeout clearTimeout setInterval clearInterval URL URLSearchParams TextEncoder TextDecoder AbortController AbortSignal structuredClone performance".split(
    " ",
  ),
);

/** The well-known @types packages that declare a global. */
export function typesWithGlobal(name: string): string[] {
  if (WEB_GLOBALS_OF_NODE.has(name)) return ["@types/node"];
  return Object.keys(GLOBALS_BY_TYPES).filter((types) => GLOBALS_BY_TYPES[types]!.includes(name));
}

export const isNodeModule = (specifier: string): boolean => isBuiltin(specifier) || specifier.startsWith("node:");

const folderAt = (path: string): string => virtualPath(path).replace(/\/$/, "");

function packagesOf({ hub, packages }: LockIndex): NpmPackage[] {
  return packages.map(({ name, importer, folder, stored }) => ({
    label: `@${hub}//${name}`,
    name,
    importer: folderAt(importer),
    isLink: folder !== undefined,
    ...(folder !== undefined && { folder: folderAt(folder) }),
    ...(stored !== undefined && { stored: folderAt(stored) }),
  }));
}

/** The packages of rules_js among some targets. The store gives a package of the workspace the version 0.0.0, or none. */
export async function linksIn(bazel: Bazel, targets: string): Promise<NpmPackage[]> {
  const links = `filter(":node_modules/", kind("npm_link_package_store|alias", ${targets}))`;
  const all = (await bazel.query(links)).filter(isLocal);
  const fetched = new Set(all.length === 0 ? [] : await bazel.query(`attr(src, "[^/]@(?!0\\.0\\.0)[0-9]", ${links})`));
  return all.map((label) => ({ ...fromLink(label), ...(fetched.has(label) && { isLink: false }) }));
}

export function fromLink(label: string): NpmPackage {
  const name = label.slice(label.indexOf(":node_modules/") + ":node_modules/".length);
  return { label: shortLabel(label), name, importer: folderAt(packageOf(label)) };
}

export class NpmPackages {
  readonly all: readonly NpmPackage[];
  /** The folders whose dependencies a lock installs. */
  readonly workspaces: ReadonlySet<string>;
  readonly #byName: ReadonlyMap<string, readonly NpmPackage[]>;

  /** `links` are the packages of rules_js. */
  constructor(locks: readonly LockIndex[], links: readonly NpmPackage[]) {
    this.all = [...locks.flatMap(packagesOf), ...links];
    this.workspaces = new Set(locks.flatMap(({ workspaces }) => workspaces.map(folderAt)));
    this.#byName = groupBy(this.all, ({ name }) => name);
  }

  /** The folder of the package.json that decides what a file can import. Undefined for a file that is below no lock. */
  workspaceOf(file: string): string | undefined {
    return [...ancestorsOf(file)].find((folder) => this.workspaces.has(folder));
  }

  /** The labels that have a package of that name, for whichever folder. */
  anywhere(name: string): string[] {
    return sortedSet((this.#byName.get(name) ?? []).map(({ label }) => label)).filter((label) => label.startsWith("@"));
  }

  /** The links that the package manager makes from node_modules to folders of the workspace. */
  links(): Map<string, string> {
    return new Map(
      this.all.flatMap(({ importer, name, folder }) => (folder ? [[`${importer}/node_modules/${name}`, folder]] : [])),
    );
  }

  /** The packages of that name which Node would find from a file. */
  closest(name: string, file: string): NpmPackage[] {
    const above = (this.#byName.get(name) ?? []).filter(({ importer }) => isInside(file, importer));
    return best(above, ({ importer }) => importer.length);
  }

  named(name: string, file: string): Choice[] {
    // Below a lock a file gets what is installed for it. Any other can take a hub's package, but no link of rules_js.
    const above = sortedSet(this.closest(name, file).map(({ label }) => label));
    return (above.length > 0 || this.workspaceOf(file) ? above : this.anywhere(name)).map((label) => [label]);
  }

  forImport({ importer, reference: { kind, text } }: Query): Choice[] {
    if (kind === "path" || isRelative(text)) {
      const [, holder, path] = /^(.*)\/node_modules\/(.+)/.exec(posix.resolve(parentOf(importer), text)) ?? [];
      return path === undefined ? [] : this.named(packageNameOf(path), `${holder}/`);
    }
    const isNodes = kind !== "types" && isNodeModule(text);
    const node = isNodes ? this.named("@types/node", importer) : [];
    if (node.length > 0) return node;

    const name = packageNameOf(text);
    const [code, types] = [this.named(name, importer), this.named(typesPackageOf(name), importer)];
    if (code.length === 0 || (kind === "types" && text === name && types.length > 0) || types.length > 1) return types;

    // A hub's target brings the package's @types along.
    return code.map((labels) => (labels[0]!.startsWith("@") ? labels : labels.concat(...types)));
  }

  forGlobal(name: string, file: string): Choice[] {
    return typesWithGlobal(name).flatMap((types) => this.named(types, file));
  }
}
