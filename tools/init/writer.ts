// Writes the user's files, and remembers what they held, so that a later plan of the same run can replace an earlier one.
import { rmSync } from "node:fs";
import { replaceFile } from "../commands/files.ts";
import type { Repository } from "./repository.ts";
import type { Changes } from "./setup.ts";

export class Writer {
  readonly #repository: Repository;
  readonly #originals = new Map<string, string | undefined>();
  readonly #written = new Set<string>();

  constructor(repository: Repository) {
    this.#repository = repository;
  }

  /** The files that differ from their originals, each with its text. */
  get changes(): Changes {
    const now = Array.from(this.#written, (path) => [path, this.#repository.read(path)] as const);
    return new Map(now.filter(([path, text]) => text !== this.original(path)));
  }

  /** What a file held when this run first looked. */
  original(path: string): string | undefined {
    if (!this.#originals.has(path)) this.#originals.set(path, this.#repository.read(path));
    return this.#originals.get(path);
  }

  /** Afterwards, exactly these files differ from their originals. */
  write(changes: Changes): void {
    for (const path of this.#written) if (!changes.has(path)) this.#put(path, this.original(path));
    for (const [path, text] of changes) this.#put(path, text);
  }

  #put(path: string, text: string | undefined): void {
    // The fixer edits what this run wrote.
    const expected = this.#written.has(path) ? this.#repository.read(path) : this.original(path);
    if (text === undefined) rmSync(this.#repository.onDisk(path), { force: true });
    else if (text !== expected) replaceFile(this.#repository.onDisk(path), expected, text);
    this.#written.add(path);
  }
}
