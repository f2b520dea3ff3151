// Decides which folders are Bazel packages.
import { isInside, parentOf, ROOT } from "../checker/index.ts";
import type { Existing } from "./existing.ts";
import type { Installation } from "./installation.ts";
import { closest, isPackageName, type Repository } from "./repository.ts";
import type { Sources } from "./sources.ts";

export class Layout {
  /** Each gets a BUILD file if there is something to put in it. */
  readonly #homes: Set<string>;
  readonly #workspaces: ReadonlySet<string>;

  constructor(repository: Repository, { workspaces, locks }: Installation, existing: Existing, sources: Sources) {
    this.#workspaces = workspaces;

    // Outside the workspaces, the folder of a tsconfig is the nearest thing to a package.
    const roots = new Set([ROOT, ...locks.map(({ path }) => parentOf(path))]);
    const projects = [...sources.byPath.values()].flatMap(({ path, project: { config } }) =>
      isInside(path, config.folder) && roots.has(closest(workspaces, config.folder)) ? config.folder : [],
    );
    const wanted = [...workspaces, ...projects].filter(
      (folder) => isInside(folder, ROOT) && isPackageName(folder) && !existing.usedFolders.has(folder),
    );
    this.#homes = new Set([ROOT, ...repository.buildFiles.keys(), ...wanted]);
  }

  /** The folder whose BUILD file names a file. */
  homeOf(file: string): string {
    return closest(this.#homes, parentOf(file));
  }

  /** From the folder of the file's workspace. */
  pathInPackage(file: string): string {
    return file.slice(closest(this.#workspaces, parentOf(file)).length + 1);
  }
}
