// The folder of a lock. All reading goes through here, so that Bazel can be told what to watch.
import fs from "node:fs";
import path from "node:path";

/** A fault of the user's files. Its message is whole: it names the file, the cause and the remedy. */
export class LockError extends Error {}

export class Project {
  readonly filesRead = new Set<string>();
  readonly foldersListed = new Set<string>();
  readonly #folder: string;
  readonly #shownFolder: string;

  /** `shownFolder` stands for `folder` in messages. */
  constructor(folder: string, shownFolder: string) {
    this.#folder = folder;
    this.#shownFolder = shownFolder;
  }

  shown(file: string): string {
    return path.posix.join(this.#shownFolder, file);
  }

  has(file: string): boolean {
    this.filesRead.add(file);
    return isOfKind(path.join(this.#folder, file), "isFile");
  }

  /** The text, with no byte-order mark and with plain line ends, or undefined if there is no such file. */
  read(file: string): string | undefined {
    if (!this.has(file)) return undefined;
    const bytes = fs.readFileSync(path.join(this.#folder, file));
    if (bytes.subarray(0, 4).includes(0)) {
      throw new LockError(`${this.shown(file)} is saved as UTF-16 or UTF-32. Save it as UTF-8.`);
    }
    return new TextDecoder().decode(bytes).replaceAll(/\r\n?/g, "\n");
  }

  /** The names of the folders in a folder. */
  subfolders(folder: string, followsLinks: boolean): string[] {
    this.foldersListed.add(folder);
    const parent = path.join(this.#folder, folder);
    if (!isOfKind(parent, "isDirectory")) return [];
    const isLinkToFolder = (entry: fs.Dirent): boolean =>
      followsLinks && entry.isSymbolicLink() && isOfKind(path.join(parent, entry.name), "isDirectory");
    const entries = fs.readdirSync(parent, { withFileTypes: true });
    return entries.flatMap((entry) => (entry.isDirectory() || isLinkToFolder(entry) ? entry.name : [])).sort();
  }
}

function isOfKind(file: string, kind: "isFile" | "isDirectory"): boolean {
  try {
    return fs.statSync(file)[kind]();
  } catch {
    return false;
  }
}

/** Joins paths into the shortest one from the lock's folder. An absolute part stays absolute, to be refused later. */
export function joinPaths(base: string, relative: string): string {
  const joined = path.posix.join(relative.startsWith("/") ? "" : base, relative).replace(/(?<=.)\/$/, "");
  return joined === "." ? "" : joined;
}
