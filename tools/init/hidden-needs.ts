// Needs that no import shows: globals, members and ambient modules. Only a check finds them, and the fixer their owners.
import {
  closure,
  type Compiler,
  type Gap,
  type Gaps,
  matchesModulePattern,
  printable,
  virtualPath,
  workspacePath,
} from "../checker/index.ts";
import { preferring } from "../commands/collections.ts";
import type { MissingName } from "../fix/owners.ts";
import type { Outcome } from "../fix/rounds.ts";
import { libraryFor, type Loadable, loadersOf, typesAsDep } from "./loaded-elsewhere.ts";
import type { Link } from "./needs.ts";
import type { Hidden, Plan } from "./plan.ts";
import type { Project } from "./projects.ts";
import type { Source } from "./sources.ts";
import type { Study } from "./study.ts";
import { isRecheck } from "./targets.ts";
import { managedIn, roleOf } from "./written.ts";

/** A comment above a target keeps such a need for the next run, which plans before it checks. */
export const NEED_NOTE = /^# (.+?) needs (the (?:global|member) (\S+)|"(.*)"|what "(.*)" loads) \((.+)\)\.$/;

export const noteOf = ({ from, name, to }: Link): string =>
  printable(`# ${workspacePath(from)} needs ${name} (${workspacePath(to)}).`).replaceAll("\n", " ");

const nameIn = (gap: Gap): string => ("name" in gap ? gap.name : gap.reference.text);

function declares({ survey }: Source, name: string): boolean {
  const { globals = [], modules = [] } = survey?.ambient ?? {};
  const isMember = survey?.members.some((member) => member.name === name);
  return isMember || globals.includes(name) || modules.some((pattern) => matchesModulePattern(pattern, name));
}

export class HiddenNeeds implements Hidden {
  readonly loads = new Map<Source, Map<string, Loadable>>();
  readonly #study: Study;
  readonly #links = new Map<string, Link>();
  /** The imports that were tried as the way to a package. */
  readonly #guesses = new Set<string>();
  readonly #programs = new Map<Project, ReadonlySet<string>>();

  constructor(study: Study) {
    this.#study = study;
    for (const rule of managedIn(study.written)) {
      for (const { text } of rule.call.comments) {
        const [, user = "", name = "", word, specifier = "", imported, declarer = ""] = NEED_NOTE.exec(text) ?? [];
        const [from, to] = [user, declarer].map((path) => study.sources.byPath.get(virtualPath(path)));
        if (!from || !to) continue;
        if (
          imported ? to.imports.some(({ reference }) => reference.text === imported) : declares(to, word ?? specifier)
        )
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

  /** Changes with all that is learnt. */
  get version(): string {
    return [this.#links.size, this.#guesses.size, ...Array.from(this.loads.values(), ({ size }) => size)].join();
  }

  /** A target loads what it lacks by a directive if it can. Otherwise it needs the file whose import leads there. */
  learnLoads({ targets }: Plan, missing: readonly MissingName[], gaps: readonly Gaps[], compiler: Compiler): void {
    const helped = new Set<string>();
    for (const { gap, cause } of missing) {
      const user = targets.get(gap.target);
      const source = user?.sources.find(({ path }) => path === gap.file);
      if (!user || !source || !gap.isError || cause) continue;
      const library = libraryFor(gap, targets, gaps, compiler);
      const loaders = loadersOf(gap, targets, gaps);
      const declarer = library ?? loaders[0]?.folder;
      const need = `${gap.target} ${declarer}`;
      if (declarer === undefined || helped.has(need)) continue;
      helped.add(need);
      const loadable = library ? { library } : typesAsDep(this.#study.packages, gap.file, loaders[0]!);
      if (loadable) {
        this.loads.set(source, (this.loads.get(source) ?? new Map<string, Loadable>()).set(declarer, loadable));
        continue;
      }

      // Only the next check shows whether an import was the right one. If not, the next takes its place.
      const imports = loaders.flatMap(({ importers }) => Object.entries(importers));
      const [text, to] = imports.find(([specifier]) => !this.#guesses.has(`${need} ${specifier}`)) ?? [];
      if (to === undefined) {
        this.#links.delete(need);
        continue;
      }
      this.#guesses.add(`${need} ${text}`);
      this.#links.set(need, { from: gap.file, to, name: `what "${text}" loads`, isOfRecheck: isRecheck(user) });
    }
  }

  /** From the deps that the fixer could not give. */
  learnLinks({ targets }: Plan, { refused }: Outcome): void {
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
