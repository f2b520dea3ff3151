// The installed trees of a hub, in a file for each name. Whoever reads a few names is untouched by a change to the others.
import fs from "node:fs";
import path from "node:path";
import type { Project } from "../locks/model/project.ts";
import { type Entry, installedName } from "../locks/model/tree.ts";
import { type Origin, shortHash } from "./origin.ts";

export interface Installed extends Pick<Entry, "dependencies" | "link" | "offered" | "resolved" | "siblings"> {
  /** Absent for a link, and for a package that has no files here. */
  readonly content?: {
    readonly origin: Origin;
    readonly repository: string;
    /** Where it is installed, as JSON for the checker. */
    readonly place: string;
    readonly isImportable: boolean;
  };
}

/** By the lock's label, then by location. */
type Page = Record<string, Record<string, Installed>>;

// A hash, since some file systems ignore case.
const pageOf = (name: string): string => `_catalog/${shortHash(name, 20)}.json`;

/** `trees` are by the lock's label. */
export function writeCatalog(folder: string, trees: ReadonlyMap<string, ReadonlyMap<string, Installed>>): void {
  const pages = new Map<string, Page>();
  for (const [lock, tree] of trees) {
    for (const [location, installed] of tree) {
      const file = pageOf(installedName(location));
      if (!pages.has(file)) pages.set(file, {});
      (pages.get(file)![lock] ??= {})[location] = installed;
    }
  }
  fs.mkdirSync(path.dirname(path.join(folder, pageOf(""))), { recursive: true });
  for (const [file, page] of pages) fs.writeFileSync(path.join(folder, file), JSON.stringify(page));
}

/** The tree of one lock. */
export class Catalog {
  readonly #hub: Project;
  readonly #lock: string;
  readonly #pages = new Map<string, ReadonlyMap<string, Installed>>();

  constructor(hub: Project, lock: string) {
    this.#hub = hub;
    this.#lock = lock;
  }

  /** By location, all that is installed under a name. */
  named(name: string): ReadonlyMap<string, Installed> {
    if (!this.#pages.has(name)) {
      const page = JSON.parse(this.#hub.read(pageOf(name)) ?? "{}") as Page;
      this.#pages.set(name, new Map(Object.entries(page[this.#lock] ?? {})));
    }
    return this.#pages.get(name)!;
  }

  get(location: string): Installed | undefined {
    return this.named(installedName(location)).get(location);
  }
}
