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
  /** By path, as each further project that is run on it reads it. */
  readonly again: ReadonlyMap<string, readonly Source[]>;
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
  { all: projects, byFile, again, choose }: Projects,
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

  const read = (pending: readonly (readonly [string, Project])[]): Source[] => {
    const batches = Array.from(
      groupBy(pending, ([, project]) => project),
      ([project, entries]) => {
        const paths = entries.map(([path]) => path);
        const code = paths.filter((path) => project.config.allowsJavaScript || !isJavaScript(path));
        const texts = new Map([...manifests, ...code.map((path) => [path, repository.source(path)] as const)]);
        const surveys = compiler.surveyFiles(new FileTree(texts, new Map(), new Map()), project.config, code);
        compiler.release();
        const queries = [...surveys].flatMap(([importer, { references }]) =>
          references.map((reference) => ({ importer, reference })),
        );
        return { project, paths, surveys, queries };
      },
    );
    const resolved = resolve(batches.map(({ project, queries }) => [project, queries]));
    return batches.flatMap(({ project, paths, surveys }, index) => {
      const byImporter = groupBy(resolved[index]!, ({ importer }) => importer);
      return paths.map((path) => {
        const imports = byImporter.get(path) ?? [];
        return { path, project, isIncluded: project.files.has(path), imports, survey: surveys.get(path) };
      });
    });
  };

  const byPath = new Map<string, Source>();
  const add = (sources: readonly Source[]): readonly Source[] => {
    for (const source of sources) byPath.set(source.path, source);
    return sources;
  };

  // Each pass reads the files that the last one found imported, and that no project includes.
  const follow = (importers: readonly Source[]): void => {
    const wanted = new Map<string, Project[]>();
    for (const [project, own] of groupBy(importers, (source) => source.project)) {
      const files = new Set([...types.get(project)!, ...own.flatMap(({ imports }) => imports)].map(({ file }) => file));
      for (const file of files) if (file && !isJson(file) && !byPath.has(file)) append(wanted, file, project);
    }
    if (wanted.size > 0) follow(add(read(Array.from(wanted, ([path, users]) => [path, choose(path, users)!]))));
  };

  follow(add(read([...byFile].filter(([path]) => !isJson(path)))));
  const readAgain = read(
    [...byPath.keys()].flatMap((path) => again.get(path)?.map((one) => [path, one] as const) ?? []),
  );
  follow(readAgain);
  return { byPath, again: groupBy(readAgain, ({ path }) => path), types };
}
