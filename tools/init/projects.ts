// Finds the tsconfigs, and decides which of them each file is checked under.
import { posix } from "node:path";
import {
  ancestorsOf,
  type Compiler,
  type Config,
  type FileTree,
  isInside,
  isJson,
  isRelative,
  isTypeScript,
  packageNameOf,
  parentOf,
  ROOT,
  sortedSet,
} from "../checker/index.ts";
import { dependenciesOf, type Installation } from "./installation.ts";
import { isSample, nameOf, type Repository } from "./repository.ts";

export interface Project {
  /** Undefined in a repository that has no tsconfig. */
  readonly tsconfig: string | undefined;
  readonly config: Config;
  /** All that it includes, though some may be checked under another. */
  readonly files: ReadonlySet<string>;
}

export interface Tsconfig {
  readonly files: readonly string[];
  readonly references: readonly string[];
  /** The files of the repository that it extends by a path. */
  readonly bases: readonly string[];
  /** Those that it extends by the name of a workspace. */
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
    const { files, references, written } = this.#compiler.surveyProject(this.#tree, path);
    const existing = (...candidates: string[]): string[] =>
      candidates.filter((file) => this.#tree.files.has(file)).slice(0, 1);
    const extended = [written.extends].flat().filter((name) => typeof name === "string");
    const specifiers = extended.map((name) => name.replace(/^.*\bnode_modules\//, ""));
    return {
      files: files.filter((file) => this.#tree.files.has(file)),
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

export interface Projects {
  /** The first that includes a file is the one that it is checked under. */
  readonly ranked: readonly Project[];
  /** Folders with a tsconfig, and with dependencies that no lock installs. */
  readonly uninstalled: readonly string[];
}

const isTsconfig = (path: string): boolean => /^tsconfig(?:[.-].+)?\.json$/.test(nameOf(path));
const isMain = (path: string): boolean => nameOf(path) === "tsconfig.json";

/** The tsconfigs at the root that a script of its package.json gives to the compiler. */
function scriptedTsconfigs(repository: Repository): string[] {
  const commands = Object.values(repository.manifest(ROOT).scripts ?? {}).flatMap((script) =>
    /\bcd\s/.test(String(script)) ? [] : String(script).split(/&&|\|\||;/),
  );
  return commands.flatMap((command) => {
    const args = /^\s*(?:\w+=\S+\s+|(?:npx|yarn|pnpm|bunx?|exec|run|cross-env)\s+)*(?:vue-tsc|tsc|tsgo)(\s.*|)$/.exec(
      command,
    )?.[1];
    if (args === undefined) return [];
    const named = /\s(?:-p|--project|-b|--build)\s+([^-\s]\S*)/.exec(args)?.[1] ?? ".";
    const path = posix.resolve(ROOT, named);
    return isJson(path) ? path : `${path}/tsconfig.json`;
  });
}

export function findProjects(
  compiler: Compiler,
  tree: FileTree,
  tsconfigs: Tsconfigs,
  repository: Repository,
  { workspaces, typescript }: Installation,
): Projects {
  const isUninstalled = (path: string): boolean => {
    const folder = repository.packageOf(path);
    return !workspaces.has(folder) && dependenciesOf(repository, folder).length > 0;
  };
  const found = [...repository.files].filter(
    (path) => isTsconfig(path) && (workspaces.has(parentOf(path)) || !(isSample(path) || path.includes("/."))),
  );
  const usable = found.filter((path) => !isUninstalled(path));

  // A project that another refers to comes before it, since the compiler gives such a project's files to that project.
  const referenced = new Set<string>();
  const entered = new Set<string>();
  const follow = (path: string): void => {
    if (entered.has(path)) return;
    entered.add(path);
    for (const reference of tsconfigs.get(path).references) {
      follow(reference);
      referenced.add(reference);
    }
  };
  usable.filter(isMain).forEach(follow);

  const scripted = scriptedTsconfigs(repository).filter((path) => repository.files.has(path) && !isUninstalled(path));
  const isMeantForFiles = (path: string): boolean =>
    tsconfigs.get(path).listsFiles ||
    !usable.some((other) => [...tsconfigs.get(other).bases, ...tsconfigs.get(other).linkedBases].includes(path));
  const deepestFirst = (paths: Iterable<string>): string[] =>
    [...paths].sort((a, b) => b.split("/").length - a.split("/").length);
  const root = `${ROOT}/tsconfig.json`;

  // A tsconfig at the root that packages only extend includes everything, by default and for no one.
  const isBaseOnly = (path: string): boolean =>
    !isMeantForFiles(path) &&
    !scripted.includes(path) &&
    workspaces.size > 1 &&
    (path === root || !workspaces.has(parentOf(path)));
  const ranked = new Set([
    ...deepestFirst(referenced),
    ...scripted.filter((path) => path === root),
    ...deepestFirst(usable.filter((path) => isMain(path) && !isBaseOnly(path))),
    ...scripted,
    ...deepestFirst(
      usable.filter(
        (path) =>
          !isMain(path) && tsconfigs.get(path).listsFiles && !/eslint|lint|typedoc|docs|base/.test(nameOf(path)),
      ),
    ),
  ]);

  const projectOf = (tsconfig: string | undefined, files: readonly string[]): Project => ({
    tsconfig,
    config: compiler.readConfig(tree, tsconfig, [], { version: typescript && typescript <= 5 ? 5 : undefined }),
    files: new Set(files),
  });
  const uninstalled = sortedSet(found.filter(isUninstalled).map((path) => repository.packageOf(path)));
  const projects = [...ranked].flatMap((path) =>
    tsconfigs.get(path).files.length > 0 ? projectOf(path, tsconfigs.get(path).files) : [],
  );
  const loose = [...repository.files].filter(
    (file) => isTypeScript(file) && !isSample(file) && !file.includes("/.") && !isUninstalled(file),
  );
  return {
    ranked: usable.length === 0 ? [projectOf(undefined, loose)] : projects,
    uninstalled: uninstalled.filter((folder) => !uninstalled.some((outer) => isInside(folder, outer))),
  };
}
