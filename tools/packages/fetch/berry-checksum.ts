// Berry's lock has no hash of a tarball, but one of the zip that Yarn makes from it. This makes that zip again.
import { createHash } from "node:crypto";
import { posix } from "node:path";
import { readTar, type TarEntry, withTar } from "../../checker/formats/tar.ts";
import { LockError } from "../../locks/model/project.ts";
import { type Origin, specOf } from "../origin.ts";

/** What the zips of Yarn 3 and Yarn 4 have in common. */
interface Zip {
  mkdirpSync(path: string, options: { chmod: number; utimes: [number, number] }): unknown;
  mkdirSync(path: string, options: { mode: number }): unknown;
  writeFileSync(path: string, content: Buffer, options: { mode: number }): void;
  symlinkSync(target: string, path: string): void;
  utimesSync(path: string, accessed: number, modified: number): void;
  lutimesSync(path: string, accessed: number, modified: number): void;
  getBufferAndClose(): Buffer;
}

type Level = "mixed" | 0;

// The time that Yarn gives every file, in seconds.
const TIME = 456789000;

// By the number in a cache key. Each stands for one way to write a zip, which a release of Yarn's libraries has.
const ZIPS: Readonly<Record<string, (level: Level) => Promise<unknown>>> = {
  8: async (level) => {
    const [{ ZipFS }, { getLibzipSync }] = await Promise.all([import("yarn3-fslib"), import("yarn3-libzip")]);
    return new ZipFS(null, { libzip: getLibzipSync(), level });
  },
  10: async (level) => new (await import("@yarnpkg/libzip")).ZipFS(null, { level }),
};

function addEntry(zip: Zip, root: string, { name, type, mode, content, linksTo }: TarEntry): void {
  const [, ...steps] = posix.normalize(name).replace(/\/$/, "").split("/");
  const isFolder = type === "5" || (type === "0" && name.endsWith("/"));
  if (name.startsWith("/") || name.split("/").includes("..") || steps.length === 0) return;
  if (!isFolder && type !== "0" && type !== "2") return;

  const path = posix.join(root, ...steps);
  zip.mkdirpSync(posix.dirname(path), { chmod: 0o755, utimes: [TIME, TIME] });
  if (type === "2") {
    zip.symlinkSync(linksTo, path);
    return zip.lutimesSync(path, TIME, TIME);
  }
  if (isFolder) zip.mkdirSync(path, { mode: 0o755 });
  else zip.writeFileSync(path, content, { mode: mode & 0o111 ? 0o755 : 0o644 });
  zip.utimesSync(path, TIME, TIME);
}

/** `cacheKey` is such as `10c0`: the way of writing, and the level of compression if that is not mixed. */
export async function berryChecksumOf(tarball: Buffer, origin: Origin, cacheKey: string): Promise<string> {
  const [, version = "", level] = /^(\d+)(?:c(\d))?$/.exec(cacheKey) ?? [];
  if (!Object.hasOwn(ZIPS, version)) {
    throw new LockError(
      `yarn.lock has a checksum of ${specOf(origin)} with the cacheKey ${cacheKey}, which npm.packages cannot verify. Update rules_tscheck, or write the lock with Yarn 3 or 4.`,
    );
  }
  const zip = (await ZIPS[version]!(level === undefined ? "mixed" : (Number(level) as Level))) as Zip;
  withTar(tarball, specOf(origin), (tar) => {
    for (const entry of readTar(tar)) addEntry(zip, `/node_modules/${origin.name}`, entry);
  });
  return `${cacheKey}/${createHash("sha512").update(zip.getBufferAndClose()).digest("hex")}`;
}
