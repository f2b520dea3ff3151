// Finds the tsconfigs, and decides which of them each file is checked under.
import {
  append,
  type Compiler,
  type Config,
  type FileTree,
  isInside,
  isTypeScript,
  memoized,
  parentOf,
  ROOT,
  sortedSet,
} from "../checker/index.ts";
import { best } from "../commands/collections.ts";
import { dependenciesOf, type Installation } from "./installation.ts";
import { closest, isSample, nameOf, type Repository } from "./repository.ts";
import { type Run, runsOf } from "./scripts.ts";
import { covers } from "./selection.ts";
import { besides, strictest, unreferring } from "./strictness.ts";
import type { Tsconfigs } from "./tsconfigs.ts";

export interface Project {
  /** Undefined in a repository that has no tsconfig. */
  readonly tsconfig: string | undefined;
  /** The flags that its script adds. */
  readonly args: readonly string[];
  readonly config: Config;
  readonly isRun: boolean;
  /** Whether a script or another tsconfig names it. */
  readonly isNamed: boolean;
  /** All that it includes, though some may be checked under another. */
  readonly files: ReadonlySet<string>;
  readonly include: readonly string[];
  readonly exclude: readonly string[];
  /** The tsconfigs that it refers to, at any depth. */
  readonly references: ReadonlySet<string>;
}

export interface Projects {
  readonly all: readonly Project[];
  /** The project of each file that any includes. */
  readonly byFile: ReadonlyMap<string, Project>;
  /** By file, the further projects that scripts run on it, and that may find more. */
  readonly again: ReadonlyMap<string, readonly Project[]>;
  /** Of several that have a file, the one to check it under. */
  choose(path: string, candidates: readonly Project[]): Project | undefined;
  /** The project of a file that does not exist yet. */
  wouldGoTo(path: string): Project | undefined;
  /** Folders with a tsconfig, and with dependencies that no lock installs. */
  readonly uninstalled: readonly string[];
  /** The folders of tsconfigs among fixtures and templates. */
  readonly samples: readonly string[];
}

const FOR_OTHER_TOOLS = /lint|typedoc|docs|base/;

const isTsconfig = (path: string): boolean => /^tsconfig(?:[.-].+)?\.json$/.test(nameOf(path));
const isMain = (path: string | undefined): boolean => nameOf(path ?? "") === "tsconfig.json";

/** Each comes after those that it refers to, since the compiler gives a referenced project's files to that project. */
function withReferenced(starts: readonly string[], tsconfigs: Tsconfigs): Set<string> {
  const all = new Set<string>();
  const entered = new Set<string>();
  const follow = (path: string): void => {
    if (entered.has(path)) return;
    entered.add(path);
    tsconfigs.get(path).references.forEach(follow);
    all.add(path);
  };
  starts.forEach(follow);
  return all;
}

