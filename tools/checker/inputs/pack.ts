// A pack holds what the compiler can read of an npm package: a line of JSON, then the files end to end.
import { posix } from "node:path";
import { InputError } from "../request/request.ts";
import { decode } from "./decode.ts";
import { sortedSet } from "./names.ts";
import { declarationPath, isJavaScript, isReadable, isTypeScript, staysInside } from "./paths.ts";

interface Header {
  readonly sizes: readonly (readonly [name: string, bytes: number])[];
  readonly modules: Pack["modules"];
}

export interface Pack {
  readonly files: ReadonlyMap<string, Buffer>;
  /** By file, the names in its `declare module "name"` blocks. */
  readonly modules: readonly (readonly [file: string, names: readonly string[]])[];
}

const MODULE_BLOCK = /^[ \t]*declare[ \t]+module[ \t]+["']([^"'\n]+)["']/gm;

/** `keepsJavaScript` is for a linked folder: it lies outside node_modules, so `allowJs` reads types from its scripts. */
export function writePack(
  entries: Iterable<readonly [name: string, content: Buffer]>,
  keepsJavaScript = false,
): Buffer {
  const readable = new Map<string, Buffer>();
  for (const [name, content] of entries) {
    if (isReadable(name) && staysInside(name)) readable.set(posix.join(".", name), content);
  }

  // Otherwise, of JavaScript the compiler needs only to know that it is there, and only where it has no types.
  const names = sortedSet(readable.keys()).filter(
    (name) => !isJavaScript(name) || !readable.has(declarationPath(name)),
  );
  const textOf = (name: string): string => (keepsJavaScript || !isJavaScript(name) ? decode(readable.get(name)!) : "");
  const texts = names.map((name) => [name, textOf(name)] as const);
  const header: Header = {
    sizes: texts.map(([name, text]) => [name, Buffer.byteLength(text)]),
    modules: texts
      .filter(([name]) => isTypeScript(name))
      .map(([name, text]) => [name, sortedSet(Array.from(text.matchAll(MODULE_BLOCK), (match) => match[1]!))] as const)
      .filter(([, modules]) => modules.length > 0),
  };
  return Buffer.concat([Buffer.from(`${JSON.stringify(header)}\n`), ...texts.map(([, text]) => Buffer.from(text))]);
}

export function readPack(bytes: Buffer, path: string): Pack {
  try {
    let offset = bytes.indexOf("\n") + 1;
    const header = JSON.parse(bytes.toString("utf8", 0, offset)) as Header;
    const files = new Map(header.sizes.map(([name, size]) => [name, bytes.subarray(offset, (offset += size))]));
    if (offset === bytes.length && header.sizes.every(([name]) => staysInside(name))) {
      return { files, modules: header.modules };
    }
  } catch {
    // Reported below, like any other damage.
  }
  throw damagedOutput(path);
}

export function damagedOutput(path: string): InputError {
  return new InputError(
    `${path} is truncated or damaged. Delete it and build again; if it came from a remote cache, pass --noremote_accept_cached once.`,
  );
}
