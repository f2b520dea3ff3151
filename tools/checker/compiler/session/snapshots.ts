import type { API, CreateSnapshotProgramParams, Snapshot } from "typescript/sync";
import type { RequestFileSystem, RequestSymlink } from "typescript/proto";
import { ancestorsOf } from "../../basics/paths.ts";
import type { FileTree, Folder } from "../../inputs/file-tree.ts";

// Every file that the compiler holds costs each snapshot about 10 µs, used or not.
const MOST_RESIDENT_FILES = 3000;

// Each link in a layer over another snapshot costs the compiler milliseconds, and a store of packages has thousands.
// Past this many, serving every folder on demand is the faster way.
const MOST_LINKS_OVER_RESIDENTS = 64;

// A longer file of a dependency is sent only if the program asks for it. Most are generated, and few are imported.
const LONGEST_SENT_FILE = 1_000_000;

interface Resident {
  readonly version: string;
  readonly size: number;
}

function isInsideAny(path: string, folders: ReadonlySet<string>): boolean {
  for (const folder of ancestorsOf(path)) if (folders.has(folder)) return true;
  return false;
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
  #created: Snapshot[] = [];
  #derived: Snapshot[] = [];
  #previous: Snapshot | undefined;

  constructor(api: API) {
    this.#api = api;
  }

  create(tree: FileTree, createPrograms: readonly CreateSnapshotProgramParams[]): Snapshot {
    const onDemand = [...tree.folders.keys()].filter(
      (path) => !this.#residents.has(path) && !this.#promotable.has(path),
    );
    if (tree.links.size + onDemand.length > MOST_LINKS_OVER_RESIDENTS) this.#evictAll();
    else this.#promote();
    const isUsable = (path: string): boolean =>
      this.#residents.has(path) && this.#residents.get(path)?.version === tree.folders.get(path)?.version();
    const roots = new Set(createPrograms.flatMap(({ rootFiles }) => rootFiles));
    const huge = [...tree.files].flatMap(([path, { length }]) =>
      length > LONGEST_SENT_FILE && !roots.has(path) ? path : [],
    );
    const hosted = new Set([...[...tree.folders.keys()].filter((path) => !isUsable(path)), ...huge]);

    // An entry below a link would turn that link into a plain directory. The host has the same entry anyway.
    const outsideHosted = <Value>(entries: Iterable<readonly [string, Value]>): Record<string, Value> =>
      Object.fromEntries([...entries].filter(([path]) => !isInsideAny(path, hosted)));
    const symlinks = outsideHosted<RequestSymlink>([
      ...Array.from(hosted, (path) => [path, { target: path, host: true }] as const),
      ...Array.from(tree.links, ([path, target]) => [path, { target }] as const),
    ]);

    // A link at or above a resident folder would merge with it.
    const linked = new Set(Object.keys(symlinks));
    if ([...this.#residents.keys()].some((path) => linked.has(path) || isInsideAny(path, linked))) {
      this.#evictAll();
      return this.create(tree, createPrograms);
    }
    const removedPaths = [...this.#residents.keys()].filter((path) => !isUsable(path));
    const snapshot = this.#overBase(
      { files: outsideHosted([...tree.files].filter(([path]) => !hosted.has(path))), symlinks, removedPaths },
      createPrograms,
    );
    this.#created.push(snapshot);
    return snapshot;
  }

  /** Changes a few files of a snapshot, without sending the others again. */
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
    for (const file of files) {
      const folder = tree.folderOf(file);
      if (folder !== undefined && !this.#residents.has(folder) && tree.folderOf(folder) === undefined) {
        this.#wanted.set(folder, tree.folders.get(folder)!);
      }
    }
  }

  /** The compiler keeps a parsed file while a snapshot uses it, so the last one outlives its request. */
  release(): void {
    const last = this.#created.pop() ?? this.#previous;
    for (const snapshot of [...this.#derived, ...this.#created, this.#previous])
      if (snapshot !== last) snapshot?.dispose();
    this.#previous = last;
    this.#created = [];
    this.#derived = [];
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
