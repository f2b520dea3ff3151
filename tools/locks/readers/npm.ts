// Reads package-lock.json, which is the installed tree already.
import semver from "semver";
import { joinPaths, LockError } from "../model/project.ts";
import { type Entry, holderOf, isInstalled, locate, type Tree } from "../model/tree.ts";
import { Damage, type Fields, fieldsOf, type LockFile, settingAt, textMapOf } from "./document.ts";
import { outOfStep, patchDifferences } from "./manifests.ts";
import { splitName } from "./sources.ts";

const NEWEST_VERSION = 4;
const MAKE_LOCK = "Run `npm install --package-lock-only` with npm 7 or later, and name the lock that it writes.";
const NEEDED = ["dependencies", "optionalDependencies", "peerDependencies"];
const LISTED = ["peerDependencies", "optionalDependencies", "devDependencies", "dependencies"];

const isObject = (value: unknown): value is Fields =>
  typeof value === "object" && value !== null && !Array.isArray(value);

function parseJson(shown: string, text: string, remedy: string): Fields {
  try {
    return fieldsOf(JSON.parse(text), "its content");
  } catch {
    const invalid = "is not valid JSON; npm allows neither comments nor trailing commas";
    const cause = !text.trim() ? "is empty" : /^<{7}/m.test(text) ? "holds a merge conflict" : invalid;
    throw new LockError(`${shown} ${cause}. ${remedy}`);
  }
}

function requireVersion(shown: string, version: unknown): void {
  if (version === undefined)
    throw new LockError(`${shown} is not an npm lock: it has no lockfileVersion. ${MAKE_LOCK}`);
  if (typeof version === "number" && version >= 2 && version <= NEWEST_VERSION) return;
  const remedy =
    Number(version) > NEWEST_VERSION
      ? "Update rules_tscheck, or write the lock with an older npm"
      : "Run `npm install --package-lock-only --lockfile-version=3`";
  throw new LockError(
    `${shown} has lockfileVersion ${JSON.stringify(version)}, and npm.packages reads 2 to ${NEWEST_VERSION}. ${remedy}.`,
  );
}

/** `inBundle` also marks what the root would bundle if it were published, which npm fetches as usual. */
function comesInsideAnother(packages: Fields, location: string): boolean {
  for (let holder = holderOf(location); isInstalled(holder); holder = holderOf(holder)) {
    if (settingAt(packages, holder, "bundleDependencies")) return settingAt(packages, location, "inBundle") === true;
  }
  return false;
}

function entryAt(packages: Fields, location: string): Entry {
  const fields = packages[location];
  const damage = (problem: string): Damage => new Damage(`the entry ${JSON.stringify(location)} ${problem}`);
  if (!isObject(fields)) throw damage("is not an object");
  const malformed = LISTED.find((field) => fields[field] !== undefined && !isObject(fields[field]));
  if (malformed) throw damage(`has a malformed \`${malformed}\``);

  const { name, version, resolved, integrity, link, optional, os, cpu, libc, patched } = fields;
  const isAbsent = isInstalled(location) && version === undefined && resolved === undefined;
  const platforms = Object.entries({ os, cpu, libc }).map(([field, value]) => [field, value && [value].flat()]);
  const patch = settingAt(patched, "path");
  if (patched && typeof patch !== "string") throw damage("has a malformed `patched`");
  return {
    name,
    version,
    resolved,
    integrity,
    link,
    optional,
    ...Object.fromEntries(platforms),
    ...((isAbsent || comesInsideAnother(packages, location)) && { isEmpty: true }),
    ...(typeof patch === "string" && { patches: [{ file: joinPaths("", patch) }] }),
    dependencies: Object.assign({}, ...NEEDED.map((field) => fields[field])),
  } as Entry;
}

const requirements = (fields: Fields): Map<string, unknown> =>
  new Map(LISTED.flatMap((field) => (isObject(fields[field]) ? Object.entries(fields[field]) : [])));

/** As for `npm ci`, only those count that would change what is installed. */
function differences(manifest: Fields, packages: Fields, location: string, tree: Tree): string[] {
  const locked = packages[location] as Fields;
  const [wanted, had] = [requirements(manifest), requirements(locked)];
  const lists = (field: string, name: string): unknown => settingAt(locked, field, name);
  const servesAnother = (name: string): boolean =>
    [...tree.keys()].some(
      (other) =>
        other !== location &&
        requirements(packages[other] as Fields).has(name) &&
        locate(tree, other, name) === locate(tree, location, name),
    );
  const isMet = (name: string, range: unknown): boolean => {
    const installed = tree.get(locate(tree, location, name) ?? "/");
    const version = (installed?.link ? tree.get(installed.resolved!) : installed)?.version;
    return typeof range === "string" && version !== undefined && semver.satisfies(version, range);
  };
  const found = [...had.keys()].flatMap((name) =>
    wanted.has(name) || servesAnother(name) ? [] : `the lock has ${name}, which is no longer required`,
  );
  for (const [name, range] of wanted) {
    if (isMet(name, range)) continue;
    const mayBeAbsent = location !== "" || (lists("optionalDependencies", name) ?? lists("peerDependencies", name));
    if (!had.has(name) || (mayBeAbsent === undefined && locate(tree, location, name) === undefined)) {
      found.push(`the lock lacks ${name}`);
    } else if (!LISTED.some((field) => lists(field, name) === range)) {
      found.push(`${name} is required as ${String(range)} but locked for ${String(had.get(name))}`);
    }
  }
  if (location !== "") return found;
  if (JSON.stringify(manifest.workspaces ?? []) !== JSON.stringify(locked.workspaces ?? [])) {
    found.push("their workspaces differ");
  }
  const applied = [...tree.values()].flatMap(({ patches = [] }) => patches.map(({ file }) => file));
  const isInLock = (selector: string): boolean =>
    [...tree].some(([at, { name }]) => name === splitName(selector)[0] || at.endsWith(`/${splitName(selector)[0]}`));
  const listed = [...textMapOf(manifest.patchedDependencies, "`patchedDependencies` in package.json")];
  const files = listed.flatMap(([selector, file]) => (isInLock(selector) ? joinPaths("", file) : []));
  return [...found, ...patchDifferences(files, applied)];
}

export function readNpmLock(lock: LockFile): Tree {
  const { project, name, text } = lock;
  const content = parseJson(project.shown(name), text, MAKE_LOCK);
  requireVersion(project.shown(name), content.lockfileVersion);
  const packages: Fields = { "": {}, ...fieldsOf(content.packages, "`packages`") };
  const tree: Tree = new Map(Object.keys(packages).map((location) => [location, entryAt(packages, location)]));

  for (const location of tree.keys()) {
    const [locked, file] = [packages[location] as Fields, joinPaths(location, "package.json")];
    const manifest =
      isInstalled(location) || locked.extraneous || !project.holds(file) ? undefined : project.read(file);
    if (manifest === undefined) continue;
    const fields = parseJson(project.shown(file), manifest, "Once it is repaired, run `npm install`.");
    const found = differences(fields, packages, location, tree);
    if (found.length > 0) throw outOfStep(lock, file, found);
  }
  return tree;
}
