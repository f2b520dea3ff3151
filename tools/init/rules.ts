// Writes targets as rules: their names, sources, tsconfigs and deps.
import { isInside, parentOf, ROOT, sortedSet } from "../checker/index.ts";
import { groupBy } from "../commands/collections.ts";
import { BuildFile, PUBLIC } from "./build-file.ts";
import { type Contents, globFor } from "./globs.ts";
import type { Group } from "./groups.ts";
import type { Project } from "./projects.ts";
import { closest, nameOf } from "./repository.ts";
import { isForTests } from "./roles.ts";
import { call, type Files, labelOf } from "./starlark.ts";
import type { Study } from "./study.ts";
import type { Target } from "./targets.ts";

/** "node" for tsconfig.node.json, and the folder's name for a tsconfig.json. */
function variantOf(tsconfig: string): string {
  return /^tsconfig[.-](.+)\.json$/.exec(nameOf(tsconfig))?.[1] ?? nameOf(parentOf(tsconfig));
}

const isMostlyInSrc = ({ home, sources }: Group): boolean => sources.some(({ path }) => isInside(path, `${home}/src`));

export class Rules {
  readonly files = new Map<string, BuildFile>();
  readonly labels = new Map<Target, string>();
  readonly #study: Study;
  readonly #hiddenTypes: ReadonlyMap<string, ReadonlySet<string>>;
  readonly #configs = new Map<string, string>();
  readonly #usedProjects: ReadonlyMap<string | undefined, Project>;
  readonly #filesByHome: ReadonlyMap<string, readonly string[]>;

  constructor(study: Study, unordered: readonly Target[], hiddenTypes: ReadonlyMap<string, ReadonlySet<string>>) {
    this.#study = study;
    this.#hiddenTypes = hiddenTypes;
    this.#usedProjects = new Map(unordered.map(({ project }) => [project.tsconfig, project]));
    this.#fileAt(ROOT);
    for (const { path } of study.installation.locks) this.#fileAt(parentOf(path));

    // A package's main code comes first, and gets its name.
    const rank = ({ groups: [group] }: Target): number =>
      2 * ["globals", "library", "tools", "test_globals", "tests"].indexOf(group.role) + Number(!isMostlyInSrc(group));
    const targets = unordered.toSorted((a, b) => rank(a) - rank(b) || b.sources.length - a.sources.length);
    for (const target of targets) this.labels.set(target, labelOf(target.groups[0].home, this.#name(target.groups[0])));

    const homes = new Set([
      ...study.repository.buildFiles.keys(),
      ...targets.flatMap(({ groups }) => groups.map(({ home }) => home)),
    ]);
    this.#filesByHome = groupBy(study.repository.files, (path) => closest(homes, parentOf(path)));
    const usedElsewhere = new Set(
      targets.flatMap(({ deps, groups }) =>
        [...deps].filter((dep) => typeof dep !== "string" && dep.groups[0].home !== groups[0].home),
      ),
    );
    for (const target of targets) this.#addLibrary(target, usedElsewhere.has(target));
  }

  #fileAt(folder: string): BuildFile {
    const isTaken = (label: string): boolean => this.#study.existing.labels.has(label);
    if (!this.files.has(folder)) this.files.set(folder, new BuildFile(folder, isTaken));
    return this.files.get(folder)!;
  }

  #fileFor(user: BuildFile, path: string): string {
    return this.#fileAt(this.#study.layout.homeOf(path)).fileFor(user, path);
  }

  #name({ home, role, project, sources }: Group, suffix = ""): string {
    const { name } = this.#study.repository.manifest(ROOT);
    const ofRoot = typeof name === "string" && name !== "" ? nameOf(name) : "root";
    const base = role === "library" ? (home === ROOT ? ofRoot : nameOf(home)) : role;
    const variant = sources.some(({ isIncluded }) => isIncluded) ? variantOf(project.tsconfig ?? "") : "imported";
    const wishes = [base, `${base}_${[base, nameOf(home), nameOf(ROOT), ""].includes(variant) ? "ts" : variant}`];

