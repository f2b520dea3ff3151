import { type FileSystemCallbacks, serverFS } from "typescript/fs";
import { FileTree } from "../../inputs/file-tree.ts";
import type { Libraries } from "./libraries.ts";

const EMPTY_TREE = new FileTree(new Map(), new Map(), new Map());

/** Answers the compiler's questions about "the disk" from a tree. Only its own libraries come from the real one. */
export class Host {
  readonly libraries: Libraries;
  #tree = EMPTY_TREE;
  #failure: unknown;

  constructor(libraries: Libraries) {
    this.libraries = libraries;
  }

  /** Returns the tree as the compiler sees it, with the libraries in it. */
  serve({ files, links, folders }: FileTree): FileTree {
    this.#tree = new FileTree(files, links, new Map([...folders, [this.libraries.path, this.libraries]]));
    return this.#tree;
  }

  /** Serves another tree for a while. */
  within<Result>(tree: FileTree, work: () => Result): Result {
    const before = this.#tree;
    this.serve(tree);
    const result = work();
    this.#tree = before;
    return result;
  }

  /** Throws the first error that an answer met. To throw it at the compiler would make it panic. */
  finish(): void {
    const failure = this.#failure;
    this.#tree = EMPTY_TREE;
    this.#failure = undefined;
    if (failure) throw failure;
  }

  #answer<Answer>(ask: (tree: FileTree, path: string) => Answer): (path: string) => Answer {
    return (path) => {
      try {
        return ask(this.#tree, path);
      } catch (error) {
        this.#failure ??= error;
        return ask(EMPTY_TREE, path);
      }
    };
  }

  callbacks(): FileSystemCallbacks {
    return {
      directoryExists: this.#answer((tree, path) => tree.entries(path) !== undefined),
      fileExists: this.#answer((tree, path) => tree.isFile(path)),
      readFile: this.#answer((tree, path) => (this.libraries.nameOf(path) ? serverFS.useOS : tree.read(path))),
      realpath: this.#answer((tree, path) => tree.realPath(path)),
      getAccessibleEntries: this.#answer((tree, path) => {
        const names = [...(tree.entries(path) ?? [])].sort();
        return {
          files: names.filter((name) => tree.isFile(`${path}/${name}`)),
          directories: names.filter((name) => tree.entries(`${path}/${name}`) !== undefined),
          symlinks: names.filter((name) => tree.links.has(`${path}/${name}`)),
        };
      }),
      stat: serverFS.fakeStat,
      writeFile: serverFS.noop,
      removeFile: serverFS.noop,
    };
  }
}
