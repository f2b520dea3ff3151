// What each tsconfig says of files and of other tsconfigs.
import { posix } from "node:path";
import {
  ancestorsOf,
  type Compiler,
  type FileTree,
  isJson,
  isRelative,
  packageNameOf,
  parentOf,
} from "../checker/index.ts";

export interface Tsconfig {
  readonly files: readonly string[];
  readonly include: readonly string[];
  readonly exclude: readonly string[];
  readonly references: readonly string[];
  /** The extensions that its `contentMappers` add. */
  readonly mapped: readonly string[];
  /** The files of the repository that it extends by a path. */
  readonly bases: readonly string[];
  /** The files that it extends by the name of a workspace. */
  readonly linkedBases: readonly string[];
  /** The packages that it extends by name. */
  readonly packages: readonly string[];
  /** Whether it says which files it is for. */
  readonly listsFiles: boolean;
}

export class Tsconfigs {
  readonly #compiler: Compiler;
  readonly #tree: FileTree;
  readonly #known = new Map<string, Tsconfig>();

  constructor(compiler: Compiler, tree: FileTree) {
    this.#compiler = compiler;
    this.#tree = tree;
  }

  get(path: string): Tsconfig {
    if (!this.#known.has(path)) this.#known.set(path, this.#read(path));
    return this.#known.get(path)!;
  }

  #read(path: string): Tsconfig {
    const { files, include, exclude, references, written } = this.#compiler.surveyProject(this.#tree, path);
    const existing = (...candidates: string[]): string[] =>
      candidates.filter((file) => this.#tree.files.has(file)).slice(0, 1);
    const extended = [written.extends].flat().filter((name) => typeof name === "string");
    const specifiers = extended.map((name) => name.replace(/^.*\bnode_modules\//, ""));
    return {
      files: files.filter((file) => this.#tree.files.has(file)),
      include,
      exclude,
      mapped: [written.contentMappers]
        .flat()
        .flatMap((mapper) => (mapper as { extensions?: string[] } | undefined)?.extensions ?? []),
      references: references.flatMap((place) => existing(isJson(place) ? place : `${place}/tsconfig.json`)),
      bases: specifiers
        .filter(isRelative)
        .map((name) => posix.resolve(parentOf(path), name))
        .flatMap((base) => existing(base, `${base}.json`)),
      linkedBases: specifiers
        .filter((name) => !isRelative(name))
        .flatMap((name) => {
          const places = Array.from(ancestorsOf(path), (folder) =>
            this.#tree.realPath(`${folder}/node_modules/${name}`),
          );
          return existing(...places.flatMap((place) => [place, `${place}.json`, `${place}/tsconfig.json`]));
        }),
      packages: specifiers.filter((name) => !isRelative(name)).map(packageNameOf),
      listsFiles: "include" in written || "files" in written,
    };
  }
}
