import type { API, CreateSnapshotProgramParams, Snapshot } from "typescript/sync";
import type { FileTree } from "../../inputs/file-tree.ts";
import { isSealable, Residents } from "./residents.ts";

/** Hands trees to the compiler. It asks the host about what it was not sent, at the price of a round trip. */
export class Snapshots {
  readonly #sealed: Residents;
  readonly #open: Residents;
  #created: Snapshot[] = [];
  #derived: Snapshot[] = [];
  #previous: Snapshot | undefined;

  constructor(api: API) {
    this.#sealed = new Residents(api, true);
    this.#open = new Residents(api, false);
  }

  #residentsFor(tree: FileTree): Residents {
    return isSealable(tree) ? this.#sealed : this.#open;
  }

  /** The host must be serving the tree. */
  create(tree: FileTree, createPrograms: readonly CreateSnapshotProgramParams[]): Snapshot {
    const { base, layer } = this.#residentsFor(tree).for(tree);
    const snapshot = base.update({ fileSystem: layer, createPrograms });
    this.#created.push(snapshot);
    return snapshot;
  }

  /** Changes a few files of a snapshot, and keeps those that it has read. */
  derive(
    from: Snapshot,
    files: ReadonlyMap<string, string>,
    createPrograms: readonly CreateSnapshotProgramParams[],
  ): Snapshot {
    const snapshot = from.update({ fileSystem: { kind: "layer", files: Object.fromEntries(files) }, createPrograms });
    this.#derived.push(snapshot);
    return snapshot;
  }

  /** Leaves it to the caller to dispose of a snapshot. */
  disown(snapshot: Snapshot): void {
    this.#created = this.#created.filter((other) => other !== snapshot);
  }

  noteLoaded(tree: FileTree, files: Iterable<string>): void {
    this.#residentsFor(tree).noteLoaded(tree, files);
  }

  /** The compiler keeps a parsed file while a snapshot uses it, so the last one outlives its request. */
  release(): void {
    const last = this.#created.pop() ?? this.#previous;
    for (const snapshot of [...this.#derived, ...this.#created, this.#previous])
      if (snapshot !== last) snapshot?.dispose();
    this.#previous = last;
    this.#created = [];
    this.#derived = [];
  }
}
