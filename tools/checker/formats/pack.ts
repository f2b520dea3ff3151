// A pack holds what the compiler can read of an npm package: a line of JSON, then the files end to end.
import { posix } from "node:path";
import { decode } from "../basics/decode.ts";
import { sortedSet } from "../basics/names.ts";
import { declarationPath, isJavaScript, isReadable, isTypeScript, staysInside } from "../basics/paths.ts";
import { InputError } from "../request/input-error.ts";
import { declaredModules, importedPackages, mayBeAmbient } from "./pack-scan.ts";

export interface Pack {
  readonly files: ReadonlyMap<string, Buffer>;
  /** By file, the names in its `declare module "name"` blocks. */
  readonly modules: readonly (readonly [file: string, names: readonly string[]])[];
  /** The files that may add to the global scope or augment a module. */
  readonly ambient: readonly string[];
  /** The names of the packages that its files may import. */
  readonly imports: readonly string[];
}

interface Header extends Omit<Pack, "files"> {
  readonly sizes: readonly (readonly [name: string, bytes: number])[];
}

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
  const code = texts.filter(([name, text]) => isTypeScript(name) || (isJavaScript(name) && text !== ""));
  const header: Header = {
    sizes: texts.map(([name, text]) => [name, Buffer.byteLength(text)]),
    modules: code.map(([name, text]) => [name, declaredModules(text)] as const).filter(([, all]) => all.length > 0),
    ambient: code.flatMap(([name, text]) => (mayBeAmbient(text) ? name : [])),
    imports: sortedSet(code.flatMap(([name, text]) => importedPackages(name, text))),
  };
  return Buffer.concat([Buffer.from(`${JSON.stringify(header)}\n`), ...texts.map(([, text]) => Buffer.from(text))]);
}

export function readPack(bytes: Buffer, path: string): Pack {
  try {
    let offset = bytes.indexOf("\n") + 1;
    const header = JSON.parse(bytes.toString("utf8", 0, offset)) as Header;
    const files = new Map(header.sizes.map(([name, size]) => [name, bytes.subarray(offset, (offset += size))]));
    if (offset === bytes.length && header.sizes.every(([name]) => staysInside(name))) {
      return { files, modules: header.modules, ambient: header.ambient, imports: header.imports };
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
