// Reads the yarn.lock of Yarn 2 and later.
import { parseResolution, parseSyml } from "@yarnpkg/parsers";
import semver from "semver";
import { layOutHoisted } from "../layouts/hoisted.ts";
import { withPeers } from "../layouts/peers.ts";
import { layOutInStore } from "../layouts/store.ts";
import { linkedFolder, type Package, type Platforms, type Workspace, type Workspaces } from "../model/package.ts";
import { joinPaths, LockError } from "../model/project.ts";
import type { Tree } from "../model/tree.ts";
import { originOf } from "./berry-resolutions.ts";
import {
  choiceOf,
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
} from "./document.ts";
import { type Manifest, outOfStep, rangeInCatalog, readManifest, requireInStep } from "./manifests.ts";
import { splitName } from "./sources.ts";

const SETTINGS = ".yarnrc.yml";
const NEWEST_VERSION = 10;

/** An entry of the lock. */
interface Locked {
  readonly resolution: string;
  readonly installed: Package;
  readonly ranges: ReadonlyMap<string, string>;
  readonly manifest?: Manifest;
}

/** The environment has no say in the tree, so `${NAME:-text}` is its text. */
const expanded = (value: unknown): unknown =>
  typeof value === "string" ? value.replace(/^\$\{\w+(?::?-(.*))?\}$/, "$1") || undefined : value;

const withoutProtocol = (range: string): string => range.replace(/^npm:/, "");

/** Conditions read `os=linux & (cpu=x64 | cpu=arm64) & !libc=musl`. */
function platformsOf(conditions = ""): Platforms {
  const valuesOf = (field: string): string[] | undefined => {
    const found = [...conditions.matchAll(new RegExp(`(!?)${field}=([\\w-]+)`, "g"))];
    return found.length > 0 ? found.map(([, not, value]) => not! + value!) : undefined;
  };
  return { os: valuesOf("os"), cpu: valuesOf("cpu"), libc: valuesOf("libc") };
}

/** A field of an entry, with what `packageExtensions` adds to it. */
function extendedField(
  settings: unknown,
  name: string,
  version: string,
  entry: Fields,
  field: string,
): Map<string, string> {
  const extensions = Object.entries(fieldsOf(settingAt(settings, "packageExtensions"), "`packageExtensions`"));
  const added = extensions.flatMap(([selector, extension]) => {
    const [extended, range] = splitName(selector);
    const fits = extended === name && semver.satisfies(version, range, { includePrerelease: true });
    return fits ? [...textMapOf(settingAt(extension, field), `\`${field}\` of ${selector}`)] : [];
  });
  return new Map([...added, ...textMapOf(entry[field], `\`${field}\` of ${name}`)]);
}

/** By resolution, as `CACHE_KEY/HEX`. Yarn 3 gives the key once, for the whole lock. */
function checksumsOf(content: Fields, metadata: unknown, settings: unknown): Map<unknown, string> {
  if (["ignore", "update"].includes(String(settingAt(settings, "checksumBehavior")))) return new Map();
  const sharedKey = settingAt(metadata, "cacheKey");
  return new Map(
    Object.values(content).flatMap((entry) => {
      const checksum = settingAt(entry, "checksum");
      if (typeof checksum !== "string") return [];
      return [
        [settingAt(entry, "resolution"), checksum.includes("/") ? checksum : `${String(sharedKey ?? 0)}/${checksum}`],
      ];
    }),
  );
}

function lockedOf(
  lock: LockFile,
  settings: unknown,
  checksums: ReadonlyMap<unknown, string>,
  key: string,
  entry: Fields,
): Locked {
  const resolution = textOf(entry.resolution, `the resolution of ${key}`);
  const version = textOf(entry.version, `the version of ${key}`);
  const [name, reference] = splitName(resolution);
  const listed = (field: string): Map<string, string> => extendedField(settings, name, version, entry, field);
  const ranges = listed("dependencies");

  if (reference.startsWith("workspace:")) {
    const folder = joinPaths("", reference.slice("workspace:".length));
    const manifest = readManifest(lock, folder);
    requireInStep(lock, manifest, textMapOf(entry.dependencies, key), { normalize: withoutProtocol });
    return { resolution, ranges, manifest, installed: linkedFolder(folder, manifest?.name, manifest?.developmentOnly) };
  }

  // Yarn also takes the @types package of each peer from the dependent.
  const declared = [...listed("peerDependencies").keys(), ...Object.keys(fieldsOf(entry.peerDependenciesMeta, key))];
  const types = declared.flatMap((peer) =>
    peer.startsWith("@types/") ? [] : `@types/${peer.replace(/^@(.*)\//, "$1__")}`,
  );
  const installed: Package = {
    id: reference === `npm:${version}` ? `${name}@${version}` : resolution,
    name: reference.startsWith("jsr:") ? `@jsr/${name.replace(/^@(.*)\//, "$1__")}` : name,
    version,
    ...originOf(resolution, (each) => checksums.get(each)),
    platforms: platformsOf(optionalTextOf(entry.conditions, `\`conditions\` of ${key}`)),
    dependencies: new Map(),
    peers: [...new Set([...declared, ...types.filter((peer) => !ranges.has(peer))])],
  };
  return { resolution, ranges, installed };
}

