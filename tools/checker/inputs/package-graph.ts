import { append, closure, memoized } from "../basics/collections.ts";
import { installedName, packageNameOf, typesPackageOf } from "../basics/names.ts";
import { ANY_PACKAGE } from "../formats/pack-scan.ts";
import type { Owners } from "./owners.ts";
import type { Package } from "./packages.ts";
import type { Unit } from "./unit.ts";

/** Which npm packages may import which. It goes by name: to resolve each import would cost more than it could save. */
export class PackageGraph {
  /** By package, its files in the program. Empty where there is no program yet. */
  readonly loadedFiles = new Map<Package, string[]>();
  readonly #owners: Owners;
  readonly #loaded: ReadonlySet<string> | undefined;
  readonly #byName = new Map<string, Package[]>();

  /** With `loaded`, only those files count, and only their packages. */
  constructor(unit: Unit, owners: Owners, loaded?: ReadonlySet<string>) {
    this.#owners = owners;
    this.#loaded = loaded;
    for (const file of loaded ?? []) {
      const installed = this.packageOf(file);
      if (installed) append(this.loadedFiles, installed, file);
    }
    const all = new Set(loaded ? this.loadedFiles.keys() : unit.packages.values());
    this.#byName.set(ANY_PACKAGE, [...all]);
    for (const installed of all) append(this.#byName, installedName(installed.folder), installed);
    for (const { from, to } of unit.links) {
      const installed = unit.packages.get(to);
      if (installed && all.has(installed)) append(this.#byName, installedName(from), installed);
    }
  }

  packageOf(file: string): Package | undefined {
    const owner = this.#owners.of(file);
    return owner.kind === "package" ? owner.package : undefined;
  }

  named(specifier: string): Package[] {
    const name = packageNameOf(specifier);
    return [name, typesPackageOf(name)].flatMap((candidate) => this.#byName.get(candidate) ?? []);
  }

  /** A package, and all that it may import. */
  readonly reachOf: (start: Package) => ReadonlySet<Package> = memoized((start) =>
    closure([start], (installed) => installed.pack().imports.flatMap((name) => this.named(name))),
  );

  readonly #hasAmbientFile: (installed: Package) => boolean = memoized(({ folder, pack }) =>
    pack().ambient.some((name) => this.#loaded?.has(`${folder}/${name}`) ?? true),
  );

  readonly #reachesAmbientFile: (start: Package) => boolean = memoized((start) =>
    [...this.reachOf(start)].some(this.#hasAmbientFile),
  );

  /** Whether to load an npm file may add to the global scope, or augment a module. */
  mayAdd(file: string): boolean {
    const installed = this.packageOf(file);
    return installed !== undefined && (this.#loaded?.has(file) ?? true) && this.#reachesAmbientFile(installed);
  }
}
