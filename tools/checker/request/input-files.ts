import { readFileSync, statSync } from "node:fs";
import type { BoundedMap } from "../basics/bounded-map.ts";
import { InputError } from "./input-error.ts";

const MEGABYTE = 1024 * 1024;
const CONFIGURATION = /^bazel-out\/[^/]+\//;
const FILES_TO_TRY = 3;

// Parsed text takes twice its size, and V8 lets its heap grow to four times what is alive.
const MEMORY_PER_PARSED_BYTE = 8;

type Parser<Value> = (bytes: Buffer, path: string) => Value;

/** As Bazel sends it to a worker: hexadecimal digits, in Base64. */
function sha256(bytes: Buffer): string {
  const digits = process.getBuiltinModule("node:crypto").createHash("sha256").update(bytes).digest("hex");
  return Buffer.from(digits).toString("base64");
}

/** Bazel does not say which hash function it uses. */
function areSha256(digests: ReadonlyMap<string, string>): boolean {
  let tried = 0;
  for (const [path, digest] of digests) {
    const stats = digest ? statSync(path, { throwIfNoEntry: false }) : undefined;
    if (!stats?.isFile() || stats.size > MEGABYTE) continue;
    if (sha256(readFileSync(path)) === digest) return true;
    if (++tried === FILES_TO_TRY) break;
  }
  return false;
}

/**
 * Reads an action's inputs. What was parsed for an earlier request is reused while its digest stays the same, so all
 * bytes are held against their digest. Where Bazel's cannot be checked, the files are hashed here.
 */
export class InputFiles {
  readonly #parsed: BoundedMap<unknown>;
  readonly #digests: Map<string, string> | undefined;

  /** `digests` is absent when the process serves this request alone. */
  constructor(parsed: BoundedMap<unknown>, digests: ReadonlyMap<string, string> | undefined) {
    this.#parsed = parsed;
    parsed.startRound();
    if (!digests) return;
    const all = new Map(digests);

    // Under path mapping the arguments say `cfg`, and the digests still name the real configuration.
    for (const [path, digest] of digests) {
      const mapped = path.replace(CONFIGURATION, "bazel-out/cfg/");
      if (mapped !== path) all.set(mapped, all.has(mapped) ? "" : digest);
    }
    this.#digests = areSha256(all) ? all : new Map();
  }

  bytes(path: string, mostMegabytes = 1024): Buffer {
    const stats = statSync(path, { throwIfNoEntry: false });
    if (!stats?.isFile()) {
      throw new InputError(`${path} is not a file. List files, not folders, and remove links that lead nowhere.`);
    }
    if (stats.size > mostMegabytes * MEGABYTE) {
      throw new InputError(`${path} is larger than the limit of ${mostMegabytes} MB. Split it, or leave it out.`);
    }
    const bytes = readFileSync(path);
    const digest = this.#digests?.get(path);

    // Bazel would store the result under the digest of another text.
    if (digest && digest !== sha256(bytes)) throw new InputError(`${path} changed during the build. Build again.`);
    return bytes;
  }

  /** Differs whenever the content does, among all the requests of all workers. */
  version(path: string): string {
    if (!this.#digests) return path;
    let digest = this.#digests.get(path);
    if (!digest) {
      digest = sha256(this.bytes(path));
      this.#digests.set(path, digest);
    }
    return digest;
  }

  parsed<Value>(path: string, parse: Parser<Value>, mostMegabytes?: number): Value {
    return this.#kept(path, parse, MEMORY_PER_PARSED_BYTE, mostMegabytes);
  }

  /** For a parser whose result only points into the bytes. */
  indexed<Value>(path: string, parse: Parser<Value>): Value {
    return this.#kept(path, parse, 1);
  }

  #kept<Value>(path: string, parse: Parser<Value>, memoryPerByte: number, mostMegabytes?: number): Value {
    const make = (): { value: Value; weight: number } => {
      const bytes = this.bytes(path, mostMegabytes);
      return { value: parse(bytes, path), weight: bytes.length * memoryPerByte };
    };
    return this.#parsed.obtain(`${parse.name} ${path}`, make, this.version(path)) as Value;
  }
}
