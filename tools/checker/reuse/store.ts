// Bazel may give a target to any worker, so workers share their records through a folder. Whatever goes wrong with
// that folder costs time and nothing else.
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { BoundedMap } from "../basics/bounded-map.ts";
import { digestOf } from "../basics/digest.ts";
import type { TargetRecord } from "./record.ts";

const MEGABYTE = 1024 * 1024;
const MOST_STORED_BYTES = 512 * MEGABYTE;
const MOST_HELD_BYTES = 16 * MEGABYTE;

/** The folder is measured again after this much has been written to it. */
const BYTES_BETWEEN_SWEEPS = 32 * MEGABYTE;

function attempt<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

/** A record's file is a line with the digest of the rest, then JSON. */
export class Store {
  readonly #folder: string;
  readonly #identity: string;
  /** The last that this worker wrote. They spare parsing, and stand in for a folder that cannot be written. */
  readonly #held = new BoundedMap<{ digest: string; record: TargetRecord }>(MOST_HELD_BYTES);
  #unswept = Infinity;

  /** `identity` tells apart checkers and compilers, whose records must never mix. */
  constructor(folder: string, identity = "") {
    this.#folder = folder;
    this.#identity = identity;
  }

  #fileOf(key: string): string {
    return join(this.#folder, digestOf([this.#identity, key]));
  }

  read(key: string): TargetRecord | undefined {
    const stored = attempt(() => {
      const bytes = readFileSync(this.#fileOf(key));
      const digest = bytes.toString("utf8", 0, bytes.indexOf("\n"));
      const held = this.#held.get(key);
      if (held?.digest === digest) return held.record;
      const json = bytes.subarray(digest.length + 1);
      return digestOf(json) === digest ? (JSON.parse(json.toString()) as TargetRecord) : undefined;
    });
    return stored ?? this.#held.get(key)?.record;
  }

  write(key: string, record: TargetRecord): void {
    const bytes = Buffer.from(JSON.stringify(record));
    const digest = digestOf(bytes);
    this.#held.obtain(key, () => ({ value: { digest, record }, weight: bytes.length }), digest);
    const draft = `${this.#fileOf(key)}.${process.pid}`;
    try {
      mkdirSync(this.#folder, { recursive: true });
      writeFileSync(draft, Buffer.concat([Buffer.from(`${digest}\n`), bytes]));
      renameSync(draft, this.#fileOf(key));
    } catch {
      attempt(() => rmSync(draft));
      return;
    }
    this.#unswept += bytes.length;
    if (this.#unswept > BYTES_BETWEEN_SWEEPS) attempt(() => this.#sweep());
  }

  /** Removes the records that were written longest ago, until the rest fit. */
  #sweep(): void {
    this.#unswept = 0;
    const files = readdirSync(this.#folder).flatMap((name) => {
      const stats = statSync(join(this.#folder, name), { throwIfNoEntry: false });
      return stats ? { name, size: stats.size, time: stats.mtimeMs } : [];
    });
    let total = 0;
    for (const { name, size } of files.sort((a, b) => b.time - a.time)) {
      if ((total += size) > MOST_STORED_BYTES) rmSync(join(this.#folder, name), { force: true });
    }
  }
}
