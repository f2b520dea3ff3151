import { parentOf } from "../basics/paths.ts";
import type { MountedFile, Mounts } from "./mounts.ts";
import type { Package } from "./packages.ts";
import type { Unit } from "./unit.ts";

export type Owner =
  | { readonly kind: "self" }
  | ({ readonly kind: "target" } & MountedFile)
  | { readonly kind: "package"; readonly package: Package }
  /** A standard library, or a file that only serves as configuration. */
  | { readonly kind: "nobody" };

/** Says whose a file is. Paths must be real ones, with no link in them. */
export class Owners {
  readonly #unit: Unit;
  readonly #mounts: Mounts;
  readonly #packageByFolder = new Map<string, Package | undefined>();

  constructor(unit: Unit, mounts: Mounts) {
    this.#unit = unit;
    this.#mounts = mounts;
  }

  of(file: string): Owner {
    if (this.#unit.sources.has(file) || this.#unit.manifest?.path === file) return { kind: "self" };
    const mounted = this.#mounts.files.get(file);
    if (mounted) return { kind: "target", ...mounted };
    const installed = this.#packageAround(file);
    return installed ? { kind: "package", package: installed } : { kind: "nobody" };
  }

  /** The cache ids and npm folders of which a dep must provide one, for the target to import the file. */
  providersOf(file: string): string[] {
    const ids = this.#mounts.files.get(file)?.caches.map((cache) => cache.id) ?? [];
    const installed = this.#packageAround(file);
    return installed ? [...ids, installed.folder] : ids;
  }

  isDirect(file: string): boolean {
    const { kind } = this.of(file);
    return kind === "self" || kind === "nobody" || this.providersOf(file).some((id) => this.#unit.direct.has(id));
  }

  #packageAround(path: string): Package | undefined {
    if (path === "/") return undefined;
    const folder = parentOf(path);
    if (!this.#packageByFolder.has(folder)) {
      this.#packageByFolder.set(folder, this.#unit.packages.get(folder) ?? this.#packageAround(folder));
    }
    return this.#packageByFolder.get(folder);
  }
}
