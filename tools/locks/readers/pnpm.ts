// Reads pnpm-lock.yaml. It has a snapshot of a package for each set of peers, so its graph is complete.
import { linkedFolder, type Package, type Source, type Workspace } from "../model/package.ts";
import { joinPaths, LockError } from "../model/project.ts";
import type { Tree } from "../model/tree.ts";
import {
  Damage,
  type Fields,
  fieldsOf,
  type LockFile,
  optionalTextOf,
  parseFile,
  parseLock,
  parseYaml,
  settingAt,
  textMapOf,
  textOf,
  textsOf,
} from "./document.ts";
import { type Manifest, outOfStep, rangeInCatalog, readManifest, requireInStep } from "./manifests.ts";
import { layOutAsPnpm } from "./pnpm-settings.ts";
import { gitSource, splitName, unusable } from "./sources.ts";

const SETTINGS = "pnpm-workspace.yaml";

function requireVersion({ project, name, command }: LockFile, { lockfileVersion }: Fields): void {
  if (/^9(?:\.|$)/.test(String(lockfileVersion))) return;
  const cause =
    lockfileVersion === undefined
      ? "is not a lock of pnpm: it has no lockfileVersion"
      : `has lockfileVersion ${String(lockfileVersion)}, and npm.packages reads 9`;
  throw new LockError(`${project.shown(name)} ${cause}. Run \`${command}\` with pnpm 9 or later.`);
}

function sourceOf(key: string, resolution: Fields): Source {
  const field = (name: string): string => textOf(resolution[name], `\`${name}\` in the resolution of ${key}`);
  if (resolution.type === "directory") return { kind: "copy", folder: joinPaths("", field("directory")) };
  if (resolution.type !== undefined && resolution.type !== "git") return unusable(key);
  if (resolution.path !== undefined) return unusable(key);
  if (resolution.type === "git") return gitSource(field("repo"), field("commit"));
  if (resolution.tarball === undefined) return { kind: "tarball", integrity: field("integrity") };
  return { kind: "tarball", resolved: field("tarball"), integrity: optionalTextOf(resolution.integrity, key) };
}

/** By hash, the patch's file. Newer locks leave the path to the settings. */
function patchesOf(lock: LockFile, content: Fields, places: readonly unknown[]): Map<string, string> {
  const patches = Object.entries(fieldsOf(content.patchedDependencies, "`patchedDependencies`"));
  return new Map(
    patches.map(([key, patch]) => {
      const paths = [settingAt(patch, "path"), ...places.map((place) => settingAt(place, "patchedDependencies", key))];
      const path = paths.find((each) => typeof each === "string");
      if (path === undefined) throw outOfStep(lock, SETTINGS, [`the lock has a patch for ${key}, which is not listed`]);
      return [textOf(settingAt(patch, "hash") ?? patch, `the hash of the patch for ${key}`), joinPaths("", path)];
    }),
  );
}