/** The range that the `resolutions` of the root manifest put in place of a dependency's, if any. */
function forcedRanges(
  root: Manifest | undefined,
): (dependent: Locked, name: string, range: string) => string | undefined {
  const rules = Array.from(
    textMapOf(root?.fields.resolutions, "`resolutions` in package.json"),
    ([selector, forced]) => {
      try {
        return [{ ...parseResolution(selector), forced }];
      } catch {
        return []; // Yarn passes over these too.
      }
    },
  ).flat();
  const fits = (description: string | undefined, range: string): boolean =>
    description === undefined || withoutProtocol(description) === withoutProtocol(range);
  return ({ resolution }, name, range) => {
    const [parent, reference] = splitName(resolution);
    return rules.find(
      ({ from, descriptor }) =>
        descriptor.fullName === name &&
        fits(descriptor.description, range) &&
        (!from || (from.fullName === parent && fits(from.description, reference))),
    )?.forced;
  };
}

function layOut(
  lock: LockFile,
  workspaces: Workspaces,
  settings: unknown,
  manifests: ReadonlyMap<string, Manifest | undefined>,
): Tree {
  const linker = choiceOf(lock, SETTINGS, "nodeLinker", expanded(settingAt(settings, "nodeLinker")), [
    "pnp",
    "pnpm",
    "node-modules",
  ]);
  if (linker !== "node-modules") {
    // Plug'n'Play installs no tree. This one gives each package what that would.
    const never = (): boolean => false;
    return layOutInStore(workspaces, { store: ".store", isHoisted: never, isPublic: never, hoistsWorkspaces: false });
  }
  return layOutHoisted(workspaces, {
    identityOf: ({ id }) => id.replace(/\(\w+\)$/, ""),
    limitOf: ({ source }) => {
      const own = settingAt(manifests.get(source.folder)?.fields, "installConfig", "hoistingLimits");
      return String(own ?? settingAt(settings, "nmHoistingLimits"));
    },
  });
}

export function readBerryLock(lock: LockFile): Tree {
  const { __metadata, ...content } = parseLock(lock, parseSyml);
  const version = Number(settingAt(__metadata, "version"));
  if (version > NEWEST_VERSION) {
    throw new LockError(
      `${lock.project.shown(lock.name)} has version ${version}, and npm.packages reads up to ${NEWEST_VERSION}. Update rules_tscheck, or write the lock with an older Yarn.`,
    );
  }
  const settings = parseFile(lock, SETTINGS, parseYaml);
  const checksums = checksumsOf(content, __metadata, settings);
  const byDescriptor = new Map<string, Locked>();
  for (const [key, entry] of Object.entries(content)) {
    const locked = lockedOf(lock, settings, checksums, key, fieldsOf(entry, key));
    for (const descriptor of key.split(/ *, */)) byDescriptor.set(descriptor, locked);
  }
  const all = [...new Set(byDescriptor.values())];
  const own = all.filter(({ resolution }) => splitName(resolution)[1].startsWith("workspace:"));
  const root = own.find(({ installed }) => installed.id === linkedFolder("").id);
  if (!root) throw new Damage("it has no entry for the root workspace");

  // A range with a path in it is bound to the package that wrote it. Older locks leave out `npm:`.
  const find = (name: string, range: string, writer: Locked): Locked | undefined => {
    const catalog = /^catalog:(.*)/.exec(range)?.[1];
    const plain = catalog === undefined ? range : rangeInCatalog(settings, catalog, name);
    const binding = `${plain?.includes("::") ? "&" : "::"}locator=${encodeURIComponent(writer.resolution)}`;
    return [plain, `npm:${plain}`, plain + binding].map((each) => byDescriptor.get(`${name}@${each}`)).find(Boolean);
  };
  const forcedRange = forcedRanges(root.manifest);
  for (const dependent of all) {
    for (const [name, range] of dependent.ranges) {
      const forced = forcedRange(dependent, name, range);
      const needed = forced === undefined ? find(name, range, dependent) : find(name, forced, root);
      if (!needed) {
        const file = forced === undefined && range.startsWith("catalog:") ? SETTINGS : "package.json";
        throw outOfStep(lock, file, [`the lock lacks ${name}@${forced ?? range}, which ${dependent.resolution} needs`]);
      }
      dependent.installed.dependencies.set(name, needed.installed);
    }
  }

  const workspaces = [root, ...own.filter((each) => each !== root)].map(({ installed }) => installed as Workspace);
  const manifests = new Map(own.map(({ installed, manifest }) => [(installed as Workspace).source.folder, manifest]));
  return layOut(lock, withPeers(workspaces as [Workspace, ...Workspace[]]), settings, manifests);
}
