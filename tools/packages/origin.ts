// Where the files of a package come from. It is all that the package's repository knows, so no other edit of the lock touches that.
import { createHash } from "node:crypto";
import { type Entry, installedName, isInstalled, type Tree } from "../locks/model/tree.ts";
import { readable } from "./starlark.ts";

export interface Origin extends Pick<
  Entry,
  "checksum" | "integrity" | "patches" | "problem" | "registry" | "resolved"
> {
  readonly name: string;
  readonly version: string;
  /** Set if it is a folder of the repository, and not a tarball. */
  readonly folder?: string;
}

export interface Hash {
  readonly algorithm: string;
  readonly digest: Buffer;
}

// The strongest first.
const DIGEST_BYTES = { sha512: 64, sha384: 48, sha256: 32, sha1: 20 };

export const shortHash = (text: string, length: number): string =>
  createHash("sha256").update(text).digest("hex").slice(0, length);

export const specOf = ({ name, version }: Origin): string => `${name}@${version}`;
export const isFromGit = ({ resolved }: Origin): boolean => resolved?.startsWith("git") === true;
export const isFromFile = ({ resolved }: Origin): boolean => resolved?.startsWith("file:") === true;

/** The hashes of an `integrity` that have its strongest algorithm. Bytes may have any one of them. */
export function hashesIn(integrity = ""): Hash[] {
  const all = integrity.split(/\s+/).map((text) => /^(\w+)-([^?]*)/.exec(text) ?? []);
  const byStrength = Object.entries(DIGEST_BYTES).map(([algorithm, bytes]) =>
    all
      .flatMap(([, name, digest]) => (name === algorithm ? { algorithm, digest: Buffer.from(digest!, "base64") } : []))
      .filter(({ digest }) => digest.length === bytes),
  );
  return byStrength.find((hashes) => hashes.length > 0) ?? [];
}

export function hasIntegrity(bytes: Buffer, integrity: string): boolean {
  return hashesIn(integrity).some(({ algorithm, digest }) =>
    createHash(algorithm).update(bytes).digest().equals(digest),
  );
}

/** The hash that Bazel's repository cache knows the tarball by, or "". */
export function integrityForBazel({ integrity }: Origin): string {
  const [hash, other] = hashesIn(integrity);
  return hash && !other ? `${hash.algorithm}-${hash.digest.toString("base64")}` : "";
}

/** Yarn 2 wrote its zips in a way that no library at hand repeats. */
export const isOfYarn2 = (checksum: string): boolean => /^[0-7](?:c\d)?\//.test(checksum);

/** Names a downloaded tarball by the lock's hash of it. Undefined if the lock has none. */
export function pinOf(origin: Origin): string | undefined {
  const { integrity, checksum, name } = origin;
  if (isFromGit(origin) || isFromFile(origin)) return undefined;
  if (integrity) return shortHash(integrity, 64);
  return checksum && !isOfYarn2(checksum) ? shortHash(`${checksum} ${name}`, 64) : undefined;
}

/** Whether the store can hold its files as they are: they are not patched, and their address means one thing for good. */
export function isStorable(origin: Origin): boolean {
  if (origin.folder !== undefined || origin.problem !== undefined || origin.patches) return false;
  return origin.resolved === undefined || pinOf(origin) !== undefined;
}

/** By location, each entry that has files of its own. */
export function originsIn(tree: Tree): Map<string, Origin> {
  const origins = new Map<string, Origin>();
  for (const [location, entry] of tree) {
    if (location === "" || entry.link || entry.isEmpty) continue;
    const { checksum, integrity, patches, problem, registry, resolved, copyOf } = entry;
    const name = typeof entry.name === "string" ? entry.name : installedName(location);
    const folder = isInstalled(location) ? copyOf : location;
    const source =
      folder === undefined
        ? { checksum, integrity, patches, problem, registry, resolved: resolved || undefined }
        : { folder };
    origins.set(location, { name, version: entry.version ?? "", ...source });
  }
  return origins;
}

/** A location as the checker's paths name it. `root` is the lock's folder. */
export const folderOf = (root: string, location: string): string => [root, location].filter(Boolean).join("/");

export const needsRepositoryOf = (hub: string, name: string): string =>
  `${hub}__needs_${readable(name)}_${shortHash(name, 6)}`;

/** Copies of one tarball share a repository, and so are packed once. */
export function repositoryOf(hub: string, root: string, origin: Origin): string {
  const { name, version, folder, integrity, checksum, resolved, registry, problem, patches } = origin;
  const source = folder ?? (integrity || checksum || resolved || problem);
  return `${hub}__${readable(`${name}_${version}`)}_${shortHash(JSON.stringify([root, name, version, source, registry, patches]), 10)}`;
}
