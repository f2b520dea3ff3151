// Which files of the repository, and which npm packages, each source needs.
import { isInside, isJson, memoized, packageNameOf, parentOf, ROOT } from "../checker/index.ts";
import { best, groupBy } from "../commands/collections.ts";
import { GLOBALS_BY_TYPES, type NpmPackages } from "../fix/packages.ts";
import { dependenciesOf, type Installation } from "./installation.ts";
import type { Project } from "./projects.ts";
import type { Repository } from "./repository.ts";
import { isTest, isTool } from "./roles.ts";
import type { Import, Source, Sources } from "./sources.ts";

/** One source's need of another. */
export interface Link {
  readonly from: string;
  readonly to: string;
  /** What `from` writes: a specifier in quotes, a global or a member. */
  readonly name: string;
  /** Whether `from` has it only where it is checked again, under another tsconfig. */
  readonly isOfRecheck?: boolean;
}

export interface Needs {
  readonly links: readonly Link[];
  readonly json: readonly string[];
  /** Labels. */
  readonly npm: readonly string[];
}

export function linksFrom(links: readonly Link[], sources: readonly Source[], inRecheck: boolean): Link[] {
  const paths = new Set(sources.map(({ path }) => path));
  return links.filter(({ from, isOfRecheck = false }) => paths.has(from) && isOfRecheck === inRecheck);
}

function merged(all: readonly Partial<Needs>[]): Needs {
  return {
    links: all.flatMap(({ links = [] }) => links),
    json: all.flatMap(({ json = [] }) => json),
    npm: all.flatMap(({ npm = [] }) => npm),
  };
}

export class NeedsFinder {
  readonly #repository: Repository;
  readonly #installation: Installation;
  readonly #packages: NpmPackages;
  readonly #sources: Sources;
  readonly #byPackage: ReadonlyMap<string, readonly string[]>;
  readonly #entries = new Map<string, string | undefined>();
  readonly #names = new Map<string, unknown>();

  constructor(repository: Repository, installation: Installation, packages: NpmPackages, sources: Sources) {
    this.#repository = repository;
    this.#installation = installation;
    this.#packages = packages;
    this.#sources = sources;
    this.#byPackage = groupBy(sources.byPath.keys(), (path) => repository.packageOf(path));
  }

  readonly of: (source: Source) => Needs = memoized(({ path, imports, project }) => {
    // The packages that `types` names come with the ts_config.
    const types = this.#sources.types.get(project)!.filter(({ file }) => file !== undefined && file !== path);
    return merged([...imports, ...types].map((found) => this.#ofImport(path, found)));
  });

  /** The npm packages that a project's `types` names. */
  ofTypes(project: Project): string[] {
    const types = this.#sources.types.get(project) ?? [];
    return types.flatMap((found) => (found.file ? [] : this.#inNpm(found)));
  }

  /**
   * Where `types` is left out, TypeScript 5 loads every @types package. These are the ones that may declare globals:
   * Node's, which comes with nearly every tool, and those that a package.json lists for no package of their name.
   */
  automaticTypes({ config }: Project, files: readonly string[]): string[] {
    const { typescript = 5 } = this.#installation;
    if (!(config.types?.includes("*") ?? typescript <= 5)) return [];
    const importer = `${config.folder}/types.ts`;
    const folders = new Set([ROOT, this.#repository.packageOf(importer)]);
    const listed = [...folders].flatMap((folder) => dependenciesOf(this.#repository, folder));
    const isUsed = (name: string): boolean => {
      const globals = GLOBALS_BY_TYPES[name];
      const typed = name.slice("@types/".length).replace(/^(.*)__/, "@$1/");
      if (!globals) return this.#packages.closest(typed, importer).length === 0;
      const use = new RegExp(`(?<![\\w$.])(?:${globals.join("|").replaceAll("$", "\\$")})[.(]`);
      return name === "@types/node" || files.some((file) => use.test(this.#repository.source(file)));
    };
    return [...new Set(["@types/node", ...listed])]
      .filter((name) => name.startsWith("@types/") && isUsed(name))
      .flatMap((name) => this.#packages.closest(name, importer).map(({ label }) => label));
  }

  #inNpm(query: Import): readonly string[] {
    const choices = this.#packages.forImport(query);
    return choices.length === 1 ? choices[0]! : [];
  }

  #ofImport(from: string, found: Import): Partial<Needs> {
    const { linked, reference } = found;
    const name = packageNameOf(reference.text);
    const isFirstParty = linked !== undefined && this.#byPackage.has(linked);
    if (linked !== undefined && !isFirstParty && (found.file === undefined || isInside(found.file, linked)))
      return { npm: this.#inNpm(found) };

    const file = found.file ?? (isFirstParty ? this.#entryOf(linked, reference.text.slice(name.length)) : undefined);
    if (file === undefined) return isFirstParty ? {} : { npm: this.#inNpm(found) };
    const isByLink = linked !== undefined && isInside(file, linked);

    // A package.json lets others import its folder by its own name. Any other name takes the lock's link.
    const npm = isByLink && this.#nameOf(linked) !== name ? this.#inNpm(found) : [];
    if (isJson(file)) return { npm, json: [file, ...(isByLink ? [`${linked}/package.json`] : [])] };
    return { npm, links: [{ from, to: file, name: `"${reference.text}"` }] };
  }

  #nameOf(folder: string): unknown {
    if (!this.#names.has(folder)) this.#names.set(folder, this.#repository.manifest(folder).name);
    return this.#names.get(folder);
  }

  /** For a package whose package.json names what only a bundler writes: a source in the target that stands for it. */
  #entryOf(folder: string, subpath: string): string | undefined {
    if (!this.#entries.has(folder + subpath)) {
      const likely = [`src${subpath}`, `src${subpath}/index`, "src/index", "index"];
      const score = (file: string): number => {
        const path = file.slice(folder.length + 1);
        const rank = likely.indexOf(path.replace(/\.\w+$/, ""));
        if (rank >= 0) return 2 + likely.length - rank;
        return isTest(path) || isTool(path) ? 0 : 1 + Number(parentOf(`/${path}`) !== "/");
      };
      this.#entries.set(folder + subpath, best(this.#byPackage.get(folder)!, score)[0]);
    }
    return this.#entries.get(folder + subpath);
  }
}