function packageOf(id: string, snapshot: Fields, described: Fields, patches: ReadonlyMap<string, string>): Package {
  // The peers and the patch follow in brackets, and a path may have brackets of its own.
  const keys = Array.from(`${id}(`.matchAll(/\(/g), ({ index }) => id.slice(0, index));
  const key = keys.find((each) => Object.hasOwn(described, each));
  if (key === undefined) throw new Damage(`\`packages\` lacks ${id}`);
  const fields = fieldsOf(described[key], key);
  const [name, reference] = splitName(key);
  const hash = /^\(patch_hash=(\w+)\)/.exec(id.slice(key.length))?.[1];
  if (hash !== undefined && !patches.has(hash)) throw new Damage(`\`patchedDependencies\` lacks the patch of ${key}`);
  const list = (field: string): string[] | undefined => textsOf(fields[field], `\`${field}\` of ${key}`);
  return {
    id,
    name,
    version: optionalTextOf(fields.version, `the version of ${key}`) ?? (/^\d/.test(reference) ? reference : undefined),
    source: sourceOf(key, fieldsOf(fields.resolution, `the resolution of ${key}`)),
    patches: hash === undefined ? [] : [patches.get(hash)!],
    ...(snapshot.optional === "true" && { platforms: { os: list("os"), cpu: list("cpu"), libc: list("libc") } }),
    dependencies: new Map(),
  };
}

/** Each dependency of an importer, with its `specifier` or its `version`. */
function listedBy(folder: string, importer: unknown, field: string): Map<string, string> {
  const groups = ["devDependencies", "dependencies", "optionalDependencies"].flatMap((group) =>
    Object.entries(fieldsOf(fieldsOf(importer, `the importer ${folder}`)[group], `\`${group}\` of ${folder}`)),
  );
  return new Map(groups.map(([name, value]) => [name, textOf(settingAt(value, field), `the ${field} of ${name}`)]));
}

function requireCatalogsInStep(lock: LockFile, content: Fields, settings: Fields | undefined): void {
  const differences = Object.entries(fieldsOf(content.catalogs, "`catalogs`")).flatMap(([catalog, entries]) =>
    Object.entries(fieldsOf(entries, `the catalog ${catalog}`)).flatMap(([name, entry]) => {
      const [wanted, had] = [rangeInCatalog(settings, catalog, name), String(settingAt(entry, "specifier"))];
      return wanted === undefined || wanted === had ? [] : `${name} is required as ${wanted} but locked for ${had}`;
    }),
  );
  if (differences.length > 0) throw outOfStep(lock, SETTINGS, differences);
}

/** Whether pnpm may have changed what a manifest says of a package before it locked it. */
function exemptions(content: Fields, manifest: Manifest | undefined): (name: string) => boolean {
  const rewritesManifests = content.pnpmfileChecksum !== undefined;
  const selectors = Object.keys(fieldsOf(content.overrides, "`overrides`"));
  const overridden = new Set(selectors.map((selector) => splitName(selector.split(/(?<![ |@])>/).at(-1)!)[0]));
  const ignored = textsOf(content.ignoredOptionalDependencies, "`ignoredOptionalDependencies`") ?? [];
  return (name) => {
    const range = manifest?.ranges.get(name)?.[0];
    // `packageExtensions` adds dependencies, and so does a runtime in `devEngines`.
    const mayBeAdded = content.packageExtensionsChecksum !== undefined || ["node", "deno", "bun"].includes(name);
    const isLeftOut = range?.startsWith("link:") === true || ignored.includes(name);
    return rewritesManifests || overridden.has(name) || isLeftOut || (range === undefined && mayBeAdded);
  };
}

export function readPnpmLock(lock: LockFile): Tree {
  const content = parseLock(lock, parseYaml);
  requireVersion(lock, content);
  const settings = parseFile(lock, SETTINGS, parseYaml);
  const rootManifest = readManifest(lock, "")?.fields;
  requireCatalogsInStep(lock, content, settings);

  const patches = patchesOf(lock, content, [settings, rootManifest?.pnpm]);
  const described = fieldsOf(content.packages, "`packages`");
  const snapshots = Object.entries(fieldsOf(content.snapshots, "`snapshots`")).map(
    ([id, snapshot]) => [id, fieldsOf(snapshot, `the snapshot ${id}`)] as const,
  );
  const packages = new Map(snapshots.map(([id, snapshot]) => [id, packageOf(id, snapshot, described, patches)]));

  const folders = new Map<string, Workspace>();
  const importers = Object.entries({ ".": {}, ...fieldsOf(content.importers, "`importers`") }).map(
    ([key, importer]) => {
      const folder = joinPaths("", key);
      const manifest = readManifest(lock, folder);
      requireInStep(lock, manifest, listedBy(key, importer, "specifier"), { isExempt: exemptions(content, manifest) });
      folders.set(folder, linkedFolder(folder, manifest?.name, manifest?.developmentOnly));

      // `excludeLinksFromLockfile` leaves these to the manifest.
      const links = [...(manifest?.ranges ?? [])].flatMap(([name, [range]]) =>
        range!.startsWith("link:") ? [[name, range!] as const] : [],
      );
      return {
        workspace: folders.get(folder)!,
        references: new Map([...links, ...listedBy(key, importer, "version")]),
      };
    },
  );

  const connect = (dependent: Package, base: string, references: ReadonlyMap<string, string>): void => {
    for (const [name, reference] of references) {
      const folder = reference.startsWith("link:") ? joinPaths(base, reference.slice("link:".length)) : undefined;
      if (folder !== undefined && !folders.has(folder)) folders.set(folder, linkedFolder(folder));
      const needed =
        folder === undefined ? (packages.get(`${name}@${reference}`) ?? packages.get(reference)) : folders.get(folder);
      if (!needed) throw new Damage(`\`snapshots\` lacks ${name}@${reference}`);
      dependent.dependencies.set(name, needed);
    }
  };
  for (const { workspace, references } of importers) connect(workspace, workspace.source.folder, references);
  for (const [id, snapshot] of snapshots) {
    for (const group of ["dependencies", "optionalDependencies"]) {
      connect(packages.get(id)!, "", textMapOf(snapshot[group], `\`${group}\` of ${id}`));
    }
  }
  const [root, ...others] = importers.map(({ workspace }) => workspace);
  return layOutAsPnpm(lock, [root!, ...others], settings, rootManifest);
}
