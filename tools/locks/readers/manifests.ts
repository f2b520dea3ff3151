// The package.json of each workspace, and whether the lock still describes it.
import { joinPaths, LockError } from "../model/project.ts";
import { Damage, type Fields, type LockFile, parseFile, settingAt, textMapOf } from "./document.ts";

export interface Manifest {
  readonly folder: string;
  readonly fields: Fields;
  readonly name: string;
  /** By name, each range that it lists the package with, the one that counts first. Peers are not among them. */
  readonly ranges: ReadonlyMap<string, readonly string[]>;
  readonly peers: ReadonlyMap<string, string>;
  readonly developmentOnly: readonly string[];
}

export function readManifest(lock: LockFile, folder: string): Manifest | undefined {
  const file = joinPaths(folder, "package.json");
  const fields = parseFile(lock, file, JSON.parse);
  if (!fields) return undefined;
  try {
    const [optional, plain, development, peers] = [
      "optionalDependencies",
      "dependencies",
      "devDependencies",
      "peerDependencies",
    ].map((field) => textMapOf(fields[field], `\`${field}\``));
    const ranges = new Map<string, string[]>();
    for (const [name, range] of [...optional!, ...plain!, ...development!]) {
      ranges.set(name, [...(ranges.get(name) ?? []), range]);
    }
    const developmentOnly = [...development!.keys()].filter((key) => ranges.get(key)!.length === 1 && !peers!.has(key));
    const name = typeof fields.name === "string" ? fields.name : "";
    return { folder, fields, name, ranges, peers: peers!, developmentOnly };
  } catch (error) {
    if (!(error instanceof Damage)) throw error;
    throw new LockError(`${lock.project.shown(file)}: ${error.message}. Once it is repaired, run \`${lock.command}\`.`);
  }
}

export function outOfStep({ project, name, command }: LockFile, file: string, differences: string[]): LockError {
  return new LockError(
    `${project.shown(name)} is out of step with ${file}: ${differences.join("; ")}. Run \`${command}\` to update the lock.`,
  );
}

interface Comparison {
  /** Whether the lock has another range than the manifest for a reason, such as an override. */
  isExempt?(name: string): boolean;
  normalize?(range: string): string;
}

/** `locked` is the ranges that the lock has for the workspace. */
export function requireInStep(
  lock: LockFile,
  manifest: Manifest | undefined,
  locked: ReadonlyMap<string, string>,
  { isExempt = () => false, normalize = (range) => range }: Comparison = {},
): void {
  if (!manifest) return;
  const { ranges, peers } = manifest;
  const differences = [...new Set([...ranges.keys(), ...locked.keys()])].flatMap((name) => {
    const [wanted, had] = [ranges.get(name), locked.get(name)];
    if (isExempt(name)) return [];
    if (wanted === undefined) return peers.has(name) ? [] : `the lock has ${name}, which is no longer required`;
    if (had === undefined) return `the lock lacks ${name}`;
    const fits = [...wanted, peers.get(name)].some(
      (range) => range !== undefined && normalize(range) === normalize(had),
    );
    return fits ? [] : `${name} is required as ${wanted[0]} but locked for ${had}`;
  });
  if (differences.length > 0) throw outOfStep(lock, joinPaths(manifest.folder, "package.json"), differences);
}

/** Both are by selector. A value that refers to another, such as `$name`, is locked as what it meant. */
export function overrideDifferences(wanted: Fields, locked: Fields): string[] {
  return Object.keys({ ...wanted, ...locked }).flatMap((selector) => {
    const [now, then] = [settingAt(wanted, selector), settingAt(locked, selector)];
    if (then === undefined) return `the lock lacks the override of ${selector}`;
    if (now === undefined) return `the lock has an override of ${selector}, which is no longer listed`;
    const isPlain = typeof now === "string" && typeof then === "string" && !/^(?:\$|catalog:|file:|link:)/.test(now);
    return isPlain && now !== then ? `${selector} is overridden with ${now} but locked for ${then}` : [];
  });
}

export function patchDifferences(wanted: readonly string[], locked: readonly string[]): string[] {
  return [...new Set([...wanted, ...locked])].flatMap((patch) => {
    if (!locked.includes(patch)) return `the lock lacks the patch ${patch}`;
    return wanted.includes(patch) ? [] : `the lock has the patch ${patch}, which is no longer listed`;
  });
}

/** The range that `catalog:NAME` stands for, in a file that has `catalog` and `catalogs`. */
export function rangeInCatalog(settings: unknown, catalog: string, name: string): string | undefined {
  const isDefault = catalog === "" || catalog === "default";
  const inCatalog = (...keys: string[]): unknown =>
    settingAt(settings, ...keys, "entries", name) ?? settingAt(settings, ...keys, name);
  const range = (isDefault ? inCatalog("catalog") : undefined) ?? inCatalog("catalogs", catalog || "default");
  return typeof range === "string" ? range : undefined;
}