function choose(path: string, candidates: readonly Project[]): Project | undefined {
  const closeness = ({ config: { folder } }: Project): number => (isInside(path, folder) ? folder.length : 0);
  const standing = ({ isRun, isNamed, tsconfig }: Project): number =>
    Number(isRun) + Number(isNamed || isMain(tsconfig));
  const closestFirst = best(candidates, standing).sort((a, b) => closeness(b) - closeness(a));
  return closestFirst[0]?.isRun ? strictest(closestFirst) : closestFirst[0];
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
  const inWorkspace = (path: string): string => path.slice(closest(workspaces, parentOf(path)).length);
  const isAside = (path: string): boolean => isSample(inWorkspace(path)) || inWorkspace(path).includes("/.");
  const all = [...repository.files].filter(isTsconfig);
  const found = all.filter((path) => !isAside(path));
  const usable = found.filter((path) => !isUninstalled(path));

  const manifests = [...repository.files].filter((path) => nameOf(path) === "package.json");
  const matching = (pattern: string): string[] =>
    repository.files.has(pattern) ? [pattern] : all.filter((path) => covers({ include: [pattern], exclude: [] }, path));
  const scripted = manifests
    .filter((path) => !isAside(path) && !isUninstalled(path))
    .flatMap((path) => runsOf(repository.manifest(parentOf(path)), parentOf(path)))
    .flatMap(({ tsconfig, args }) => matching(tsconfig).map((path) => ({ tsconfig: path, args })))
    .sort((a, b) => Number(isMain(b.tsconfig)) - Number(isMain(a.tsconfig)) || a.args.length - b.args.length);
  const runs = scripted.flatMap(({ tsconfig, args }) =>
    Array.from(withReferenced([tsconfig], tsconfigs), (path) => ({
      tsconfig: path,
      args: path === tsconfig ? args : [],
    })),
  );
  const isRun = new Set(runs.map(({ tsconfig }) => tsconfig));
  const closestOnes = [...withReferenced(usable.filter(isMain), tsconfigs)].filter((path) => !isRun.has(path));
  const referenced = new Set([...isRun, ...closestOnes].flatMap((path) => tsconfigs.get(path).references));
  const variants = usable.filter(
    (path) =>
      !isMain(path) &&
      !isRun.has(path) &&
      !referenced.has(path) &&
      tsconfigs.get(path).listsFiles &&
      !FOR_OTHER_TOOLS.test(nameOf(path)),
  );

  const uninstalled = sortedSet(found.filter(isUninstalled).map((path) => repository.packageOf(path)));
  const ofOthers = sortedSet([...found.filter(isMain), ...manifests.filter(isUninstalled)].map(parentOf));
  const version = typescript && typescript <= 5 ? 5 : undefined;
  const projectOf = ({ tsconfig, args }: Run): Project => {
    const { files, include, exclude, references, listsFiles } = tsconfigs.get(tsconfig);
    const isNamed = isRun.has(tsconfig) || referenced.has(tsconfig);

    // A tsconfig that lists no files includes all below it. Unless it is named, that is not meant for other projects' folders.
    const apart = isNamed || listsFiles ? [] : ofOthers.filter((folder) => isInside(folder, parentOf(tsconfig)));
    return {
      tsconfig,
      args,
      config: compiler.readConfig(tree, tsconfig, args, { version }),
      isRun: isRun.has(tsconfig),
      isNamed,
      files: new Set(files.filter((file) => !apart.some((folder) => isInside(file, folder)))),
      include,
      exclude: [...exclude, ...apart],
      references: withReferenced(references, tsconfigs),
    };
  };
  const projectsOf = (some: readonly Run[]): Project[] =>
    Array.from(new Map(some.map((run) => [JSON.stringify(run), run])).values(), projectOf).filter(
      ({ files }) => files.size > 0,
    );
  const withoutTsconfig = (): Project => ({
    tsconfig: undefined,
    args: [],
    config: compiler.readConfig(tree, undefined, [], { version }),
    isRun: false,
    isNamed: false,
    files: new Set(
      [...repository.files].filter((file) => isTypeScript(file) && !isAside(file) && !isUninstalled(file)),
    ),
    include: [".ts", ".tsx", ".mts", ".cts"].map((extension) => `${ROOT}/**/*${extension}`),
    exclude: ofOthers,
    references: new Set(),
  });

  const others = [...closestOnes, ...variants].map((tsconfig) => ({ tsconfig, args: [] }));
  const projects = runs.length + others.length === 0 ? [withoutTsconfig()] : projectsOf([...runs, ...others]);
  const includers = new Map<string, Project[]>();
  for (const project of projects) for (const path of project.files) append(includers, path, project);
  const byFile = new Map(Array.from(includers, ([path, candidates]) => [path, choose(path, candidates)!]));
  const runOn = (path: string): Project[] => unreferring(includers.get(path)!.filter((project) => project.isRun));
  return {
    all: projects,
    byFile,
    again: new Map(Array.from(byFile, ([path, first]) => [path, besides(first, runOn(path))])),
    choose,
    wouldGoTo: (path) =>
      choose(
        path,
        projects.filter((project) => covers(project, path)),
      ),
    uninstalled: uninstalled.filter((folder) => !uninstalled.some((outer) => isInside(folder, outer))),
    samples: sortedSet(all.filter((path) => isSample(inWorkspace(path))).map(parentOf)),
  };
}
