// What first-party code can import by a lock. The fixer and init choose deps from it.
import { posix } from "node:path";
import { holderOf, installedName, isImportable, isInstalled, type Tree } from "./model/tree.ts";

/** Folders start at the workspace root. */
export interface LockIndex {
  readonly hub: string;
  /** The folder of the lock. */
  readonly root: string;
  /** The folders whose dependencies it installs. */
  readonly workspaces: readonly string[];
  readonly packages: readonly {
    readonly name: string;
    /** It has the node_modules that holds the package. */
    readonly importer: string;
    /** For a link to first-party files, where they are. */
    readonly folder?: string;
    /** For a link into a store, which leads to a package like any other, where that is. */
    readonly stored?: string;
  }[];
}

export function indexOf(tree: Tree, hub: string, root: string): LockIndex {
  const folderOf = (location: string): string => posix.join(root, location).replace(/^\.$|\/$/, "");
  const importable = [...tree].filter(([location]) => isImportable(location));
  return {
    hub,
    root,
    workspaces: [...new Set(["", ...tree.keys()])].filter((location) => !isInstalled(location)).map(folderOf),
    packages: importable.map(([location, { link, resolved = "" }]) => ({
      name: installedName(location),
      importer: folderOf(holderOf(location)),
      ...(link && { [isInstalled(resolved) ? "stored" : "folder"]: folderOf(resolved) }),
    })),
  };
}
