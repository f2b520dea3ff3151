import type { API, CreateSnapshotProgramParams, Snapshot } from "typescript/sync";
import type { RequestFileSystem, RequestSymlink } from "typescript/proto";
import type { FileTree, Folder } from "../inputs/file-tree.ts";

// Every file that the compiler holds costs each snapshot about 10 µs, used or not.
const MOST_RESIDENT_FILES = 3000;

interface Resident {
  readonly version: string;
  readonly size: number;
}

/**
 * Hands trees to the compiler. A folder is first served on demand, through host.ts, at the price of a round trip for
 * each question. Once a program has loaded from it, it is sent whole, once, and stays resident for later requests.
 */
export class Snapshots {
  readonly #api: API;
  #base: Snapshot | undefined;
  readonly #residents = new Map<string, Resident>();
  readonly #wanted = new Map<string, Folder>();
  #promotable = new Map<string, Folder>();
  #current: Snapshot[] = [];
  #previous: Snapshot | undefined;

  constructor(api: API) {
    this.#api = api;
  }

  create(tree: FileTree, createPrograms: readonly CreateSnapshotProgramParams[]): Snapshot {
    this.#promote();
    const symlinks: Record<string, RequestSymlink> = {};
    const usable = new Set<string>();
    for (const [path, folder] of tree.folders) {
      const outer = tree.folderOf(path);
      if (outer === undefined && this.#residents.has(path) && this.#residents.get(path)?.version === folder.version()) {
        usable.add(path);
      } else symlinks[path] = { target: path, host: true };
    }
    for (const [from, target] of tree.links) symlinks[from] = { target };

    // A link that takes a resident folder's place would merge with it.
    if (Object.keys(symlinks).some((path) => this.#residents.has(path))) {
      this.#evictAll();
      return this.create(tree, createPrograms);
    }
    const removedPaths = [...this.#residents.keys()].filter((path) => !usable.has(path));
    const snapshot = this.#overBase({ files: Object.fromEntries(tree.files), symlinks, removedPaths }, createPrograms);
    this.#current.push(snapshot);
    return snapshot;
  }

  noteLoaded(tree: FileTree, files: Iterable<string>): void {
    for (const file of files) {
      const folder = tree.folderOf(file);
      if (folder !== undefined && !this.#residents.has(folder) && tree.folderOf(folder) === undefined) {
        this.#wanted.set(folder, tree.folders.get(folder)!);
      }
    }
  }

  /** The compiler keeps a parsed file while a snapshot uses it, so the last one outlives its request. */
  release(): void {
    const last = this.#current.pop();
    if (!last) return;
    for (const snapshot of [this.#previous, ...this.#current]) snapshot?.dispose();
    this.#previous = last;
    this.#current = [];
    this.#promotable = new Map(this.#wanted);
    this.#wanted.clear();
  }

  /** Not a file system of the kind "snapshot": for that the compiler reads every file of the host. */
  #overBase(layer: Omit<RequestFileSystem, "kind">, createPrograms: readonly CreateSnapshotProgramParams[]): Snapshot {
    return this.#base
      ? this.#base.update({ fileSystem: { ...layer, kind: "layer" }, createPrograms })
      : this.#api.createSnapshot({ fileSystem: { ...layer, kind: "full" }, createPrograms });
  }

  #promote(): void {
    const files: Record<string, string> = {};
    let room = MOST_RESIDENT_FILES - [...this.#residents.values()].reduce((sum, { size }) => sum + size, 0);
    for (const [path, folder] of this.#promotable) {
      const names = [...folder.names()];
      if (names.length > room || this.#residents.has(path)) continue;
      room -= names.length;
      this.#residents.set(path, { version: folder.version(), size: names.length });
      for (const name of names) files[`${path}/${name}`] = folder.read(name)!;
    }
    this.#promotable.clear();
    if (Object.keys(files).length === 0) return;
    const base = this.#overBase({ files }, []);
    this.#base?.dispose();
    this.#base = base;
  }

  #evictAll(): void {
    this.#base?.dispose();
    this.#base = undefined;
    this.#residents.clear();
  }
}
