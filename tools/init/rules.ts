// Writes targets as rules: their names, sources, tsconfigs and deps.
import { isInside, memoized, parentOf, ROOT, sortedSet } from "../checker/index.ts";
import { BuildFile, PUBLIC } from "./build-file.ts";
import { namedByHand } from "./fates.ts";
import type { Group } from "./groups.ts";
import { noteOf } from "./hidden-needs.ts";
import type { Loadable } from "./loaded-elsewhere.ts";
import { keptPatterns, match } from "./matching.ts";
import { linksFrom } from "./needs.ts";
import type { Hidden } from "./plan.ts";
import type { Project } from "./projects.ts";
import { nameOf } from "./repository.ts";
import { isForTests } from "./roles.ts";
import { excludes } from "./selection.ts";
import { Srcs } from "./srcs.ts";
import { stringIn } from "./starlark/read.ts";
import { type Files, labelOf } from "./starlark/write.ts";
import type { Study } from "./study.ts";
import { isRecheck, type Target } from "./targets.ts";
import { formerNames, MARK, tsconfigOf, type WrittenRule } from "./written.ts";

/** "node" for tsconfig.node.json, and the folder's name for a tsconfig.json. */
function variantOf(tsconfig: string): string {
  return /^tsconfig[.-](.+)\.json$/.exec(nameOf(tsconfig))?.[1] ?? nameOf(parentOf(tsconfig));
}

const isMostlyInSrc = ({ home, sources }: Group): boolean => sources.some(({ path }) => isInside(path, `${home}/src`));

export class Rules {
  readonly files = new Map<string, BuildFile>();
  readonly labels = new Map<Target, string>();
  /** The sources that the user's own exclusions keep out. */
  readonly excluded: string[] = [];
  readonly #study: Study;
  readonly #hidden: Hidden;
  readonly #srcs: Srcs;
  readonly #written: ReadonlyMap<Group, WrittenRule>;
  readonly #isOutdated: (rule: WrittenRule) => boolean;
  readonly #configs = new Map<string, string>();
  readonly #usedProjects: ReadonlyMap<string | undefined, Project>;

