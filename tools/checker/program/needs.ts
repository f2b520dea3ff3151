// An interface may name a global, or a type that someone else augments. A dependent that did not load the file
// behind it would see `any`, and say nothing. This works out those files, and errs on the side of too many.
import { installedName, isTypesFolder, packageNameOf, sortedSet, typesPackageOf } from "../inputs/names.ts";
import type { Package } from "../inputs/packages.ts";
import { isInside, isJson } from "../inputs/paths.ts";
import type { GlobalNames, Resolution } from "./compiler.ts";
import type { LoadedProgram } from "./loaded.ts";

/** What one file, or one npm package, asks of the rest of a program. */
export interface Surface {
  readonly names: GlobalNames;
  readonly imports: readonly Resolution[];
  /** Types are inferred from its code, which can use any augmentation without naming it. */
  readonly hasCode?: boolean;
}

export interface Need {
  /** Files, and @types folders. */
  readonly paths: readonly string[];
  readonly libraries: Readonly<Record<string, readonly string[]>>;
}

interface Demands {
  readonly needed: readonly string[];
  readonly imported: readonly string[];
}

function append<Key, Value>(map: Map<Key, Value[]>, key: Key, value: Value): void {
  if (!map.get(key)?.push(value)) map.set(key, [value]);
}

const toImport = (file: string): Resolution => ({ file, declaredIn: [] });

export class Needs {
  readonly #loaded: LoadedProgram;
  readonly #packageFiles = new Map<Package, string[]>();
  readonly #packagesByName = new Map<string, Package[]>();
  readonly #demands = new Map<string | Package, Demands>();
  readonly #augmenters = new Map<string | Package, string[]>();
  readonly #firstPartyAmbient: string[] = [];

