// The folders that the compiler holds whole, so that it answers its own questions about them.
import type { RequestFileSystem, RequestSymlink } from "typescript/proto";
import type { API, Snapshot } from "typescript/sync";
import { parentOf } from "../../basics/paths.ts";
import type { FileTree } from "../../inputs/file-tree.ts";

// Every file that the compiler holds costs each snapshot about 10 µs, used or not.
const MOST_FILES = 12_000;

// A file that is loaded on demand takes about ten round trips, which pay for sending this many.
const FILES_PER_LOADED_FILE = 10;

// Longer ones are data or bundles, and few are imported.
const LONGEST_SENT_FILE = 1_000_000;

/** The folders of a tree that have a link or another folder inside. */
function mixedFolders(tree: FileTree): Set<string | undefined> {
  return new Set([...tree.links.keys(), ...tree.folders.keys()].map((path) => tree.folderOf(path)));
}

// The compiler holds each path against every link that it is sent, and a store of packages has thousands.
const MOST_SENT_LINKS = 64;

/** Whether a few links can tell the compiler all that is left to the host. No entry may lie in a link or a folder. */
export function isSealable(tree: FileTree): boolean {
  const standsAlone = (path: string): boolean =>
    tree.folderOf(path) === undefined && tree.realPath(parentOf(path)) === parentOf(path);
  const outer = [...tree.links.keys(), ...tree.folders.keys()];
  return (
    outer.length <= MOST_SENT_LINKS &&
    outer.every(standsAlone) &&
    [...tree.files].every(([path, { length }]) => standsAlone(path) && length <= LONGEST_SENT_FILE)
  );
}

export class Residents {
  readonly #api: API;
  readonly #isSealed: boolean;
  #base: Snapshot | undefined;
  readonly #versions = new Map<string, string>();
  #size = 0;
  /** By folder, how many of its files programs have had to ask for. */
  readonly #demand = new Map<string, number>();

  /** Sealed, the compiler asks the host only about the paths that it is told to, and so never about absent ones. */
  constructor(api: API, isSealed: boolean) {
    this.#api = api;
    this.#isSealed = isSealed;
  }

  noteLoaded(tree: FileTree, files: Iterable<string>): void {
    for (const file of files) {
      const folder = tree.folderOf(file);
      if (folder !== undefined && !this.#versions.has(folder))
        this.#demand.set(folder, (this.#demand.get(folder) ?? 0) + 1);
    }
  }

  /** A snapshot, and the layer that makes it show just this tree. */
  for(tree: FileTree): { base: Snapshot; layer: RequestFileSystem } {
    const mixed = mixedFolders(tree);
    const isPlain = (path: string): boolean => tree.realPath(path) === path && !mixed.has(path);
    const fits = ([path, version]: [string, string]): boolean =>
      isPlain(path) && (tree.folders.has(path) ? tree.folders.get(path)!.version() === version : !tree.entries(path));
    if (![...this.#versions].every(fits)) this.#evictAll();
    const candidates = [...this.#demand.keys()].filter((path) => tree.folders.has(path) && isPlain(path));
    this.#admit(tree, candidates);
    const sent = [...tree.files].filter(([path, { length }]) => {
      const folder = tree.folderOf(path);
      return folder === undefined ? length <= LONGEST_SENT_FILE : this.#versions.has(folder);
    });
    const removedPaths = [...this.#versions.keys()].filter((path) => !tree.folders.has(path));
    const symlinks = this.#isSealed ? this.#linksIn(tree) : {};
    return {
      base: (this.#base ??= this.#empty()),
      layer: { kind: "layer", files: Object.fromEntries(sent), removedPaths, symlinks },
    };
  }

  #linksIn(tree: FileTree): Record<string, RequestSymlink> {
    const hosted = [...tree.folders.keys()].filter((path) => !this.#versions.has(path));
    return Object.fromEntries([
      ...hosted.map((path) => [path, { target: path, host: true }] as const),
      ...Array.from(tree.links, ([path, target]) => [path, { target }] as const),
    ]);
  }

  #empty(): Snapshot {
    return this.#api.createSnapshot(this.#isSealed ? { fileSystem: { kind: "full", files: {} } } : {});
  }

  #admit(tree: FileTree, candidates: readonly string[]): void {
    const admitted: string[] = [];
    const files: Record<string, string> = {};
    for (const path of candidates) {
      const folder = tree.folders.get(path)!;
      const names = [...folder.names()];
      if (names.length > Math.min(MOST_FILES - this.#size, FILES_PER_LOADED_FILE * this.#demand.get(path)!)) continue;
      admitted.push(path);
      this.#size += names.length;
      this.#demand.delete(path);
      this.#versions.set(path, folder.version());
      for (const name of names) files[`${path}/${name}`] = folder.read(name)!;
    }
    if (admitted.length === 0) return;

    // Below a removed path the compiler asks the host nothing, not even whether a file that it is sent is new.
    this.#lay({ kind: "layer", files: {}, removedPaths: admitted });
    this.#lay({ kind: "layer", files });
  }

  #lay(fileSystem: RequestFileSystem): void {
    const below = this.#base ?? this.#empty();
    this.#base = below.update({ fileSystem });
    below.dispose();
  }

  #evictAll(): void {
    this.#base?.dispose();
    this.#base = undefined;
    this.#versions.clear();
    this.#size = 0;
  }
}
