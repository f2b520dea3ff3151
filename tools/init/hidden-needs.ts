// Needs that no import shows: globals, members and ambient modules. Only a check finds them, and the fixer their owners.
import {
  closure,
  type Gap,
  installedName,
  matchesModulePattern,
  printable,
  virtualPath,
  workspacePath,
} from "../checker/index.ts";
import { preferring } from "../commands/collections.ts";
import { isNodeModule, type NpmPackage, typesWithGlobal } from "../fix/packages.ts";
import type { Outcome } from "../fix/rounds.ts";
import type { Link } from "./needs.ts";
import type { Hidden, Plan } from "./plan.ts";
import type { Project } from "./projects.ts";
import type { Source } from "./sources.ts";
import type { Study } from "./study.ts";
import { isRecheck } from "./targets.ts";
import { managedIn, roleOf } from "./written.ts";

/** A comment above a target keeps such a need for the next run, which plans before it checks. */
export const NEED_NOTE = /^# (.+?) needs (the (?:global|member) (\S+)|"(.*)") \((.+)\)\.$/;

export const noteOf = ({ from, name, to }: Link): string =>
  printable(`# ${workspacePath(from)} needs ${name} (${workspacePath(to)}).`).replaceAll("\n", " ");

const nameIn = (gap: Gap): string => ("name" in gap ? gap.name : gap.reference.text);

function declares({ survey }: Source, name: string): boolean {
  const { globals = [], modules = [] } = survey?.ambient ?? {};
  const isMember = survey?.members.some((member) => member.name === name);
  return isMember || globals.includes(name) || modules.some((pattern) => matchesModulePattern(pattern, name));
}

export class HiddenNeeds implements Hidden {
  readonly types = new Map<Source, Set<NpmPackage>>();
  readonly #study: Study;
  readonly #links = new Map<string, Link>();
  readonly #programs = new Map<Project, ReadonlySet<string>>();

  constructor(study: Study) {
    this.#study = study;
    for (const rule of managedIn(study.written)) {
      for (const { text } of rule.call.comments) {
        const [, user = "", name = "", word, specifier = "", declarer = ""] = NEED_NOTE.exec(text) ?? [];
        const [from, to] = [user, declarer].map((path) => study.sources.byPath.get(virtualPath(path)));
        if (from && to && declares(to, word ?? specifier))
          this.#add({ from: from.path, to: to.path, name, isOfRecheck: roleOf(rule) === "recheck" });
      }
    }
  }

  #add(link: Link): void {
    this.#links.set([link.from, link.to, link.isOfRecheck].join("\n"), link);
  }

  get links(): Link[] {
    return [...this.#links.values()];
  }

  /** Whether `tsc` loads what the dep declares. If not, the dep would hide an error that `tsc` reports. */
  isLoaded({ targets }: Plan, gap: Gap, dep: string): boolean {
    const [user, owner] = [targets.get(gap.target), targets.get(dep)];
    const declarers = owner?.sources.filter((source) => declares(source, nameIn(gap))) ?? [];
    if (!user || declarers.length === 0) return true;
    const program = this.#programOf(user.sources.find(({ path }) => path === gap.file)?.project ?? user.project);
    return declarers.some(({ path }) => program.has(path));
  }

  /** Notes what the fixer could not give to the new targets. Returns whether any of it is news. */
  learn(plan: Plan, outcome: Outcome): boolean {
    const size = (): number => [...this.types.values()].reduce((sum, names) => sum + names.size, this.#links.size);
    const before = size();
    this.#learnLinks(plan, outcome);
    this.#learnTypes(plan, outcome);
    return size() > before;
  }

  /** A tsconfig's `types` or a package.json may leave out Node's, and `tsc` load them all the same, since a test imports what refers to them. */
  #learnTypes({ targets }: Plan, { gaps }: Outcome): void {
    const loadedUnder = (project: Project): string[] =>
      gaps.flatMap(({ target, loadedTypes }) => (targets.get(target)?.project === project ? loadedTypes : []));
    for (const { target, gaps: own, loadedTypes } of gaps) {
      const user = targets.get(target);
      if (!user) continue;
      const lacking = loadedUnder(user.project).filter(
        (folder) => !loadedTypes.some((other) => installedName(other) === installedName(folder)),
      );
      for (const gap of own.filter(({ isError }) => isError)) {
        const source = user.sources.find(({ path }) => path === gap.file);
        const ofNode = gap.kind === "import" && isNodeModule(gap.reference.text) ? ["@types/node"] : [];
        for (const name of gap.kind === "global" ? typesWithGlobal(gap.name) : ofNode) {
          const folder = lacking.find((one) => installedName(one) === name);
          const copy = folder && this.#copyFor(gap.file, folder);
          if (source && copy) this.types.set(source, (this.types.get(source) ?? new Set<NpmPackage>()).add(copy));
        }
      }
    }
  }

  /** Under pnpm, a package that a file's own package.json does not list can be named only where another lists it. */
  #copyFor(file: string, loaded: string): NpmPackage | undefined {
    const { packages } = this.#study;
    const name = installedName(loaded);
    const all = packages.all.filter((one) => one.name === name && one.label.startsWith("@"));
    return packages.closest(name, file)[0] ?? preferring(all, ({ stored }) => stored === loaded)[0];
  }

  #learnLinks({ targets }: Plan, { refused }: Outcome): void {
    for (const { target, dep, gaps } of refused) {
      const [user, owner] = [targets.get(target), targets.get(dep)];
      if (!user || !owner) continue;
      for (const gap of gaps) {
        const from = preferring(user.sources, ({ path }) => path === gap.file)[0]!.path;
        const to = preferring(owner.sources, (source) => declares(source, nameIn(gap)))[0]!.path;
        const name = "name" in gap ? `the ${gap.kind} ${gap.name}` : `"${gap.reference.text}"`;
        this.#add({ from, to, name, isOfRecheck: isRecheck(user) });
      }
    }
  }

  #programOf(project: Project): ReadonlySet<string> {
    const { finder, sources } = this.#study;
    const imported = (path: string): string[] => {
      const source = sources.again.get(path)?.find((one) => one.project === project) ?? sources.byPath.get(path);
      return source ? finder.of(source).links.map(({ to }) => to) : [];
    };
    if (!this.#programs.has(project)) this.#programs.set(project, closure(project.files, imported));
    return this.#programs.get(project)!;
  }
}
