// Needs that no import shows: globals, members and ambient modules. Only a check finds them, and the fixer their owners.
import { closure, type Gap, matchesModulePattern } from "../checker/index.ts";
import { preferring } from "../commands/collections.ts";
import type { PlannedEdit } from "../fix/plan.ts";
import type { Link } from "./needs.ts";
import type { Plan } from "./plan.ts";
import type { Project } from "./projects.ts";
import type { Source } from "./sources.ts";
import type { Study } from "./study.ts";

const nameIn = (gap: Gap): string => ("name" in gap ? gap.name : gap.reference.text);

function declares({ survey }: Source, name: string): boolean {
  const { globals = [], modules = [] } = survey?.ambient ?? {};
  const isMember = survey?.members.some((member) => member.name === name);
  return isMember || globals.includes(name) || modules.some((pattern) => matchesModulePattern(pattern, name));
}

export class HiddenNeeds {
  readonly #study: Study;
  readonly #links = new Map<string, Link>();
  readonly #programs = new Map<Project, ReadonlySet<string>>();

  constructor(study: Study) {
    this.#study = study;
  }

  /** Those that a plan must make room for. */
  get links(): Link[] {
    return [...this.#links.values()];
  }

  /** Whether `tsc` loads what the dep declares. If not, the dep would hide an error that `tsc` reports. */
  isLoaded({ targets }: Plan, gap: Gap, dep: string): boolean {
    const [user, owner] = [targets.get(gap.target), targets.get(dep)];
    const declarers = owner?.sources.filter((source) => declares(source, nameIn(gap))) ?? [];
    if (!user || declarers.length === 0) return true;
    const program = this.#programOf(this.#study.sources.byPath.get(gap.file)?.project ?? user.project);
    return declarers.some(({ path }) => program.has(path));
  }

  /** Notes what the fixer could not add between new targets. Returns whether any of it is news. */
  learn({ targets }: Plan, refused: readonly PlannedEdit[]): boolean {
    const known = this.#links.size;
    for (const { target, dep, gaps } of refused) {
      const [user, owner] = [targets.get(target), targets.get(dep)];
      if (!user || !owner) continue;
      for (const gap of gaps) {
        const from = preferring(user.sources, ({ path }) => path === gap.file)[0]!.path;
        const to = preferring(owner.sources, (source) => declares(source, nameIn(gap)))[0]!.path;
        const name = "name" in gap ? `the ${gap.kind} ${gap.name}` : `"${gap.reference.text}"`;
        this.#links.set(`${from}\n${to}`, { from, to, name });
      }
    }
    return this.#links.size > known;
  }

  #programOf(project: Project): ReadonlySet<string> {
    const imported = (path: string): string[] => this.#study.needs.get(path)?.links.map(({ to }) => to) ?? [];
    if (!this.#programs.has(project)) this.#programs.set(project, closure(project.files, imported));
    return this.#programs.get(project)!;
  }
}
