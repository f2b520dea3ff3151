import { ancestorsOf, parentOf } from "../basics/paths.ts";

/** Files that are opened only if the compiler asks for one: an npm package, or the standard libraries. */
export interface Folder {
  /** Its pack, if it has one. */
  readonly packPath?: string;
  /** Differs whenever the content does. */
  version(): string;
  names(): Iterable<string>;
  has(name: string): boolean;
  read(name: string): string | undefined;
}

type Listings = Map<string, Set<string>>;

const MOST_LINKS_IN_A_PATH = 40;

function list(paths: Iterable<string>, listings: Listings = new Map()): Listings {
  for (const path of paths) {
    let child = path;
    for (const folder of ancestorsOf(path)) {
      const known = listings.get(folder);
      const name = child.slice(child.lastIndexOf("/") + 1);
      listings.set(folder, (known ?? new Set<string>()).add(name));
      if (known) break;
      child = folder;
    }
  }
  return listings;
}

/** The file system that the compiler sees. It is made of declared inputs alone. */
export class FileTree {
  readonly files: ReadonlyMap<string, string>;
  readonly links: ReadonlyMap<string, string>;
  readonly folders: ReadonlyMap<string, Folder>;
  #listings: Listings | undefined;
  readonly #folderListings = new Map<string, Listings>();

  // The compiler asks about tens of thousands of paths, in far fewer directories.
  readonly #realDirectories = new Map([["/", ""]]);
  readonly #foldersAt = new Map<string, string | undefined>([["/", undefined]]);

  constructor(files: FileTree["files"], links: FileTree["links"], folders: FileTree["folders"]) {
    this.files = files;
    this.links = links;
    this.folders = folders;
  }

  withFiles(files: Iterable<readonly [string, string]>): FileTree {
    return new FileTree(new Map([...this.files, ...files]), this.links, this.folders);
  }

  realPath(path: string): string {
    return this.links.size === 0 ? path : this.#follow(path, 0);
  }

  #follow(path: string, followed: number): string {
    const directory = parentOf(path);
    if (!this.#realDirectories.has(directory)) this.#realDirectories.set(directory, this.#follow(directory, followed));
    const real = this.#realDirectories.get(directory) + path.slice(path.lastIndexOf("/"));
    const target = followed < MOST_LINKS_IN_A_PATH ? this.links.get(real) : undefined;
    return target === undefined ? real : this.#follow(target, followed + 1);
  }

  /** The innermost of `folders` that holds a real path. */
  folderOf(path: string): string | undefined {
    const directory = parentOf(path);
    if (!this.#foldersAt.has(directory)) {
      this.#foldersAt.set(directory, this.folders.has(directory) ? directory : this.folderOf(directory));
    }
    return this.#foldersAt.get(directory);
  }

  isFile(path: string): boolean {
    const real = this.realPath(path);
    if (this.files.has(real)) return true;
    const folder = this.folderOf(real);
    return folder !== undefined && this.folders.get(folder)!.has(real.slice(folder.length + 1));
  }

  read(path: string): string | undefined {
    const real = this.realPath(path);
    const folder = this.folderOf(real);
    return this.files.get(real) ?? (folder && this.folders.get(folder)!.read(real.slice(folder.length + 1)));
  }

  /** The names in a directory, or undefined if there is none. */
  entries(path: string): ReadonlySet<string> | undefined {
    const real = this.realPath(path);
    this.#listings ??= list([...this.files.keys(), ...this.links.keys(), ...this.folders.keys()]);
    const outer = this.#listings.get(real);
    const folder = this.folders.has(real) ? real : this.folderOf(real);
    if (folder === undefined) return outer;

    if (!this.#folderListings.has(folder)) {
      const paths = Array.from(this.folders.get(folder)!.names(), (name) => `${folder}/${name}`);
      this.#folderListings.set(folder, list(paths, new Map([[folder, new Set()]])));
    }
    const inner = this.#folderListings.get(folder)!.get(real);
    return outer && inner ? new Set([...outer, ...inner]) : (outer ?? inner);
  }

  /** The text of the package.json that decides a file's module format. */
  manifestOf(path: string): string | undefined {
    const folder = parentOf(path);
    return this.read(`${folder}/package.json`) ?? (folder === "/" ? undefined : this.manifestOf(folder));
  }
}
