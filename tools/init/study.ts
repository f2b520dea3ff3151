// All that init learns of a repository before it decides on targets.
import type { Compiler, FileTree } from "../checker/index.ts";
import { NpmPackages } from "../fix/packages.ts";
import type { Existing } from "./existing.ts";
import type { Installation } from "./installation.ts";
import { Layout } from "./layout.ts";
import { type Needs, NeedsFinder } from "./needs.ts";
import { findProjects, type Projects, Tsconfigs } from "./projects.ts";
import type { Repository } from "./repository.ts";
import { readSources, type Sources, treeOf } from "./sources.ts";

export interface Study {
  readonly repository: Repository;
  readonly installation: Installation;
  readonly existing: Existing;
  readonly packages: NpmPackages;
  readonly tsconfigs: Tsconfigs;
  readonly projects: Projects;
  readonly sources: Sources;
  readonly layout: Layout;
  readonly finder: NeedsFinder;
  /** By source. */
  readonly needs: ReadonlyMap<string, Needs>;
}

/** `folders` are the npm packages that have been fetched. */
export function study(
  compiler: Compiler,
  { repository, installation, existing }: Pick<Study, "repository" | "installation" | "existing">,
  folders: FileTree["folders"] = new Map(),
): Study {
  const packages = new NpmPackages(installation.packages);
  const tree = treeOf(repository, packages, folders);
  const tsconfigs = new Tsconfigs(compiler, tree);
  const projects = findProjects(compiler, tree, tsconfigs, repository, installation);
  const sources = readSources(compiler, tree, repository, packages, projects.ranked);
  const layout = new Layout(repository, installation, existing, sources);
  const finder = new NeedsFinder(repository, installation, packages, sources);
  const needs = new Map(Array.from(sources.byPath, ([path, source]) => [path, finder.of(source)]));
  return { repository, installation, existing, packages, tsconfigs, projects, sources, layout, finder, needs };
}
