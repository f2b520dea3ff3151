// The folder of a lock. All reading goes through here, so that Bazel can be told what to watch.
import fs from "node:fs";
import path from "node:path";

/** A fault of the user's files. Its message is whole: it names the file, the cause and the remedy. */
export class LockError extends Error {}

export class Project {
  readonly filesRead = new Set<string>();
  readonly foldersListed = new Set<string>();
  readonly folder: string;
  readonly #depth: number;
  readonly #shownFolder: string;

  /** `shownFolder` stands for `folder` in messages. `depth` counts the folders from its repository's root to it. */
  constructor(folder: string, shownFolder: string, depth = shownFolder.split("/").filter(Boolean).length) {
    this.folder = folder;
    this.#shownFolder = shownFolder;
    this.#depth = depth;
  }

  shown(file: string): string {
    return file.startsWith("/") ? file : path.posix.join(this.#shownFolder, file);
  }

  /** Whether a path stays inside the repository. */
  holds(file: string): boolean {
    const steps = path.posix.normalize(file).split("/");
    return !file.startsWith("/") && steps.filter((step) => step === "..").length <= this.#depth;
  }

  has(file: string): boolean {
    this.filesRead.add(file);
    return isOfKind(path.resolve(this.folder, file), "isFile");
  }

  bytes(file: string): Buffer | undefined {
    return this.has(file) ? fs.readFileSync(path.resolve(this.folder, file)) : undefined;
  }

  /** The text, with no byte-order mark and with plain line ends, or undefined if there is no such file. */
  read(file: string): string | undefined {
    const bytes = this.bytes(file);
    if (!bytes) return undefined;
    if (bytes.subarray(0, 4).includes(0)) {
      throw new LockError(`${this.shown(file)} is saved as UTF-16 or UTF-32. Save it as UTF-8.`);
    }
    // Beside other line ends, a lone CR is part of its line, as it may be in a patch.
    return new TextDecoder().decode(bytes).replaceAll(bytes.includes("\n") ? "\r\n" : "\r", "\n");
  }

  /** The names of the files in a folder. */
  files(folder: string): string[] {
    return this.#list(folder, (entry, at) => entry.isFile() || (entry.isSymbolicLink() && isOfKind(at, "isFile")));
  }

  /** The names of the folders in a folder. */
  subfolders(folder: string, followsLinks: boolean): string[] {
    return this.#list(
      folder,
      (entry, at) => entry.isDirectory() || (followsLinks && entry.isSymbolicLink() && isOfKind(at, "isDirectory")),
    );
  }

  #list(folder: string, isWanted: (entry: fs.Dirent, path: string) => boolean): string[] {
    this.foldersListed.add(folder);
    const parent = path.join(this.folder, folder);
    if (!isOfKind(parent, "isDirectory")) return [];
    const entries = fs.readdirSync(parent, { withFileTypes: true });
    return entries.flatMap((entry) => (isWanted(entry, path.join(parent, entry.name)) ? entry.name : [])).sort();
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
