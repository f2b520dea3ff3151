// Where a target's files stand in its cache, and under which other paths dependents may reach them.
import { sortedSet } from "../basics/names.ts";
import {
  declarationPath,
  isDeclaration,
  isInside,
  isJavaScript,
  isJson,
  moved,
  typeScriptPath,
  withoutConfiguration,
  workspacePath,
} from "../basics/paths.ts";
import { type Cache, type CachedFile, type Feature, NO_CHECK } from "../formats/cache.ts";
import type { Built } from "../inputs/entries.ts";
import { blankedManifest, readManifest } from "../inputs/manifest.ts";
import type { Source } from "../inputs/source.ts";
import type { Unit } from "../inputs/unit.ts";
import type { Config, Edit, FileInterface } from "../program/compiler.ts";
import { applyEdits, directive } from "../program/edits.ts";
import { meaningFor } from "../program/forms.ts";
import { twinOf } from "../program/twins.ts";
import { builtPlaces, declaredAt, differInFormat, UNTYPED } from "./aliases.ts";

/** The blank line is where a dependent puts the file's load list. */
export const HEADER = `${NO_CHECK}\n`;

export type Details = Partial<CachedFile> & { readonly edits?: readonly Edit[] };

export class Layout {
  readonly #unit: Unit;
  readonly #config: Config;
  readonly #interfaces: ReadonlyMap<string, FileInterface>;
  readonly #files = new Map<string, CachedFile>();
  readonly #stored = new Map<string, string>();

  constructor(unit: Unit, config: Config, interfaces: ReadonlyMap<string, FileInterface>) {
    this.#unit = unit;
    this.#config = config;
    this.#interfaces = interfaces;
    for (const source of unit.sources.values()) if (!interfaces.has(source.path)) this.addAsItIs(source);
    if (unit.manifest && !unit.sources.has(unit.manifest.path)) {
      const { path, shownPath, text } = unit.manifest;
      this.#files.set(path, { text: blankedManifest(text), source: withoutConfiguration(shownPath) });
    }
  }

  /** Where the rule's compiler would put a file. One that is in the output folder already stays. */
  #outputPlace(path: string): string {
    const { output } = this.#unit;
    if (!output || (isInside(path, output.to) && !isInside(output.from, output.to))) return path;
    return moved(path, output.from, output.to) ?? path;
  }

  /** A declaration file does not move: a dependent that lists it too would get its globals twice. */
  pathOf(source: string): string {
    return isDeclaration(source) ? source : this.#outputPlace(source);
  }

  /** Whether TypeScript beside a JavaScript file speaks for it. */
  isShadowed(source: string): boolean {
    const { sources } = this.#unit;
    return isJavaScript(source) && (sources.has(typeScriptPath(source)) || sources.has(declarationPath(source)));
  }

  /** For JSON, and for JavaScript that the target's own options leave out. */
  addAsItIs({ path, shownPath, text }: Source): void {
    if (this.isShadowed(path) || this.#files.has(path)) return;
    this.#stored.set(path, this.pathOf(path));
    const file: CachedFile = { text, source: withoutConfiguration(shownPath), addedLines: 0 };
    const features: Feature[] = path.endsWith("x") ? ["js", "jsx"] : ["js"];
    this.#files.set(
      this.pathOf(path),
      this.#unit.carriesJavaScript && isJavaScript(path)
        ? { ...file, text: NO_CHECK + text.replace(/^#!/, "//"), addedLines: 1, features, isUnread: true }
        : file,
    );
  }

  #fileFor(source: string, shown: FileInterface, path: string, { edits = [], ...details }: Details): CachedFile {
    const features: Feature[] = [];
    if (isJavaScript(path)) features.push("js");
    if (path.endsWith("x")) features.push("jsx");
    if (shown.references.some(({ text }) => isJson(text)) || edits.some(({ text }) => text.endsWith('.json"')))
      features.push("json");
    return {
      text: HEADER + applyEdits(shown.text, edits).replace(/^#!/, "//"),
      source: withoutConfiguration(this.#unit.sources.get(source)!.shownPath),
      ...(shown.form === "verbatim" && { addedLines: HEADER.split("\n").length - 1 }),
      carriedBecause: shown.carriedBecause,
      ambient: shown.ambient,
      uses: shown.uses,
      features,
      ...details,
    };
  }

  add(source: string, details: Details): void {
    if (this.isShadowed(source)) return;
    const path = this.pathOf(source);
    this.#stored.set(source, path);
    this.#files.set(path, this.#fileFor(source, this.#interfaces.get(source)!, path, details));
  }

  /** The files that take a source's place for a reader of declarations. */
  declared(source: string, shown: FileInterface, details: Details): [string, CachedFile][] {
    if (this.isShadowed(source)) return [];
    const home = this.pathOf(source);

    // At the source's own path an import means what it means with the source there. But only a declaration file stays
    // a script under every `moduleDetection`.
    const isMoved = !shown.isModule && !this.#unit.sources.has(declarationPath(source));
    const path = isMoved ? declarationPath(home) : typeScriptPath(home);
    const file = this.#fileFor(source, shown, path, details);
    if (path === home) return [[path, file]];
    const { ambient, source: shownPath } = file;
    const features: Feature[] = isJavaScript(home) ? ["js"] : [];
    const text = HEADER + directive("path", path);
    return [
      [path, file],
      [home, { text, source: shownPath, ambient, features, links: { "": [path] } }],
    ];
  }

  /** For a rule that compiles: what it would write, and the files that it only copies. */
  #outputPlaces(sources: readonly string[]): Built[] {
    return sources.flatMap((source) => {
      const places = [this.#outputPlace(source), ...(isJson(source) || isDeclaration(source) ? [source] : [])];
      return places.map((place) => ({ place: declaredAt(place), source }));
    });
  }

  #filesAndAliases(): Pick<Cache, "aliases" | "files"> {
    const unit = this.#unit;
    const sources = [...this.#stored.keys()];
    const files = new Map(this.#files);
    const aliases = new Map<string, string>();
    const built = unit.output ? this.#outputPlaces(sources) : builtPlaces(sources, unit, this.#config);
    for (const { place, source, untyped } of new Map(built.map((one) => [one.place, one])).values()) {
      if (this.#files.has(place)) continue;
      const stored = this.#stored.get(source)!;
      if (untyped !== undefined)
        files.set(untyped, { text: UNTYPED, source: workspacePath(untyped), standsFor: untyped });
      const shown = this.#interfaces.get(source);
      if (!shown?.isModule || !differInFormat(place, source, unit)) aliases.set(place, stored);
      else
        files.set(place, {
          text: twinOf(stored, shown.hasDefaultExport),
          source: files.get(stored)!.source,
          links: { "": [stored] },
          standsFor: stored,
        });
    }
    return { files: Object.fromEntries(files), aliases: Object.fromEntries(aliases) };
  }

  toCache(): Omit<Cache, "environment"> {
    const { label, assets, manifest, direct } = this.#unit;
    const fields = readManifest(manifest?.text);
    return {
      label,
      ...this.#filesAndAliases(),
      assets,
      deps: sortedSet(direct),
      meaning: meaningFor(this.#config, [...this.#interfaces.values()]),
      ...(manifest && {
        manifest: {
          path: manifest.path,
          text: JSON.stringify(fields),
          ...(typeof fields.name === "string" && { name: fields.name }),
        },
      }),
    };
  }
}
