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
} from "../basics/paths.ts";
import { type Cache, type CachedFile, type Feature, NO_CHECK } from "../formats/cache.ts";
import { blankedManifest, readManifest } from "../inputs/manifest.ts";
import type { Source } from "../inputs/source.ts";
import type { Unit } from "../inputs/unit.ts";
import type { Config, Edit, FileInterface } from "../program/compiler.ts";
import { applyEdits, directive } from "../program/edits.ts";
import { type Aliases, builtPlaces, declaredAt, differInFormat, twinOf } from "./aliases.ts";

export function headerOf({ pragmas }: FileInterface): string {
  return [NO_CHECK, ...pragmas].map((line) => `${line}\n`).join("");
}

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
  #published(path: string): string {
    return isDeclaration(path) ? path : this.#outputPlace(path);
  }

  /** Declarations stand at the source's own path, so that an import means what it means with the source there. */
  pathOf(source: string): string {
    const path = this.#published(source);
    const shown = this.#interfaces.get(source);
    if (shown?.form !== "declarations") return path;

    // Only a declaration file stays a script under every `moduleDetection`.
    if (!shown.isModule && !this.#unit.sources.has(declarationPath(source))) return declarationPath(path);
    return typeScriptPath(path);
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

  add(source: string, edits: readonly Edit[], details: Partial<CachedFile>): void {
    if (this.isShadowed(source)) return;
    const shown = this.#interfaces.get(source)!;
    const path = this.pathOf(source);
    const header = headerOf(shown);
    const features: Feature[] = [];
    if (isJavaScript(path)) features.push("js");
    if (path.endsWith("x")) features.push("jsx");
    if (shown.references.some(({ text }) => isJson(text)) || edits.some(({ text }) => text.endsWith('.json"')))
      features.push("json");

    const shownPath = withoutConfiguration(this.#unit.sources.get(source)!.shownPath);
    this.#stored.set(source, path);
    this.#files.set(path, {
      text: header + applyEdits(shown.text, [...shown.edits, ...edits]).replace(/^#!/, "//"),
      source: shownPath,
      ...(shown.form === "verbatim" && { addedLines: header.split("\n").length - 1 }),
      carriedBecause: shown.reason,
      ambient: shown.ambient,
      features,
      ...details,
    });
    if (isDeclaration(path) && !isDeclaration(source)) {
      const text = NO_CHECK + directive("path", path);
      this.#files.set(this.#published(source), { text, source: shownPath, links: { "": [path] }, standsFor: path });
    }
  }

  /** For a rule that compiles: what it would write, and the files that it only copies. */
  #outputPlaces(sources: readonly string[]): Aliases {
    return sources.flatMap((source) => {
      const places = [this.#outputPlace(source), ...(isJson(source) || isDeclaration(source) ? [source] : [])];
      return places.map((place): Aliases[number] => [declaredAt(place), source]);
    });
  }

  #filesAndAliases(): Pick<Cache, "aliases" | "files"> {
    const unit = this.#unit;
    const sources = [...this.#stored.keys()];
    const files = new Map(this.#files);
    const aliases = new Map<string, string>();
    for (const [place, source] of new Map(
      unit.output ? this.#outputPlaces(sources) : builtPlaces(sources, unit, this.#config),
    )) {
      if (this.#files.has(place)) continue;
      const stored = this.#stored.get(source)!;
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
