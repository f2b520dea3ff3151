// Finds the npm packages that stand for a name.
import { isBuiltin } from "node:module";
import {
  isInside,
  isRelative,
  packageNameOf,
  type Query,
  shortLabel,
  typesPackageOf,
  virtualPath,
} from "../checker/index.ts";
import { packageOf } from "../commands/edit.ts";

export interface NpmPackage {
  readonly label: string;
  readonly name: string;
  /** The folder whose files can import it. */
  readonly root: string;
}

export interface IndexEntry {
  readonly hub: string;
  readonly name: string;
  readonly root: string;
}

/** Deps that are added together. Several choices mean that the owner is in doubt. */
export type Choice = readonly string[];

const TEST_GLOBALS = ["describe", "it", "test", "beforeEach", "afterEach"];
const GLOBALS: Readonly<Record<string, readonly string[]>> = {
  "@types/node": "process Buffer NodeJS require module exports global __dirname __filename setImmediate".split(" "),
  "@types/jest": [...TEST_GLOBALS, "expect", "jest", "beforeAll", "afterAll"],
  "@types/mocha": [...TEST_GLOBALS, "suite", "before", "after"],
  "@types/jasmine": [...TEST_GLOBALS, "expect", "jasmine", "spyOn", "beforeAll", "afterAll"],
  "@types/jquery": ["$", "jQuery"],
  "@types/bun": ["Bun"],
  "@types/chrome": ["chrome"],
};

// Missing only where the tsconfig leaves out the "dom" library.
const WEB_GLOBALS_OF_NODE = new Set(
  "console fetch setTimeout clearTimeout setInterval clearInterval URL URLSearchParams TextEncoder TextDecoder AbortController AbortSignal structuredClone performance".split(
    " ",
  ),
);

export function fromIndex({ hub, name, root }: IndexEntry): NpmPackage {
  return { label: `@${hub}//${name}`, name, root: virtualPath(root) };
}

export function fromLink(label: string): NpmPackage {
  const name = label.slice(label.indexOf(":node_modules/") + ":node_modules/".length);
  return { label: shortLabel(label), name, root: virtualPath(packageOf(label)) };
}

function closest(packages: readonly NpmPackage[], name: string, importer: string): string[] {
  const named = packages.filter((entry) => entry.name === name);
  const above = named.filter(({ root }) => isInside(importer, root));
  const longest = Math.max(...above.map(({ root }) => root.length));

  // A hub's package can be imported from any folder, but a link only from below it.
  const found =
    above.length > 0
      ? above.filter(({ root }) => root.length === longest)
      : named.filter(({ label }) => label.startsWith("@"));
  return [...new Set(found.map(({ label }) => label))];
}

export function packagesForImport(packages: readonly NpmPackage[], { importer, reference }: Query): Choice[] {
  const { kind, text } = reference;
  if (kind === "path" || isRelative(text)) return [];
  const find = (name: string): string[] => closest(packages, name, importer);
  const alone = (labels: readonly string[]): Choice[] => labels.map((label) => [label]);
  const node = kind !== "types" && (isBuiltin(text) || text.startsWith("node:")) ? find("@types/node") : [];
  if (node.length > 0) return alone(node);

  const name = packageNameOf(text);
  const [code, types] = [find(name), find(typesPackageOf(name))];
  if (code.length === 0 || (kind === "types" && types.length > 0) || types.length > 1) return alone(types);
  return code.map((label) => [label, ...types]);
}

export function packagesForGlobal(packages: readonly NpmPackage[], name: string, file: string): Choice[] {
  const declarers = WEB_GLOBALS_OF_NODE.has(name)
    ? ["@types/node"]
    : Object.keys(GLOBALS).filter((types) => GLOBALS[types]!.includes(name));
  return declarers.flatMap((types) => closest(packages, types, file)).map((label) => [label]);
}