    // A rule would hide a file of its name.
    const isFile = (wish: string): boolean => this.#study.repository.read(`${home}/${wish}`) !== undefined;
    return this.#fileAt(home).reserve(
      ...wishes.map((wish) => wish + suffix).filter((wish, index) => index > 0 || !isFile(wish)),
    );
  }

  #contentsOf(home: string, { config }: Project): Contents {
    const { repository, layout } = this.#study;
    const inHome = (path: string): string => path.slice(home.length + 1);
    const { main, module, types } = repository.manifest(home);
    const entries = [main, module, types].flatMap((entry) => /^(?:\.\/)?(\w[^/]*)\//.exec(String(entry))?.[1] ?? []);
    const outputs = [...repository.outputFolders, ...config.outDirs, ...entries.map((name) => `${home}/${name}`)];
    return {
      files: (this.#filesByHome.get(home) ?? []).map(inHome),
      outputs: sortedSet(
        outputs.filter((folder) => isInside(folder, home) && layout.homeOf(`${folder}/`) === home).map(inHome),
      ),

      // At the root, `**` would follow Bazel's own links.
      mayRecurse: (folder) => !(home === ROOT && folder === "") && !layout.holdsHome(`${home}/${folder}`.slice(0, -1)),
    };
  }

  /** The JSON that the sources import comes along, and so does each package.json that decides a module format. */
  #srcsOf({ home, role, project, sources }: Group, packageJson: string | undefined): Files {
    const { repository, needs } = this.#study;
    const file = this.#fileAt(home);
    const manifests = sources.map(({ path }) => `${repository.packageOf(path)}/package.json`);
    const json = sortedSet([...sources.flatMap(({ path }) => needs.get(path)!.json), ...manifests]).filter(
      (path) => path !== packageJson && repository.files.has(path),
    );
    const paths = sources.map(({ path }) => file.pathOf(path));
    const isFew =
      role.endsWith("globals") ||
      (role === "tools" && paths.length <= 2) ||
      sources.every(({ isIncluded }) => !isIncluded && paths.length <= 2);
    const code = isFew
      ? { glob: { include: [], exclude: [] }, listed: paths }
      : globFor(this.#contentsOf(home, project), paths, isForTests(role));
    return { ...code, listed: [...code.listed, ...json.map((path) => this.#fileFor(file, path))] };
  }

  /** How `user` names a tsconfig: as a file, if that is all there is to it and it is at hand. */
  #configFor(user: BuildFile, tsconfig: string): string {
    const { existing, finder, layout, packages, tsconfigs } = this.#study;
    const known = existing.configs.get(tsconfig) ?? this.#configs.get(tsconfig);
    if (known) return user.label(known);

    const { bases, packages: extended } = tsconfigs.get(tsconfig);
    const project = this.#usedProjects.get(tsconfig);
    const npm = [
      ...extended.flatMap((name) => packages.named(name, tsconfig)[0] ?? []),
      ...(project ? finder.ofTypes(project) : []),
    ];
    const file = this.#fileAt(layout.homeOf(tsconfig));
    if (bases.length + npm.length === 0) return file.fileFor(user, tsconfig);

    const name = file.reserve(
      file
        .pathOf(tsconfig)
        .replace(/\.json$/, "")
        .replaceAll(".", "_"),
    );
    this.#configs.set(tsconfig, labelOf(file.folder, name));
    const deps = [...bases.map((base) => this.#configFor(file, base)), ...npm.map((label) => file.label(label))];
    file.add("ts_config", call("ts_config", { name, src: file.pathOf(tsconfig), visibility: PUBLIC, deps }));
    return user.label(this.#configs.get(tsconfig)!);
  }

  /** Hands the files of a cycle's member to the cycle's target. Returns their label. */
  #addPart(group: Group, target: Target, packageJson: string | undefined): string {
    const name = this.#name(group, "_srcs");
    const visibility = [labelOf(target.groups[0].home, "__pkg__")];
    const rule = call("filegroup", { name, srcs: this.#srcsOf(group, packageJson), visibility });
    this.#fileAt(group.home).add(
      "filegroup",
      `# Checked as part of ${this.labels.get(target)}, since they form a cycle.\n${rule}`,
    );
    return labelOf(group.home, name);
  }

  #depsOf({ groups: [main], project, sources, deps }: Target, hiddenTypes: readonly string[]): string[] {
    const { finder, needs, packages } = this.#study;
    const paths = sources.map(({ path }) => path);
    const npm = [
      ...paths.flatMap((path) => needs.get(path)!.npm),
      ...hiddenTypes.flatMap((name) => packages.named(name, paths[0]!)[0] ?? []),
      ...(main.role === "globals" ? [] : finder.automaticTypes(project, paths)),
    ];
    const withConfig = new Set(finder.ofTypes(project));
    return [
      ...Array.from(deps, (dep) => (typeof dep === "string" ? dep : this.labels.get(dep)!)),
      ...npm.filter((dep) => !withConfig.has(dep)),
    ];
  }

  #addLibrary(target: Target, isUsedElsewhere: boolean): void {
    const { repository } = this.#study;
    const [main, ...others] = target.groups;
    const { tsconfig } = target.project;
    const file = this.#fileAt(main.home);
    const packageJson = [`${repository.packageOf(`${main.home}/`)}/package.json`].find((path) =>
      repository.files.has(path),
    );
    const hiddenTypes = sortedSet(target.sources.flatMap(({ path }) => [...(this.#hiddenTypes.get(path) ?? [])]));
    const { glob, listed } = this.#srcsOf(main, packageJson);
    const parts = others.map((group) => file.label(this.#addPart(group, target, packageJson)));
    const isForOthers = isUsedElsewhere || main.role === "library" || main.role.endsWith("globals");
    const attributes = {
      name: file.label(this.labels.get(target)!).slice(1),
      testonly: isForTests(main.role),
      srcs: { glob, listed: [...listed, ...parts, ...hiddenTypes.map((name) => file.loaderOf(name))] },
      package_json: packageJson && this.#fileFor(file, packageJson),
      tsconfig: tsconfig && this.#configFor(file, tsconfig),
      visibility: isForOthers && PUBLIC,
      deps: this.#depsOf(target, hiddenTypes).map((dep) => file.label(dep)),
    };
    file.add("ts_library", call("ts_library", attributes));
  }
}
