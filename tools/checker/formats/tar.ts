// The tarballs of npm packages.
import { gunzipSync } from "node:zlib";
import { InputError } from "../request/input-error.ts";

export type TarFiles = Iterable<readonly [name: string, content: Buffer]>;

export interface TarEntry {
  readonly name: string;
  /** As in the header: "0" is a file, "2" a symbolic link and "5" a folder. */
  readonly type: string;
  readonly mode: number;
  readonly content: Buffer;
  readonly linksTo: string;
}

const MOST_UNPACKED_MEGABYTES = 1024;
export const MOST_PACKAGE_BYTES = MOST_UNPACKED_MEGABYTES * 1024 * 1024;

const BLOCK = 512;

function textOf(bytes: Buffer): string {
  const end = bytes.indexOf(0);
  return bytes.toString("utf8", 0, end < 0 ? undefined : end);
}

export function* readTar(archive: Buffer): Generator<TarEntry> {
  let longName: string | undefined;
  for (let at = 0; at + BLOCK <= archive.length && archive[at] !== 0;) {
    const field = (offset: number, length: number): string =>
      textOf(archive.subarray(at + offset, at + offset + length));
    const size = Number.parseInt(field(124, 12), 8);
    if (!(size >= 0) || at + BLOCK + size > archive.length) throw new Error("the archive is cut short or damaged");
    const content = archive.subarray(at + BLOCK, at + BLOCK + size);
    const type = field(156, 1) || "0";
    const prefix = field(257, 6) === "ustar" ? field(345, 155) : "";

    if (type === "x") longName = /^\d+ path=(.*)$/m.exec(content.toString())?.[1];
    else if (type === "L") longName = textOf(content);
    else {
      const name = longName ?? (prefix ? `${prefix}/` : "") + field(0, 100);
      yield { name, type, mode: Number.parseInt(field(100, 8), 8), content, linksTo: field(157, 100) };
      longName = undefined;
    }
    at += BLOCK + Math.ceil(size / BLOCK) * BLOCK;
  }
}

export function tooLarge(name: string): InputError {
  return new InputError(
    `${name} unpacks to more than the limit of ${MOST_UNPACKED_MEGABYTES} MB. Depend on its types alone.`,
  );
}

/** Reads the tar in a package's tarball, which need not be compressed. `name` stands for the package in messages. */
export function withTar<Result>(tarball: Buffer, name: string, read: (archive: Buffer) => Result): Result {
  try {
    const isCompressed = tarball[0] === 0x1f && tarball[1] === 0x8b;
    const archive = isCompressed
      ? gunzipSync(tarball, { maxOutputLength: MOST_PACKAGE_BYTES, chunkSize: 1 << 20 })
      : tarball;
    if (archive.length > MOST_PACKAGE_BYTES) throw new RangeError();
    return read(archive);
  } catch (error) {
    if (error instanceof RangeError) throw tooLarge(name);
    throw new InputError(
      `${name} is not a readable tarball: ${(error as Error).message}. Pack it again, and run \`npm install\`.`,
    );
  }
}

/** Like npm, this leaves out links and drops the top folder, whatever its name. In a tarball of `.`, the dot is that folder. */
export function unpack(tarball: Buffer, name: string): [name: string, content: Buffer][] {
  return withTar(tarball, name, (archive) =>
    [...readTar(archive)]
      .filter(({ type }) => type === "0" || type === "7")
      .map((entry) => [entry.name.replace(/^[^/]*\//, ""), entry.content]),
  );
}

function blocksOf(name: string, type: string, content: Buffer): Buffer[] {
  const header = Buffer.alloc(BLOCK);
  header.write(name, 0, 99);
  header.write("0000644", 100);
  header.write(content.length.toString(8).padStart(11, "0"), 124);
  header.write(`        ${type}`, 148);
  header.write(
    `${header
      .reduce((sum, byte) => sum + byte, 0)
      .toString(8)
      .padStart(6, "0")}\0`,
    148,
  );
  return [header, content, Buffer.alloc(-content.length & (BLOCK - 1))];
}

/** The same files always give the same bytes. */
export function writeTar(files: TarFiles): Buffer {
  const blocks = [...files].flatMap(([name, content]) => [
    ...blocksOf("././@LongLink", "L", Buffer.from(`package/${name}\0`)),
    ...blocksOf(`package/${name}`, "0", content),
  ]);
  return Buffer.concat([...blocks, Buffer.alloc(2 * BLOCK)]);
}
