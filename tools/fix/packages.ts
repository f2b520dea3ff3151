// Finds the npm packages that stand for a name.
import { isBuiltin } from "node:module";
import {
  isInside,
  isRelative,
  packageNameOf,
  type Query,
  shortLabel,
  sortedSet,
  typesPackageOf,
  virtualPath,
} from "../checker/index.ts";
import { best, groupBy } from "../commands/collections.ts";
import { packageOf } from "../commands/edit.ts";

export interface NpmPackage {
  readonly label: string;
  readonly name: string;
  /** The folder whose node_modules holds it. */
  readonly importer: string;
  /** Whether it is a folder of the workspace. Unknown for a package of rules_js. */
  readonly isLink?: boolean;
  /** Where a link leads. */
  readonly folder?: string;
}

/** A package of `npm.packages`. The paths start at the workspace root. */
export interface IndexEntry {
  readonly hub: string;
  readonly name: string;
  /** The folder of the lock. */
  readonly root: string;
  readonly importer?: string;
  readonly isLink?: boolean;
  readonly folder?: string;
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

export function fromIndex({ hub, name, root, importer = root, isLink = false, folder }: IndexEntry): NpmPackage {
  const link = isLink && folder !== undefined && { folder: folderAt(folder) };
  return { label: `@${hub}//${name}`, name, importer: folderAt(importer), isLink, ...link };
}

/** The query for the packages of rules_js among some targets. */
export const linksIn = (targets: string): string =>
  `filter(":node_modules/", kind("npm_link_package_store|alias", ${targets}))`;

export function fromLink(label: string): NpmPackage {
  const name = label.slice(label.indexOf(":node_modules/") + ":node_modules/".length);
  return { label: shortLabel(label), name, importer: folderAt(packageOf(label)) };
}

export class NpmPackages {
  readonly #byName: ReadonlyMap<string, readonly NpmPackage[]>;

  constructor(packages: readonly NpmPackage[]) {
    this.#byName = groupBy(packages, ({ name }) => name);
  }

  /** The links that the package manager makes from node_modules to folders of the workspace. */
  links(): Map<string, string> {
    const all = [...this.#byName.values()].flat();
    return new Map(
      all.flatMap(({ importer, name, folder }) => (folder ? [[`${importer}/node_modules/${name}`, folder]] : [])),
    );
  }

  /** The packages of that name which Node would find from a file. */
  closest(name: string, file: string): NpmPackage[] {
    const above = (this.#byName.get(name) ?? []).filter(({ importer }) => isInside(file, importer));
    return best(above, ({ importer }) => importer.length);
  }

  named(name: string, file: string): Choice[] {
    // A hub's package can be imported from any folder, but a link of rules_js only from below it.
    const above = this.closest(name, file);
    const found =
      above.length > 0 ? above : (this.#byName.get(name) ?? []).filter(({ label }) => label.startsWith("@"));
    return sortedSet(found.map(({ label }) => label)).map((label) => [label]);
  }

  forImport({ importer, reference: { kind, text } }: Query): Choice[] {
    if (kind === "path" || isRelative(text)) return [];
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
