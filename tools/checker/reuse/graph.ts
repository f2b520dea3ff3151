// Which files of a program see which. A source sees all that it imports, and through each of those only its interface.
import { append, closure } from "../basics/collections.ts";
import { installedName, packageNameOf } from "../basics/names.ts";
import { isJson } from "../basics/paths.ts";
import type { FileInterface, Query, ResolvedReference } from "../program/compiler.ts";
import type { Loading } from "../program/loaded.ts";

export const filesOf = ({ file, declaredIn }: ResolvedReference): string[] => [...declaredIn, ...(file ? [file] : [])];

/** The references of a source that its interface may lead to. */
export function shownReferences(
  shown: FileInterface,
  references: readonly ResolvedReference[],
): readonly ResolvedReference[] {
  const kept = new Set(shown.references.map(({ text }) => text));
  return references.filter(({ text }) => kept.has(text));
}

/** Whether an npm package may import first-party code, by way of a workspace link or of `paths`. */
function npmSeesFirstParty({ packages, program, tree, config }: Loading): boolean {
  const aliases = Object.keys(config.resolution["paths"] ?? {}).map(packageNameOf);
  const linked = [...tree.links].flatMap(([from, to]) => (tree.folders.has(to) ? [] : installedName(from)));
  const firstParty = new Set([...aliases, ...linked]);
  const queries = [...packages.loadedFiles].flatMap(([installed, [importer]]) =>
    installed
      .pack()
      .imports.map((text): Query => ({ importer: importer!, reference: { kind: "module", mode: "default", text } })),
  );
  if (queries.some(({ reference: { text } }) => text !== "*" && firstParty.has(text))) return true;
  return (
    aliases.some((alias) => alias.includes("*")) &&
    program.resolve(queries).some(({ file }) => file && tree.files.has(file))
  );
}

export class Sight {
  readonly #importers = new Map<string, string[]>();
  readonly #showing = new Map<string, string[]>();
  /** The files of which it is not known what they import. */
  readonly #opaque: string[] = [];
  readonly #loading: Loading;
  #npmFiles: readonly string[] | undefined;

  constructor(loading: Loading, others: readonly string[]) {
    this.#loading = loading;
    for (const [source, references] of loading.references) {
      for (const target of new Set(references.flatMap(filesOf))) append(this.#importers, target, source);
      const shown = shownReferences(loading.program.syntaxOf(source).shown, references);
      for (const target of new Set(shown.flatMap(filesOf))) append(this.#showing, target, source);
    }
    for (const path of others.filter((file) => !isJson(file))) {
      const owner = loading.owners.of(path);
      if (owner.kind !== "target" || owner.file.isUnread || owner.file.references) this.#opaque.push(path);
      else for (const target of Object.values(owner.file.links ?? {}).flat()) append(this.#showing, target, path);
    }
  }

  /** Whether a file that is no source may import a source. */
  isSeenFromOutside(source: string): boolean {
    const outside = [...(this.#showing.get(source) ?? []), ...this.#blindTo([source])];
    return outside.some((file) => !this.#loading.references.has(file));
  }

  importersOf(file: string): readonly string[] {
    return this.#importers.get(file) ?? [];
  }

  /** Some files, and all that may have a type from one of them, even if no interface says so. */
  builtOn(files: readonly string[]): Set<string> {
    return closure(this.exposing(files), (file) => [...this.importersOf(file), ...(this.#showing.get(file) ?? [])]);
  }

  /** Some files, and all whose interfaces lead to one of them. */
  exposing(files: readonly string[]): Set<string> {
    return closure(
      files.length === 0 ? [] : [...files, ...this.#blindTo(files)],
      (file) => this.#showing.get(file) ?? [],
    );
  }

  /** The files that may import one of some files without this graph knowing. */
  #blindTo(files: readonly string[]): string[] {
    const { references, owners, packages } = this.#loading;
    this.#npmFiles ??= npmSeesFirstParty(this.#loading) ? [...packages.loadedFiles.values()].flat() : [];

    // A dependency never sees a source.
    const areOwn = files.every((file) => references.has(file));
    return [...this.#opaque.filter((file) => !areOwn || owners.of(file).kind !== "target"), ...this.#npmFiles];
  }
}
