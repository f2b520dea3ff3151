// Reads bun.lock. Its keys are the places of a flat tree, such as `a/b` for `node_modules/a/node_modules/b`.
import ini from "ini";
import * as jsonc from "jsonc-parser";
import { parse as parseToml } from "smol-toml";
import { withPeers } from "../layouts/peers.ts";
import { layOutInStore, nameMatcher } from "../layouts/store.ts";
import { linkedFolder, type Package, type Source, type Workspace, type Workspaces } from "../model/package.ts";
import { joinPaths, LockError } from "../model/project.ts";
import { install, locationIn, type Tree, treeOf } from "../model/tree.ts";
import {
  choiceOf,
  Damage,
  type Fields,
  fieldsOf,
  type LockFile,
  parseFile,
  parseLock,
  settingAt,
  textMapOf,
  textOf,
  textsOf,
} from "./document.ts";
import {
  outOfStep,
  overrideDifferences,
  patchDifferences,
  rangeInCatalog,
  readManifest,
  requireInStep,
} from "./manifests.ts";
import { gitSource, isGitAddress, isTarballPath, splitName, unusable } from "./sources.ts";

const NEWEST_VERSION = 3;

// What Bun makes of the other managers' words in .npmrc. It passes over any other.
const NPMRC_LINKERS = new Map<unknown, string>([
  ...["isolated", "linked", "pnpm"].map((word) => [word, "isolated"] as const),
  ...["hoisted", "node-modules"].map((word) => [word, "hoisted"] as const),
]);

/** A package at one place of the flat tree. */
interface Placed {
  readonly installed: Package;
  readonly fields: Fields;
}

function parseJsonc(text: string): unknown {
  const errors: jsonc.ParseError[] = [];
  const value: unknown = jsonc.parse(text, errors, { allowTrailingComma: true });
  if (errors.length === 0) return value;
  const { error, offset } = errors[0]!;
  throw new Error(`${jsonc.printParseErrorCode(error)} in line ${text.slice(0, offset).split("\n").length}`);
}

function requireVersion({ project, name, command }: LockFile, { lockfileVersion }: Fields): void {
  if (typeof lockfileVersion !== "number") {
    throw new LockError(`${project.shown(name)} is not a lock of Bun: it has no lockfileVersion. Run \`${command}\`.`);
  }
  if (lockfileVersion > NEWEST_VERSION) {
    throw new LockError(
      `${project.shown(name)} has lockfileVersion ${lockfileVersion}, and npm.packages reads up to ${NEWEST_VERSION}. Update rules_tscheck, or write the lock with an older Bun.`,
    );
  }
}

const namesIn = (key: string): string[] => key.match(/(?:@[^/]*\/)?[^/]+/g) ?? [];

function listedIn(fields: Fields, what: string, ...groups: string[]): Map<string, string> {
  return new Map(groups.flatMap((group) => [...textMapOf(fields[group], `\`${group}\` of ${what}`)]));
}

/** `texts` is the rest of the entry, less its object. `findFile` places a path that a workspace wrote. */
function sourceOf(reference: string, texts: readonly string[], findFile: (path: string) => string): Source {
  const integrity = texts.find((text) => /^sha\d+-/.test(text));
  if (/^\d[\w.+-]*$/.test(reference) && !isTarballPath(reference)) {
    return { kind: "tarball", resolved: texts.find((text) => /^https?:.*\.tgz/.test(text)), integrity };
  }
  const [address = "", commit = ""] = reference.split("#");
  if (isGitAddress(address)) return gitSource(address, commit);
  if (/^https?:/.test(reference)) return { kind: "tarball", resolved: reference, integrity };
  const path = reference.replace(/^file:/, "");
  if (isTarballPath(path)) return { kind: "tarball", resolved: `file:${findFile(path)}`, integrity };
  return reference.startsWith("file:") ? { kind: "copy", folder: joinPaths("", path) } : unusable(reference);
}

