import { readFileSync, statSync } from "node:fs";
import type { BoundedMap } from "../basics/bounded-map.ts";
import { InputError } from "./request.ts";

const MEGABYTE = 1024 * 1024;
const CONFIGURATION = /^bazel-out\/[^/]+\//;

/** Reads an action's inputs. What was parsed for an earlier request is reused while its digest stays the same. */
export class InputFiles {
  readonly #parsed: BoundedMap<unknown>;
  readonly #digests: Map<string, string> | undefined;

  /** `digests` is absent when the process serves this request alone. */
  constructor(parsed: BoundedMap<unknown>, digests: ReadonlyMap<string, string> | undefined) {
    this.#parsed = parsed;
    if (!digests) return;
    this.#digests = new Map(digests);

    // Under path mapping the arguments say `cfg`, and the digests still name the real configuration.
    for (const [path, digest] of digests) {
      const mapped = path.replace(CONFIGURATION, "bazel-out/cfg/");
      if (mapped !== path) this.#digests.set(mapped, this.#digests.has(mapped) ? "" : digest);
    }
  }

  bytes(path: string, mostMegabytes = 1024): Buffer {
    const stats = statSync(path, { throwIfNoEntry: false });
    if (!stats?.isFile()) {
      throw new InputError(`${path} is not a file. List files, not folders, and remove links that lead nowhere.`);
    }
    if (stats.size > mostMegabytes * MEGABYTE) {
      throw new InputError(`${path} is larger than the limit of ${mostMegabytes} MB. Split it, or leave it out.`);
    }
    return readFileSync(path);
  }

  /** Differs whenever the content does, among all the requests of all workers. */
  version(path: string): string {
    if (!this.#digests) return path;
    let digest = this.#digests.get(path);
    if (!digest) {
      digest = process.getBuiltinModule("node:crypto").createHash("sha256").update(this.bytes(path)).digest("hex");
      this.#digests.set(path, digest);
    }
    return digest;
  }

  parsed<Value>(path: string, parse: (bytes: Buffer, path: string) => Value, mostMegabytes?: number): Value {
    const make = (): { value: Value; weight: number } => {
      const bytes = this.bytes(path, mostMegabytes);
      return { value: parse(bytes, path), weight: bytes.length };
    };
    return this.#parsed.obtain(`${parse.name} ${path}`, make, this.version(path)) as Value;
  }
}
