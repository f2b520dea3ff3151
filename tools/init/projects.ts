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
  memoized,
  packageNameOf,
  parentOf,
  ROOT,
  sortedSet,
} from "../checker/index.ts";
import { dependenciesOf, type Installation } from "./installation.ts";
import { closest, isSample, nameOf, type Repository } from "./repository.ts";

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
  /** The tsconfigs that would take in what lies behind Bazel's links in the root. */
  readonly exposed: readonly string[];
  /** The files that a user would expect to be checked, whether or not a tsconfig includes them. */
  readonly typeScript: readonly string[];
}

const FOR_OTHER_TOOLS = /lint|typedoc|docs|base/;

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

const deepestFirst = (paths: Iterable<string>): string[] =>
  [...paths].sort((a, b) => b.split("/").length - a.split("/").length);

/** Each comes after those that it refers to, since the compiler gives a referenced project's files to that project. */
function referencedBy(starts: readonly string[], tsconfigs: Tsconfigs): Set<string> {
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
  starts.forEach(follow);
  return referenced;
}

export function findProjects(
  compiler: Compiler,
  tree: FileTree,
  tsconfigs: Tsconfigs,
  repository: Repository,
  { workspaces, typescript }: Installation,
): Projects {
  const lacksPackages = memoized(
    (folder: string) => !workspaces.has(folder) && dependenciesOf(repository, folder).length > 0,
  );
  const isUninstalled = (path: string): boolean => lacksPackages(repository.packageOf(path));
  const isAside = (path: string): boolean => {
    const inWorkspace = path.slice(closest(workspaces, parentOf(path)).length);
    return isSample(inWorkspace) || inWorkspace.includes("/.");
  };
  const found = [...repository.files].filter((path) => isTsconfig(path) && !isAside(path));
  const usable = found.filter((path) => !isUninstalled(path));
  const referenced = referencedBy(usable.filter(isMain), tsconfigs);
  const scripted = scriptedTsconfigs(repository).filter((path) => repository.files.has(path) && !isUninstalled(path));
  const isVariant = (path: string): boolean =>
    !isMain(path) && tsconfigs.get(path).listsFiles && !FOR_OTHER_TOOLS.test(nameOf(path));
  const ranked = new Set([
    ...deepestFirst(referenced),
    ...scripted.filter((path) => path === `${ROOT}/tsconfig.json`),
    ...deepestFirst(usable.filter(isMain)),
    ...scripted,
    ...deepestFirst(usable.filter(isVariant)),
  ]);

  // A tsconfig that lists no files includes all below it. Unless it is run, that is not meant for the folders of other projects.
  const projectFolders = new Set(found.filter(isMain).map(parentOf));
  const filesOf = (path: string): readonly string[] => {
    const { files, listsFiles } = tsconfigs.get(path);
    if (listsFiles || scripted.includes(path) || referenced.has(path) || !isMain(path)) return files;
    const isOwn = (file: string): boolean => closest(projectFolders, parentOf(file)) === parentOf(path);
    return files.filter((file) => isOwn(file) && !isUninstalled(file));
  };
  const projectOf = (tsconfig: string | undefined, files: readonly string[]): Project => ({
    tsconfig,
    config: compiler.readConfig(tree, tsconfig, [], { version: typescript && typescript <= 5 ? 5 : undefined }),
    files: new Set(files),
  });
  const typeScript = [...repository.files].filter(
    (file) => isTypeScript(file) && !isAside(file) && !isUninstalled(file),
  );
  const projects = Array.from(ranked, (path) => [path, filesOf(path)] as const).filter(([, files]) => files.length > 0);
  const output = `${ROOT}/bazel-out/any/file.ts`;
  const isExposed = (path: string): boolean =>
    parentOf(path) === ROOT && compiler.surveyProject(tree.withFiles([[output, ""]]), path).files.includes(output);
  const uninstalled = sortedSet(found.filter(isUninstalled).map((path) => repository.packageOf(path)));
  return {
    ranked:
      ranked.size === 0 ? [projectOf(undefined, typeScript)] : projects.map(([path, files]) => projectOf(path, files)),
    uninstalled: uninstalled.filter((folder) => !uninstalled.some((outer) => isInside(folder, outer))),
    exposed: projects.map(([path]) => path).filter(isExposed),
    typeScript,
  };
}
