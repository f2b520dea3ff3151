// Sorts the sources into groups, each of one package, one tsconfig and one role.
import { closure, isDeclaration } from "../checker/index.ts";
import { groupBy } from "../commands/collections.ts";
import type { Layout } from "./layout.ts";
import type { Link } from "./needs.ts";
import type { Project } from "./projects.ts";
import { nameOf } from "./repository.ts";
import { isForTests, isTest, isTool, type Role, testSuffixOf } from "./roles.ts";
import type { Source } from "./sources.ts";

export interface Group {
  readonly home: string;
  readonly project: Project;
  readonly role: Role;
  readonly sources: readonly Source[];
  /** For a recheck, the project that its files belong to. */
  readonly first?: Project;
}

const TEST_PROJECT = /[.-](?:tests?|spec|e2e|jest|vitest)\.json$/;

/** Whether a file is a test by its name or by that of its tsconfig. */
function isTestUnder(layout: Layout, path: string, { tsconfig = "" }: Project): boolean {
  return isTest(layout.pathInPackage(path)) || TEST_PROJECT.test(nameOf(tsconfig));
}

export function roleByName(layout: Layout, path: string, project: Project): Role {
  if (isTestUnder(layout, path, project)) return "tests";
  return isTool(layout.pathInPackage(path)) ? "tools" : "library";
}

export class Grouper {
  /** The files that a project includes only for what they add to every other file: nothing imports them. */
  readonly ambient: ReadonlySet<Source>;
  readonly #layout: Layout;
  readonly #sources: readonly Source[];
  readonly #links: readonly Link[];
  readonly #neededBy: (path: string) => string[];

  constructor(layout: Layout, sources: readonly Source[], links: readonly Link[]) {
    this.#layout = layout;
    this.#sources = sources;
    this.#links = links;
    const byImporter = groupBy(links, ({ from }) => from);
    this.#neededBy = (path) => (byImporter.get(path) ?? []).map(({ to }) => to);

    const imported = new Set(
      sources.flatMap(({ imports }) =>
        imports.flatMap(({ file, reference }) => (reference.kind === "module" && file) || []),
      ),
    );
    const isAmbient = (source: Source): boolean => {
      const { path, survey } = source;
      if (!survey || imported.has(path) || !(survey.ambient ?? survey.effectImports[0])) return false;
      return isDeclaration(path) || (survey.isModule && this.#isTest(source) && !testSuffixOf(path));
    };
    this.ambient = new Set(sources.filter(isAmbient));
  }

  groups(): Group[] {
    const roles = this.#rolesByName();
    this.#giveHelpersToTests(roles);

    // Whatever its name, a file that a library needs is part of one.
    for (const role of ["library", "tools"] as const) {
      const users = [...roles].filter(([, own]) => own === role || own === "globals").map(([path]) => path);
      for (const path of closure(users, this.#neededBy)) {
        const own = roles.get(path);
        if (own === "test_globals") roles.set(path, "globals");
        else if (own === "tests" || own === "tools") roles.set(path, role);
      }
    }

    // Scripts and config files stay with a package's code unless others import it, and would get their deps and globals.
    const homeOf = (path: string): string => this.#layout.homeOf(path);
    const imported = new Set(this.#links.flatMap(({ from, to }) => (homeOf(from) === homeOf(to) ? [] : homeOf(to))));
    const withCode = new Set([...roles].flatMap(([path, role]) => (role === "library" ? homeOf(path) : [])));
    for (const [path, role] of roles) {
      if (role === "tools" && withCode.has(homeOf(path)) && !imported.has(homeOf(path))) roles.set(path, "library");
    }
    const keyOf = ({ path, project }: Source): string =>
      [homeOf(path), roles.get(path), project.tsconfig, ...project.args].join("\n");
    return Array.from(groupBy(this.#sources, keyOf).values(), (sources) => {
      const { path, project } = sources[0]!;
      return { home: homeOf(path), project, role: roles.get(path)!, sources };
    });
  }

  #isTest({ path, project }: Source): boolean {
    return isTestUnder(this.#layout, path, project);
  }

  #rolesByName(): Map<string, Role> {
    const shared = this.#sharedAmbientFiles();
    const roleOf = (source: Source): Role => {
      const { path } = source;
      if (shared.has(path)) return this.#isTest(source) ? "test_globals" : "globals";
      return roleByName(this.#layout, path, source.project);
    };
    return new Map(this.#sources.map((source) => [source.path, roleOf(source)]));
  }

  /** A file that imports from the tests, and that only tests import, is one of theirs. */
  #giveHelpersToTests(roles: Map<string, Role>): void {
    const isForTest = (path: string): boolean => isForTests(roles.get(path) ?? "library");
    const helpers = [...groupBy(this.#links, ({ to }) => to)].filter(
      ([path, links]) =>
        roles.get(path) === "library" &&
        links.every(({ from }) => isForTest(from)) &&
        this.#neededBy(path).some(isForTest),
    );
    for (const [path] of helpers) roles.set(path, "tests");
  }

  /** The ambient files that serve other packages too, and need no code of the repository, so they can lie below all. */
  #sharedAmbientFiles(): Set<string> {
    const homes = Array.from(
      groupBy(this.#sources, ({ project }) => project),
      ([project, sources]) => ({
        project,
        folders: [...new Set(sources.map(({ path }) => this.#layout.homeOf(path)))],
      }),
    );
    const servesOthers = (path: string): boolean =>
      homes.some(
        ({ project, folders }) =>
          project.files.has(path) && folders.some((folder) => folder !== this.#layout.homeOf(path)),
      );

    // A package often gets another's declarations through a file of its own that imports them for effect.
    const declaring = new Set(
      this.#sources.flatMap((source) =>
        this.ambient.has(source) || (isDeclaration(source.path) && source.survey?.ambient) ? source.path : [],
      ),
    );
    const standsAlone = (path: string): boolean =>
      [...closure([path], this.#neededBy)].every((file) => declaring.has(file));
    const ambient = Array.from(this.ambient, ({ path }) => path);
    return closure(ambient.filter(servesOthers).filter(standsAlone), this.#neededBy);
  }
}
