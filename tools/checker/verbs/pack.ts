import { gunzipSync } from "node:zlib";
import { isReadable } from "../basics/paths.ts";
import { writePack } from "../formats/pack.ts";
import { readTar } from "../formats/tar.ts";
import { InputError } from "../request/input-error.ts";
import type { Request } from "../request/request.ts";
import { success, type Verb } from "./verb.ts";

const MOST_UNPACKED_MEGABYTES = 1024;
const MOST_UNPACKED_BYTES = MOST_UNPACKED_MEGABYTES * 1024 * 1024;

function fromTarball({ files, flags }: Request, path: string): [string, Buffer][] {
  const bytes = files.bytes(path);
  const name = flags.optional("name") ?? path;
  try {
    const isCompressed = bytes[0] === 0x1f && bytes[1] === 0x8b;
    const archive = isCompressed ? gunzipSync(bytes, { maxOutputLength: MOST_UNPACKED_BYTES }) : bytes;
    if (archive.length > MOST_UNPACKED_BYTES) throw new RangeError();

    // Like npm, this drops the top folder, whatever its name. In a tarball of `.`, the dot is that folder.
    return Array.from(readTar(archive), ([file, content]) => [file.replace(/^[^/]*\//, ""), content]);
  } catch (error) {
    if (error instanceof RangeError) {
      throw new InputError(
        `${name} unpacks to more than the limit of ${MOST_UNPACKED_MEGABYTES} MB. Depend on its types alone.`,
      );
    }
    throw new InputError(
      `${name} is not a readable tarball: ${(error as Error).message}. Pack it again, and run \`npm install\`.`,
    );
  }
}

function fromFiles({ files, flags }: Request): [string, Buffer][] {
  const named = flags.pairs("file", "file-name").filter(([, name]) => isReadable(name));
  return named.map(([path, name]) => [name, files.bytes(path)]);
}

/** Packs an npm package. */
export const run: Verb = (request) => {
  const tarball = request.flags.optional("tarball");
  const files = tarball === undefined ? fromFiles(request) : fromTarball(request, tarball);
  return success({ out: writePack(files, request.flags.has("keep-javascript")) });
};