function readWorkspaces(lock: LockFile, content: Fields): Map<string, Placed> {
  const listed = Object.entries({ "": {}, ...fieldsOf(content.workspaces, "`workspaces`") });
  return new Map(
    listed.map(([key, value]) => {
      const [folder, fields] = [joinPaths("", key), fieldsOf(value, `the workspace "${key}"`)];
      const manifest = readManifest(lock, folder);
      requireInStep(lock, manifest, listedIn(fields, key, "devDependencies", "dependencies", "optionalDependencies"));
      const name = typeof fields.name === "string" ? fields.name : "";
      return [folder, { fields, installed: linkedFolder(folder, name, manifest?.developmentOnly) }];
    }),
  );
}

function requireSettingsInStep(lock: LockFile, content: Fields): void {
  const manifest = readManifest(lock, "")?.fields;
  const catalogs = Object.entries({ ...fieldsOf(content.catalogs, "`catalogs`"), "": content.catalog });
  const differences = catalogs.flatMap(([catalog, ranges]) =>
    [...textMapOf(ranges, "a catalog")].flatMap(([name, had]) => {
      const wanted = rangeInCatalog(manifest?.workspaces, catalog, name) ?? rangeInCatalog(manifest, catalog, name);
      return wanted === undefined || wanted === had ? [] : `${name} is required as ${wanted} but locked for ${had}`;
    }),
  );
  if (manifest) {
    // Bun respells the selectors that are more than a name, and older versions pass over them.
    const plain = (overrides: unknown): Fields => {
      const all = Object.entries(fieldsOf(overrides, "`overrides`"));
      return Object.fromEntries(
        all.filter(([key, range]) => /^(?:@[^/]+\/)?[^/@>*]+$/.test(key) && typeof range === "string"),
      );
    };
    const wanted = plain(manifest.overrides ?? manifest.resolutions);
    const locked = Object.entries(fieldsOf(content.overrides, "`overrides`")).filter(([key]) => key in wanted);
    differences.push(...overrideDifferences(wanted, Object.fromEntries(locked)));

    const ids = Object.values(fieldsOf(content.packages, "`packages`")).map((entry) => settingAt(entry, "0"));
    const patched = ({ patchedDependencies }: Fields): string[] =>
      Object.keys(fieldsOf(patchedDependencies, "`patchedDependencies`")).filter((id) => ids.includes(id));
    differences.push(...patchDifferences([...patched(manifest), ...patched(content)], patched(content)));
  }
  if (differences.length > 0) throw outOfStep(lock, "package.json", differences);
}

/** By key. A package that is at several places is the same object at each. */
function readPlaces(lock: LockFile, content: Fields, workspaces: ReadonlyMap<string, Placed>): Map<string, Placed> {
  const patches = textMapOf(content.patchedDependencies, "`patchedDependencies`");
  const findFile = (path: string): string => {
    const candidates = Array.from(workspaces.keys(), (folder) => joinPaths(folder, path));
    return candidates.find((file) => lock.project.has(file)) ?? candidates[0]!;
  };
  const packages = new Map<string, Package>();
  const places = new Map<string, Placed>();
  for (const [key, entry] of Object.entries(fieldsOf(content.packages, "`packages`"))) {
    if (!Array.isArray(entry)) throw new Damage(`the entry "${key}" is not a list`);
    const id = textOf(entry[0], `the name in the entry "${key}"`);
    const [name, reference] = splitName(id);
    const folder = /^(?:workspace|root):(.*)/.exec(reference)?.[1];
    if (folder !== undefined) {
      const workspace = workspaces.get(joinPaths("", folder));
      if (!workspace) throw new Damage(`\`workspaces\` lacks "${folder}"`);
      places.set(key, workspace);
      continue;
    }

    const fields = fieldsOf(
      entry.find((item) => typeof item === "object"),
      `the entry "${key}"`,
    );
    const list = (field: string): string[] | undefined => textsOf(fields[field], `\`${field}\` of ${id}`);
    const installed = packages.get(id) ?? {
      id,
      name,
      version: /^\d/.test(reference) && !isTarballPath(reference) ? reference : undefined,
      source: sourceOf(
        reference,
        entry.slice(1).filter((item) => typeof item === "string"),
        findFile,
      ),
      patches: patches.has(id) ? [joinPaths("", patches.get(id)!)] : [],
      platforms: { os: list("os"), cpu: list("cpu"), libc: list("libc") },
      dependencies: new Map(),
      peers: [...listedIn(fields, id, "peerDependencies").keys()],
    };
    packages.set(id, installed);
    places.set(key, { installed, fields });
  }
  return places;
}