  constructor(study: Study, unordered: readonly Target[], hidden: Hidden) {
    this.#study = study;
    this.#hidden = hidden;
    this.#usedProjects = new Map(unordered.map(({ project }) => [project.tsconfig, project]));
    this.#fileAt(ROOT);
    for (const { path } of study.installation.locks) this.#fileAt(parentOf(path));

    // A package's main code comes first, and gets its name.
    const rank = ({ groups: [group] }: Target): number =>
      2 * ["globals", "library", "tools", "test_globals", "tests"].indexOf(group.role) + Number(!isMostlyInSrc(group));
    const targets = [
      ...unordered
        .filter((one) => !isRecheck(one))
        .sort((a, b) => rank(a) - rank(b) || b.sources.length - a.sources.length),
      ...unordered.filter(isRecheck),
    ];
    const [mains, parts] = [targets.map(({ groups }) => groups[0]), targets.flatMap(({ groups }) => groups.slice(1))];
    const blankFile = memoized((folder: string) => new BuildFile(folder, () => false));
    const withNames = (groups: readonly Group[], suffix: string): Map<Group, string> =>
      new Map(groups.map((group) => [group, blankFile(group.home).reserve(...this.#wishes(group, suffix))]));
    this.#written = new Map([
      ...match(study.written, "ts_library", withNames(mains, "")),
      ...match(study.written, "filegroup", withNames(parts, "_srcs")),
    ]);
    this.#srcs = new Srcs(study, [...mains, ...parts]);
    const [former, named] = [formerNames(study.repository), namedByHand(study.written)];
    this.#isOutdated = ({ name, folder, label }) =>
      former.includes(name) && name !== nameOf(folder) && !named.has(label);
    for (const target of targets) this.labels.set(target, labelOf(target.groups[0].home, this.#name(target.groups[0])));

    const usedElsewhere = new Set(
      targets.flatMap(({ deps, groups }) =>
        [...deps].filter((dep) => typeof dep !== "string" && dep.groups[0].home !== groups[0].home),
      ),
    );
    for (const target of targets) this.#addLibrary(target, usedElsewhere.has(target));
  }

  #fileAt(folder: string): BuildFile {
    const { existing, written } = this.#study;
    const isTaken = (label: string): boolean =>
      existing.labels.has(label) || written.get(folder)?.rules.some((rule) => rule.label === label) === true;
    if (!this.files.has(folder)) this.files.set(folder, new BuildFile(folder, isTaken));
    return this.files.get(folder)!;
  }

  #fileFor(user: BuildFile, path: string): string {
    return this.#fileAt(this.#study.layout.homeOf(path)).fileFor(user, path);
  }

  #name(group: Group, suffix = ""): string {
    const written = this.#written.get(group);
    if (written && !this.#isOutdated(written)) return written.name;
    return this.#fileAt(group.home).reserve(...this.#wishes(group, suffix));
  }

  #wishes({ home, role, project, sources }: Group, suffix: string): string[] {
    const { name } = this.#study.repository.manifest(ROOT);
    const ofRoot = typeof name === "string" && name !== "" ? nameOf(name) : "root";
    const base = role === "library" ? (home === ROOT ? ofRoot : nameOf(home)) : role;
    const variant =
      sources[0] && !sources.some(({ isIncluded }) => isIncluded) ? "imported" : variantOf(project.tsconfig ?? "");
    const wishes = [base, `${base}_${[base, nameOf(home), nameOf(ROOT), ""].includes(variant) ? "ts" : variant}`];
    if (role === "recheck") wishes.shift();

    // A rule would hide a file of its name.
    const isFile = (wish: string): boolean => this.#study.repository.read(`${home}/${wish}`) !== undefined;
    return wishes.map((wish) => wish + suffix).filter((wish, index) => index === wishes.length - 1 || !isFile(wish));
  }

  /** The JSON that the sources import comes along, and so does each package.json that decides a module format. */
  #srcsOf(group: Group, packageJson: string | undefined): Files {
    const { finder, repository } = this.#study;
    const { home, sources } = group;
    const file = this.#fileAt(home);
    const manifests = sources.map(({ path }) => `${repository.packageOf(path)}/package.json`);
    const json = sortedSet([...sources.flatMap((source) => finder.of(source).json), ...manifests]).filter(
      (path) => path !== packageJson && repository.files.has(path),
    );
    const written = this.#written.get(group);
    const kept = written && keptPatterns(this.#study, written, group);
    const unwanted = kept?.exclude.map(({ value }) => value) ?? [];
    const isUnwanted = (path: string): boolean => unwanted.some((one) => excludes(one, file.pathOf(path)));
    if (group.role !== "recheck") this.excluded.push(...sources.map(({ path }) => path).filter(isUnwanted));
    const { glob, listed } = this.#srcs.of(group, unwanted);
    const paths = [...listed.map((path) => `${home}/${path}`), ...json];
    return { glob, kept, listed: paths.map((path) => this.#fileFor(file, path)) };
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
    const isOfIt = ({ isManaged, call }: WrittenRule): boolean =>
      isManaged && call.callee === "ts_config" && stringIn(call, "src") === file.fileFor(file, tsconfig);
    const written = this.#study.written.get(file.folder)?.rules.find(isOfIt);
    if (bases.length + npm.length === 0 && !written) return file.fileFor(user, tsconfig);

    const name =
      written?.name ??
      file.reserve(
        file
          .pathOf(tsconfig)
          .replace(/\.json$/, "")
          .replaceAll(".", "_"),
      );
    this.#configs.set(tsconfig, labelOf(file.folder, name));
    const deps = [...bases.map((base) => this.#configFor(file, base)), ...npm.map((label) => file.label(label))];
    const attributes = { name, src: file.fileFor(file, tsconfig), visibility: PUBLIC, deps };
    file.add({ kind: "ts_config", attributes, notes: [MARK], written });
    return user.label(this.#configs.get(tsconfig)!);
  }

  /** Hands the files of a cycle's member to the cycle's target. Returns their label. */
  #addPart(group: Group, target: Target, packageJson: string | undefined): string {
    const name = this.#name(group, "_srcs");
    const visibility = [labelOf(target.groups[0].home, "__pkg__")];
    this.#fileAt(group.home).add({
      kind: "filegroup",
      attributes: { name, srcs: this.#srcsOf(group, packageJson), visibility },
      notes: [MARK, `# Checked as part of ${this.labels.get(target)}, since they form a cycle.`],
      written: this.#written.get(group),
    });
    return labelOf(group.home, name);
  }

  #depsOf({ groups: [main], project, sources, deps }: Target, loads: readonly Loadable[]): string[] {
    const { finder } = this.#study;
    const paths = sources.map(({ path }) => path);
    const npm = [
      ...sources.flatMap((source) => finder.of(source).npm),
      ...loads.flatMap((one) => ("label" in one ? one.label : [])),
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
    const { tsconfig, args } = target.project;
    const written = this.#written.get(main);
    const file = this.#fileAt(main.home);
    const packageJson = [`${repository.packageOf(`${main.home}/`)}/package.json`].find((path) =>
      repository.files.has(path),
    );
    const loads = target.sources.flatMap((source) => [...(this.#hidden.loads.get(source)?.values() ?? [])]);
    const { listed, ...globbed } = this.#srcsOf(main, packageJson);
    const parts = others.map((group) => file.label(this.#addPart(group, target, packageJson)));
    const isForOthers = isUsedElsewhere || main.role === "library" || main.role.endsWith("globals");
    const attributes = {
      name: file.label(this.labels.get(target)!).slice(1),
      testonly: isForTests(main.role),
      srcs: { ...globbed, listed: [...listed, ...parts, ...loads.map((one) => file.loaderOf(one))] },
      compiler_args: args,
      package_json: packageJson && this.#fileFor(file, packageJson),
      recheck: isRecheck(target),
      ...(this.#hasOwnTsconfig(written) ? {} : { tsconfig: tsconfig && this.#configFor(file, tsconfig) }),
      visibility: isForOthers && PUBLIC,
      deps: this.#depsOf(target, loads).map((dep) => file.label(dep)),
    };
    const notes = [MARK, ...sortedSet(linksFrom(this.#hidden.links, target.sources, isRecheck(target)).map(noteOf))];
    file.add({ kind: "ts_library", attributes, notes, written });
  }

  /** Whether the rule names a tsconfig that no run would have chosen. */
  #hasOwnTsconfig(rule: WrittenRule | undefined): boolean {
    const { projects, repository, written } = this.#study;
    const path = rule && tsconfigOf(written, rule);
    return path !== undefined && repository.files.has(path) && !projects.all.some(({ tsconfig }) => tsconfig === path);
  }
}
