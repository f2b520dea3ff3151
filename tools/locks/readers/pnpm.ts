// Reads pnpm-lock.yaml. It has a snapshot of a package for each set of peers, so its graph is complete.
import { linkedFolder, type Package, type Source, type Workspace } from "../model/package.ts";
import { joinPaths, LockError } from "../model/project.ts";
import type { Tree } from "../model/tree.ts";
import {
  choiceOf,
  Damage,
  type Fields,
  fieldsOf,
  type LockFile,
  optionalTextOf,
  parseLock,
  parseYaml,
  settingAt,
  textMapOf,
  textOf,
  textsOf,
} from "./document.ts";
import { outOfStep, readManifest, requireInStep } from "./manifests.ts";
import { layOutAsPnpm } from "./pnpm-settings.ts";
import { exemptions, requireSettingsInStep } from "./pnpm-staleness.ts";
import { PNPM_SETTINGS, readPnpmWorkspace } from "./pnpm-workspace.ts";
import { gitSource, splitName, unusable } from "./sources.ts";

// The lock's settings that change only its graph, which it spells out.
const SETTINGS_OF_THE_GRAPH = new Set([
  "addMissingPeerTypes",
  "autoDedupe",
  "autoInstallPeers",
  "dedupeInjectedDeps",
  "dedupePeerDependents",
  "dedupePeers",
  "excludeLinksFromLockfile",
  "injectWorkspacePackages",
  "linkWorkspacePackages",
  "peersSuffixMaxLength",
  "projectScopedOptionalPeers",
]);

function requireVersion({ project, name, command }: LockFile, { lockfileVersion }: Fields): void {
  const version = Number.parseInt(String(lockfileVersion));
  if (version === 9) return;
  const cause =
    lockfileVersion === undefined
      ? "is not a lock of pnpm: it has no lockfileVersion"
      : `has lockfileVersion ${String(lockfileVersion)}, and npm.packages reads 9`;
  const remedy =
    version > 9
      ? `Set \`lockfile.format\` to v9 in ${PNPM_SETTINGS} and run \`${command}\`, or update rules_tscheck`
      : `Run \`${command}\` with pnpm 9 or later`;
  throw new LockError(`${project.shown(name)} ${cause}. ${remedy}.`);
}

/** Whether the lock's hashes are those of the uncompressed tars. Refuses a setting that it does not know. */
function pinsTars(lock: LockFile, content: Fields): boolean {
  const { integrityTarget, ...others } = fieldsOf(content.settings, "`settings`");
  const unknown = Object.keys(others).find((name) => !SETTINGS_OF_THE_GRAPH.has(name));
  if (unknown !== undefined) {
    throw new LockError(
      `${lock.project.shown(lock.name)} has the setting \`${unknown}\`, which npm.packages does not know. Update rules_tscheck, or turn the setting off and run \`${lock.command}\`.`,
    );
  }
  return choiceOf(lock, lock.name, "integrityTarget", integrityTarget, ["tar"]) === "tar";
}

function sourceOf(key: string, resolution: Fields, registry: string | undefined, isOfTar: boolean): Source {
  const field = (name: string): string => textOf(resolution[name], `\`${name}\` in the resolution of ${key}`);
  if (resolution.type === "directory") return { kind: "copy", folder: joinPaths("", field("directory")) };
  if (resolution.type !== undefined && resolution.type !== "git") return unusable(key);
  if (resolution.path !== undefined) return unusable(key);
  if (resolution.type === "git") return gitSource(field("repo"), field("commit"));
  const resolved = optionalTextOf(resolution.tarball, `\`tarball\` in the resolution of ${key}`);
  const integrity = resolved === undefined ? field("integrity") : optionalTextOf(resolution.integrity, key);
  const pin = isOfTar && integrity !== undefined ? { checksum: `tar/${integrity}` } : { integrity };
  return { kind: "tarball", resolved, registry, ...pin };
}

/** By hash, the patch's file. Newer locks leave the path to the settings. */
function patchesOf(lock: LockFile, content: Fields, places: readonly unknown[]): Map<string, string> {
  const patches = Object.entries(fieldsOf(content.patchedDependencies, "`patchedDependencies`"));
  return new Map(
    patches.map(([key, patch]) => {
      const paths = [settingAt(patch, "path"), ...places.map((place) => settingAt(place, "patchedDependencies", key))];
      const path = paths.find((each) => typeof each === "string");
      if (path === undefined)
        throw outOfStep(lock, PNPM_SETTINGS, [`the lock has a patch for ${key}, which is not listed`]);
      return [textOf(settingAt(patch, "hash") ?? patch, `the hash of the patch for ${key}`), joinPaths("", path)];
    }),
  );
}

function packageOf(
  id: string,
  snapshot: Fields,
  described: Fields,
  patches: ReadonlyMap<string, string>,
  isOfTar: boolean,
): Package {
  // The peers and the patch follow in brackets, and a path may have brackets of its own.
  const keys = Array.from(`${id}(`.matchAll(/\(/g), ({ index }) => id.slice(0, index));
  const key = keys.find((each) => Object.hasOwn(described, each));
  if (key === undefined) throw new Damage(`\`packages\` lacks ${id}`);
  const fields = fieldsOf(described[key], key);
  const [name, reference] = splitName(key);
  const [, registry, version] =
    /^(?:(?!file:|link:|runtime:)([A-Za-z][\w.-]*):(?=\d+\.\d+\.\d))?(\d.*)/.exec(reference) ?? [];
  const hash = /^\(patch_hash=(\w+)\)/.exec(id.slice(key.length))?.[1];
  if (hash !== undefined && !patches.has(hash)) throw new Damage(`\`patchedDependencies\` lacks the patch of ${key}`);
  const list = (field: string): string[] | undefined => textsOf(fields[field], `\`${field}\` of ${key}`);
  return {
    id,
    name,
    version: optionalTextOf(fields.version, `the version of ${key}`) ?? version,
    source: sourceOf(key, fieldsOf(fields.resolution, `the resolution of ${key}`), registry, isOfTar),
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

export function readPnpmLock(lock: LockFile): Tree {
  const content = parseLock(lock, parseYaml);
  requireVersion(lock, content);
  const isOfTar = pinsTars(lock, content);
  const settings = readPnpmWorkspace(lock);
  const rootManifest = readManifest(lock, "")?.fields;
  requireSettingsInStep(lock, content, settings, rootManifest);

  const patches = patchesOf(lock, content, [settings, rootManifest?.pnpm]);
  const described = fieldsOf(content.packages, "`packages`");
  const snapshots = Object.entries(fieldsOf(content.snapshots, "`snapshots`")).map(
    ([id, snapshot]) => [id, fieldsOf(snapshot, `the snapshot ${id}`)] as const,
  );
  const packages = new Map(
    snapshots.map(([id, snapshot]) => [id, packageOf(id, snapshot, described, patches, isOfTar)]),
  );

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