/** Gives a package what it finds from its place, as Node would. */
function connect(key: string, { installed, fields }: Placed, places: ReadonlyMap<string, Placed>): void {
  const path = namesIn(key);
  const required = listedIn(fields, installed.id, "dependencies", "devDependencies");
  const optionalPeers = textsOf(fields.optionalPeers, `\`optionalPeers\` of ${installed.id}`) ?? [];
  const others = [...listedIn(fields, installed.id, "optionalDependencies", "peerDependencies").keys()];
  for (const name of [...required.keys(), ...others.filter((other) => !optionalPeers.includes(other))].sort()) {
    const keys = [...path.map((_, index) => [...path.slice(0, path.length - index), name].join("/")), name];
    const found = keys.map((each) => places.get(each)).find(Boolean);
    if (!found && required.has(name)) throw new Damage(`it lacks ${name}, which ${key || "the root"} needs`);
    if (found && !found.fields.bundled && !installed.dependencies.has(name)) {
      installed.dependencies.set(name, found.installed);
    }
  }
}

function layOutAsLocked(workspaces: Workspaces, places: ReadonlyMap<string, Placed>): Tree {
  const tree = treeOf(workspaces);
  const folders = new Map([["", ""], ...workspaces.slice(1).map(({ name, source }) => [name, source.folder] as const)]);
  for (const [key, { installed, fields }] of [...places].sort(([a], [b]) => a.length - b.length)) {
    const path = namesIn(key);
    const holder = folders.get(path.slice(0, -1).join("/"));
    // A bundled package comes inside the one that holds it.
    if (holder !== undefined && !fields.bundled)
      folders.set(key, install(tree, locationIn(holder, path.at(-1)!), installed));
  }
  return tree;
}

export function readBunLock(lock: LockFile): Tree {
  const content = parseLock(lock, parseJsonc);
  requireVersion(lock, content);
  requireSettingsInStep(lock, content);
  const own = readWorkspaces(lock, content);
  const places = readPlaces(lock, content, own);
  for (const [folder, workspace] of own) connect(folder && workspace.installed.name, workspace, places);
  for (const [key, placed] of places) if (placed.installed.source.kind !== "link") connect(key, placed, places);

  const workspaces = Array.from(own.values(), ({ installed }) => installed) as [Workspace, ...Workspace[]];
  const settings = settingAt(parseFile(lock, "bunfig.toml", parseToml), "install");
  const npmrc = parseFile(lock, ".npmrc", ini.parse);
  const isNewMonorepo = Number(content.configVersion) >= 1 && workspaces.length > 1;
  const linker =
    choiceOf(lock, "bunfig.toml", "linker", settingAt(settings, "linker"), ["isolated", "hoisted"]) ??
    NPMRC_LINKERS.get(npmrc?.["node-linker"]) ??
    NPMRC_LINKERS.get(npmrc?.["install-strategy"]) ??
    (isNewMonorepo ? "isolated" : "hoisted");
  if (linker !== "isolated") return layOutAsLocked(workspaces, places);

  const patterns = (name: string, inNpmrc: string): string[] | undefined =>
    textsOf(settingAt(settings, name), `${name} in bunfig.toml`) ?? textsOf(npmrc?.[inNpmrc], `${inNpmrc} in .npmrc`);
  return layOutInStore(withPeers(workspaces), {
    store: ".bun",
    isHoisted: nameMatcher(patterns("hoistPattern", "hoist-pattern") ?? ["*"]),
    isPublic: nameMatcher(patterns("publicHoistPattern", "public-hoist-pattern") ?? []),
    hoistsWorkspaces: false,
  });
}
