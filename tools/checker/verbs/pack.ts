import { statSync } from "node:fs";
import { isReadable } from "../basics/paths.ts";
import { writePack } from "../formats/pack.ts";
import { MOST_PACKAGE_BYTES, type TarFiles, tooLarge, unpack } from "../formats/tar.ts";
import type { Request } from "../request/request.ts";
import { success, type Verb } from "./verb.ts";

function fromFiles({ files, flags }: Request): TarFiles {
  const named = flags.pairs("file", "file-name").filter(([, name]) => isReadable(name));
  const bytes = named.reduce((sum, [path]) => sum + (statSync(path, { throwIfNoEntry: false })?.size ?? 0), 0);
  if (bytes > MOST_PACKAGE_BYTES) throw tooLarge(flags.optional("name") ?? "The package");
  return named.map(([path, name]) => [name, files.bytes(path)]);
}

/** Packs an npm package. */
export const run: Verb = (request) => {
  const { files, flags } = request;
  const tarball = flags.optional("tarball");
  const content =
    tarball === undefined ? fromFiles(request) : unpack(files.bytes(tarball), flags.optional("name") ?? tarball);
  return success({ out: writePack(content, flags.has("keep-javascript")) });
};
