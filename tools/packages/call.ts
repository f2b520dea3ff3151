// One run of the program: the locks that it is about, and what it has read that Bazel must watch.
import path from "node:path";
import { Project } from "../locks/model/project.ts";

/** A lock, as Starlark describes it. */
export interface LockPlace {
  readonly label: string;
  readonly name: string;
  /** Its folder on this machine. */
  readonly folder: string;
  /** Its folder in messages, and in the checker's file system. */
  readonly root: string;
  /** How many folders lie between its repository's root and it. */
  readonly depth: number;
}

export interface Lock extends LockPlace {
  readonly project: Project;
}

export const projectOf = ({ folder, root, depth }: LockPlace): Project => new Project(folder, root, depth);

export const shownLock = ({ project, name }: Lock): string => project.shown(name);

export class Call {
  readonly locks: readonly Lock[];
  readonly #projects: Project[];

  constructor({ locks }: { readonly locks: readonly LockPlace[] }) {
    this.locks = locks.map((lock) => ({ ...lock, project: projectOf(lock) }));
    this.#projects = this.locks.map(({ project }) => project);
  }

  /** Has Bazel also watch what is read through another project. */
  watch(project: Project): void {
    if (!this.#projects.includes(project)) this.#projects.push(project);
  }

  watched(): { files: string[]; folders: string[] } {
    const paths = (field: "filesRead" | "foldersListed"): string[] =>
      this.#projects.flatMap((project) =>
        [...project[field]].flatMap((name) =>
          name.startsWith("/") || project.holds(name) ? path.resolve(project.folder, name) : [],
        ),
      );
    return { files: paths("filesRead"), folders: paths("foldersListed") };
  }
}
