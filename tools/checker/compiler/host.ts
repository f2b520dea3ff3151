import { type FileSystemCallbacks, serverFS } from "typescript/fs";
import type { FileTree } from "../inputs/file-tree.ts";
import type { Libraries } from "./libraries.ts";

/** Answers the compiler's questions about "the disk" from a tree. Only its own libraries come from the real one. */
export function hostOf(currentTree: () => FileTree, libraries: Libraries): FileSystemCallbacks {
  return {
    directoryExists: (path) => currentTree().entries(path) !== undefined,
    fileExists: (path) => currentTree().isFile(path),
    readFile: (path) => (libraries.nameOf(path) ? serverFS.useOS : currentTree().read(path)),
    realpath: (path) => currentTree().realPath(path),
    getAccessibleEntries(path) {
      const tree = currentTree();
      const names = [...(tree.entries(path) ?? [])].sort();
      return {
        files: names.filter((name) => tree.isFile(`${path}/${name}`)),
        directories: names.filter((name) => tree.entries(`${path}/${name}`) !== undefined),
        symlinks: names.filter((name) => tree.links.has(`${path}/${name}`)),
      };
    },
    stat: serverFS.fakeStat,
    writeFile: serverFS.noop,
    removeFile: serverFS.noop,
  };
}