  constructor(loaded: LoadedProgram) {
    this.#loaded = loaded;
    const { program, owners, sources } = loaded;
    for (const file of program.files) {
      const owner = owners.of(file);
      if (owner.kind === "package" && !isJson(file)) append(this.#packageFiles, owner.package, file);
      if (owner.kind === "target" && owner.file.ambient) this.#firstPartyAmbient.push(file);
    }
    program.ambientOf(sources).forEach((ambient, index) => ambient && this.#firstPartyAmbient.push(sources[index]!));
    for (const installed of this.#packageFiles.keys())
      append(this.#packagesByName, installedName(installed.folder), installed);
    this.#findAugmenters();
  }

  #findAugmenters(): void {
    const { program } = this.#loaded;
    for (const [augmenter, references] of program.referencesOf(this.#firstPartyAmbient)) {
      for (const { kind, file } of references) {
        if (kind === "augmentation" && file) append(this.#augmenters, this.#nodeOf(file), augmenter);
      }
    }
    for (const installed of this.#packageFiles.keys()) {
      for (const [name, modules] of installed.pack().modules) {
        const file = `${installed.folder}/${name}`;
        const augmented = program.files.has(file) ? modules.flatMap((module) => this.#packagesNamed(module)) : [];
        for (const other of augmented) if (other !== installed) append(this.#augmenters, other, file);
      }
    }
  }

  /** An npm package counts as one node: resolving its files' imports would cost more than it could save. */
  #nodeOf(file: string): string | Package {
    const owner = this.#loaded.owners.of(file);
    return owner.kind === "package" ? owner.package : file;
  }

  #packagesNamed(specifier: string): Package[] {
    const name = packageNameOf(specifier);
    return [name, typesPackageOf(name)].flatMap((candidate) => this.#packagesByName.get(candidate) ?? []);
  }

  #surfaceOfPackage(installed: Package): Surface {
    const { names, specifiers } = this.#loaded.program.summarizePackage(this.#packageFiles.get(installed) ?? []);
    const imported = specifiers.flatMap((text) => this.#packagesNamed(text));
    return {
      names: { all: [...names.all, ...specifiers.map((text) => `"${text}"`)], inspected: [] },
      imports: imported.map((other) => toImport(this.#packageFiles.get(other)![0]!)),
    };
  }

  #demandsOf({ names, imports, hasCode }: Surface): Demands {
    return {
      needed: [
        ...this.#declarersOf(names),
        ...(hasCode ? this.#firstPartyAmbient : []),
        ...imports.flatMap(({ declaredIn }) => declaredIn),
      ],
      imported: imports.flatMap(({ file, declaredIn }) => (declaredIn.length === 0 ? (file ?? []) : [])),
    };
  }

  #demandsOfNode(node: string | Package): Demands {
    let demands = this.#demands.get(node);
    if (!demands) {
      const surface = typeof node === "string" ? this.surfaceOf(node) : this.#surfaceOfPackage(node);
      demands = surface ? this.#demandsOf(surface) : { needed: [], imported: [] };
      this.#demands.set(node, demands);
    }
    return demands;
  }

  /** Of a dependency's file. */
  surfaceOf(path: string): Surface | undefined {
    const { program, owners } = this.#loaded;
    const owner = owners.of(path);
    if (owner.kind !== "target") return undefined;
    const { names = [], links = {}, npmImports = [], references, carriedBecause } = owner.file;
    const hasCode = references !== undefined && carriedBecause !== undefined;
    return {
      names: { all: names, inspected: hasCode ? names : [] },
      imports: references
        ? program.referencesOf([path]).get(path)!
        : [...Object.values(links).flat(), ...npmImports].map(toImport),
      hasCode,
    };
  }

  #declarersOf({ all, inspected }: GlobalNames): string[] {
    const { program, owners } = this.#loaded;
    return program.declarersOf(all).flatMap((files, index) => {
      const others = files.filter((file) => program.libraryOf(file) === undefined);

      // @types/node adds to Promise, URL and many more. To name those is not to need Node.
      const isStandard = others.length < files.length && !inspected.includes(all[index]!);
      return isStandard ? others.filter((file) => owners.of(file).kind !== "package") : others;
    });
  }

  #librariesOf({ all }: GlobalNames): Need["libraries"] {
    const { program } = this.#loaded;
    const byLibrary = new Map<string, string[]>();
    program.declarersOf(all).forEach((files, index) => {
      const [library] = files.flatMap((file) => program.libraryOf(file) ?? []);
      if (library !== undefined && library !== "es5") append(byLibrary, library, all[index]!);
    });
    return Object.fromEntries(byLibrary);
  }

  /** What loads a file of an npm package as its authors meant it to be loaded. */
  #entriesFor(file: string, { folder }: Package): string[] {
    if (isTypesFolder(folder)) return [folder];
    return [
      file,
      ...[...this.#loaded.typeEntries.values()].filter((entry) => entry && isInside(entry, folder)),
    ] as string[];
  }

  of(path: string, root: Surface): Need {
    const { owners } = this.#loaded;
    const paths = new Set<string>();
    const inherited = new Set([path]);
    const reached = new Set<string | Package>([path]);
    const queue = [this.#demandsOf(root)];

    const reach = (file: string): void => {
      const node = this.#nodeOf(file);
      const owner = owners.of(file);
      if (reached.has(node) || owner.kind === "self") return;
      reached.add(node);
      this.#augmenters.get(node)?.forEach(need);
      if (owner.kind === "target") for (const known of owner.file.needs ?? []) inherited.add(known);
      queue.push(this.#demandsOfNode(node));
    };
    const need = (file: string): void => {
      const node = this.#nodeOf(file);
      for (const entry of typeof node === "string" ? [file] : this.#entriesFor(file, node)) paths.add(entry);

      // Reading all of @types/node is slow, and only first-party augmentations could come of it.
      if (typeof node === "string" || this.#firstPartyAmbient.length > 0) reach(file);
    };

    this.#augmenters.get(path)?.forEach(need);
    for (const { needed, imported } of queue) {
      needed.forEach(need);
      imported.forEach(reach);
    }
    return {
      paths: sortedSet([...paths].filter((needed) => !inherited.has(needed))),
      libraries: this.#librariesOf(root.names),
    };
  }
}
