// All that init learns of a repository before it decides on targets.
import type { Compiler, FileTree } from "../checker/index.ts";
import type { NpmPackages } from "../fix/packages.ts";
import type { Existing } from "./existing.ts";
import type { Installation } from "./installation.ts";
import { Layout } from "./layout.ts";
import { NeedsFinder } from "./needs.ts";
import { findProjects, type Projects } from "./projects.ts";
import type { Repository } from "./repository.ts";
import { readSources, type Sources, treeOf } from "./sources.ts";
import { Tsconfigs } from "./tsconfigs.ts";
import type { Written } from "./written.ts";

export interface Study {
  readonly repository: Repository;
  readonly installation: Installation;
  readonly written: Written;
  readonly existing: Existing;
  readonly packages: NpmPackages;
  readonly tsconfigs: Tsconfigs;
  readonly projects: Projects;
  readonly sources: Sources;
  readonly layout: Layout;
  readonly finder: NeedsFinder;
}

/** `folders` are the npm packages that have been fetched. */
export function study(
  compiler: Compiler,
  { repository, installation, written, existing }: Pick<Study, "repository" | "installation" | "written" | "existing">,
  folders: FileTree["folders"] = new Map(),
): Study {
  const { packages } = installation;
  const tree = treeOf(repository, packages, folders);
  const tsconfigs = new Tsconfigs(compiler, tree);
  const projects = findProjects(compiler, tree, tsconfigs, repository, installation);
  const sources = readSources(compiler, tree, repository, packages, projects);
  const layout = new Layout(repository, installation, existing, sources);
  const finder = new NeedsFinder(repository, installation, packages, sources);
  return { repository, installation, written, existing, packages, tsconfigs, projects, sources, layout, finder };
}
