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
  /** `importer` has the node_modules that holds it. With a `folder` it is a link to first-party files. */
  readonly packages: readonly { readonly name: string; readonly importer: string; readonly folder?: string }[];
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
      // A link into a store leads to a package like any other.
      ...(link && !isInstalled(resolved) && { folder: folderOf(resolved) }),
    })),
  };
}
