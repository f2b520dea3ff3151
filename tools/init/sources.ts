// Reads what each file imports and declares, and follows the imports as the compiler does.
import {
  append,
  type Compiler,
  declarationPath,
  type FileSurvey,
  FileTree,
  isInside,
  isJavaScript,
  isJson,
  isRelative,
  packageNameOf,
  type Query,
  ROOT,
} from "../checker/index.ts";
import { groupBy } from "../commands/collections.ts";
import type { NpmPackages } from "../fix/packages.ts";
import type { Project, Projects } from "./projects.ts";
import { nameOf, type Repository } from "./repository.ts";

export interface Import extends Query {
  /** The file of the repository that it leads to. */
  readonly file?: string | undefined;
  /** The folder of the repository that its package name is linked to. */
  readonly linked?: string | undefined;
}

export interface Source {
  readonly path: string;
  readonly project: Project;
  /** Whether the project includes it. If not, it is only imported. */
  readonly isIncluded: boolean;
  readonly imports: readonly Import[];
  /** Undefined for JavaScript that the project does not read. */
  readonly survey: FileSurvey | undefined;
}

export interface Sources {
  readonly byPath: ReadonlyMap<string, Source>;
  /** Where each project's `types` lead. */
  readonly types: ReadonlyMap<Project, readonly Import[]>;
}

/** Of JSON, only configuration is read. A tsconfig may extend a file of any name, but no file of this size. */
const MOST_CONFIG_CHARACTERS = 100_000;

/** The repository with its links. Resolving needs the text of no source. */
export function treeOf(repository: Repository, packages: NpmPackages, folders: FileTree["folders"]): FileTree {
  const textOf = (path: string): string => {
    const text = isJson(path) ? repository.source(path) : "";
    return text.length <= MOST_CONFIG_CHARACTERS || /package\.json|tsconfig/.test(nameOf(path)) ? text : "{}";
  };
  return new FileTree(new Map(Array.from(repository.files, (path) => [path, textOf(path)])), packages.links(), folders);
}

/** Adds the declarations that each project would write, as links to their sources. */
function withOutputs(tree: FileTree, projects: readonly Project[]): FileTree {
  const links = new Map(tree.links);
  for (const { config, files } of projects) {
    const roots = config.rootDir ? [config.rootDir] : [`${config.folder}/src`, config.folder];
    for (const file of files) {
      const root = roots.find((folder) => isInside(file, folder));
      for (const output of root ? config.outDirs.map((out) => declarationPath(out + file.slice(root.length))) : []) {
        if (!tree.files.has(output) && !links.has(output) && isInside(output, ROOT)) links.set(output, file);
      }
    }
  }
  return new FileTree(tree.files, links, tree.folders);
}

export function readSources(
  compiler: Compiler,
  bare: FileTree,
  repository: Repository,
  packages: NpmPackages,
  { all: projects, byFile, choose }: Projects,
): Sources {
  const tree = withOutputs(bare, projects);
  const manifests = [...tree.files].filter(([path]) => nameOf(path) === "package.json");
  const resolve = (groups: readonly (readonly [Project, readonly Query[]])[]): Import[][] => {
    const found = compiler.resolve(
      tree,
      groups.map(([{ config }, queries]) => [config.resolution, queries]),
    );
    compiler.release();
    return groups.map(([, queries], group) =>
      queries.map((query, index) => {
        const { text } = query.reference;
        const [installed] = isRelative(text) ? [] : packages.closest(packageNameOf(text), query.importer);
        const file = found[group]![index];
        return { ...query, file: file && tree.files.has(file) ? file : undefined, linked: installed?.folder };
      }),
    );
  };

  const typesQueries = ({ config }: Project): Query[] =>
    (config.types ?? [])
      .filter((text) => text !== "*")
      .map((text) => ({ importer: `${config.folder}/types.ts`, reference: { kind: "types", mode: "default", text } }));
  const resolvedTypes = resolve(projects.map((project) => [project, typesQueries(project)]));
  const types = new Map(projects.map((project, index) => [project, resolvedTypes[index]!]));

  const byPath = new Map<string, Source>();
  const wanted = new Map<string, Project[]>();
  const want = (path: string | undefined, project: Project): void => {
    if (path !== undefined && !isJson(path) && !byPath.has(path)) append(wanted, path, project);
  };
  for (const [path, project] of byFile) want(path, project);
  for (const project of new Set(byFile.values()))
    for (const { file } of types.get(project)!) if (!byFile.has(file ?? "")) want(file, project);

  // Each pass reads the files that the last one found imported, and that no project includes.
  while (wanted.size > 0) {
    const pending = Array.from(wanted, ([path, users]) => ({ path, project: choose(path, [...new Set(users)])! }));
    wanted.clear();
    const batches = Array.from(
      groupBy(pending, ({ project }) => project),
      ([project, entries]) => {
        const paths = entries.map(({ path }) => path);
        const read = paths.filter((path) => project.config.allowsJavaScript || !isJavaScript(path));
        const texts = new Map([...manifests, ...read.map((path) => [path, repository.source(path)] as const)]);
        const surveys = compiler.surveyFiles(new FileTree(texts, new Map(), new Map()), project.config, read);
        compiler.release();
        const queries = [...surveys].flatMap(([importer, { references }]) =>
          references.map((reference) => ({ importer, reference })),
        );
        return { project, paths, surveys, queries };
      },
    );
    const resolved = resolve(batches.map(({ project, queries }) => [project, queries]));
    batches.forEach(({ project, paths, surveys }, index) => {
      const byImporter = groupBy(resolved[index]!, ({ importer }) => importer);
      for (const path of paths) {
        const imports = byImporter.get(path) ?? [];
        byPath.set(path, { path, project, isIncluded: project.files.has(path), imports, survey: surveys.get(path) });
      }
    });
    for (const { path, project } of pending) for (const { file } of byPath.get(path)!.imports) want(file, project);
  }
  return { byPath, types };
}
