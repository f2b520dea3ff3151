// Parsing is a second of each check of a large target. So the last one stays parsed, in a snapshot that has no type
// checker, and its next program is that snapshot with the edited files laid over it.
import type { CreateSnapshotProgramParams, Snapshot } from "typescript/sync";
import type { FileTree } from "../../inputs/file-tree.ts";
import type { Snapshots } from "./snapshots.ts";

/** Edited files are parsed for each program. Past this share of the text, the target is parsed anew. */
const LARGEST_EDITED_SHARE = 0.1;

function isSame<Value>(
  a: ReadonlyMap<string, Value>,
  b: ReadonlyMap<string, Value>,
  keyOf: (value: Value) => unknown,
): boolean {
  return a.size === b.size && [...a].every(([path, value]) => b.has(path) && keyOf(b.get(path)!) === keyOf(value));
}

function versionsOf({ folders }: FileTree): Map<string, string> {
  return new Map(Array.from(folders, ([path, folder]) => [path, folder.version()]));
}

/** The files whose text differs, if the trees differ in little else. */
function editsBetween(kept: Kept, tree: FileTree): Map<string, string> | undefined {
  const versions = versionsOf(tree);
  if (
    !isSame(kept.files, tree.files, () => 0) ||
    !isSame(kept.links, tree.links, String) ||
    !isSame(kept.versions, versions, String)
  )
    return undefined;
  const edited = new Map([...tree.files].filter(([path, text]) => kept.files.get(path) !== text));
  const sizeOf = (files: FileTree["files"]): number => [...files.values()].reduce((sum, { length }) => sum + length, 0);
  const isInFolder = [...edited.keys()].some((path) => tree.folderOf(path) !== undefined);
  return isInFolder || sizeOf(edited) > LARGEST_EDITED_SHARE * sizeOf(tree.files) ? undefined : edited;
}

interface Kept extends Pick<FileTree, "files" | "links"> {
  readonly versions: ReadonlyMap<string, string>;
  readonly snapshot: Snapshot;
}

export class ParsedTarget {
  readonly #snapshots: Snapshots;
  #kept: Kept | undefined;
  #replaced: Snapshot[] = [];

  constructor(snapshots: Snapshots) {
    this.#snapshots = snapshots;
  }

  open(tree: FileTree, request: CreateSnapshotProgramParams): Snapshot {
    const edited = this.#kept && editsBetween(this.#kept, tree);
    if (!edited) this.#parse(tree, request);
    return this.#snapshots.derive(this.#kept!.snapshot, edited ?? new Map(), [request]);
  }

  /** On the compiler's threads: what a file parses and binds to does not depend on timing. */
  #parse(tree: FileTree, request: CreateSnapshotProgramParams): void {
    const compilerOptions = { ...request.compilerOptions, singleThreaded: false };
    const snapshot = this.#snapshots.create(tree, [{ ...request, compilerOptions }]);
    snapshot.operation.createdPrograms![0]!.getBindDiagnostics();
    this.#snapshots.disown(snapshot);
    if (this.#kept) this.#replaced.push(this.#kept.snapshot);
    this.#kept = { snapshot, files: tree.files, links: tree.links, versions: versionsOf(tree) };
  }

  release(): void {
    for (const snapshot of this.#replaced.splice(0)) snapshot.dispose();
  }
}
