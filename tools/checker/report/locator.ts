import { ROOT, workspacePath } from "../basics/paths.ts";
import type { Source } from "../inputs/source.ts";
import type { Compiler, Span } from "../program/compiler.ts";
import type { LoadedProgram } from "../program/loaded.ts";
import type { Fingerprint } from "./fingerprint.ts";
import { Lines } from "./lines.ts";
import type { Location } from "./report.ts";

interface Shown {
  readonly file: string;
  readonly lines?: Lines;
  readonly addedLines?: number;
}

/** Turns the compiler's paths and offsets into places that users can open. */
export class Locator {
  readonly #loaded: LoadedProgram;
  readonly #compiler: Compiler;
  readonly #inputs: ReadonlyMap<string, Source>;
  readonly #shown = new Map<string, Shown>();

  constructor(loaded: LoadedProgram, compiler: Compiler, buildFile: Source | undefined) {
    const { configFiles, sources, manifest } = loaded.unit;
    const inputs = [...configFiles, manifest, buildFile, ...sources.values()].filter((input) => input !== undefined);
    this.#loaded = loaded;
    this.#compiler = compiler;
    this.#inputs = new Map(inputs.map((input) => [input.path, input]));
  }

  #show(path: string): Shown {
    const { tree, mounts } = this.#loaded;
    const input = this.#inputs.get(path);
    if (input) return { file: input.shownPath, lines: new Lines(input.text) };
    const library = this.#compiler.libraryFile(path);
    if (library) return { file: library.name, lines: new Lines(library.text) };

    const cached = mounts.files.get(tree.realPath(path))?.file;
    if (cached && cached.addedLines === undefined) return { file: cached.source };
    return {
      file: cached?.source ?? workspacePath(path),
      lines: new Lines(tree.read(path) ?? ""),
      addedLines: cached?.addedLines ?? 0,
    };
  }

  locate(span: Span | undefined): Location | undefined {
    if (!span) return undefined;
    if (!this.#shown.has(span.file)) this.#shown.set(span.file, this.#show(span.file));
    const { file, lines, addedLines = 0 } = this.#shown.get(span.file)!;
    const place = lines?.locate(span.start, span.end, addedLines);
    return place &&
      place.range!.line > 0 &&
      !place.excerpt!.some(({ text }) => text.includes(`${ROOT}/`) && addedLines > 0)
      ? { file, ...place }
      : { file };
  }

  fingerprint(span: Span | undefined): Fingerprint {
    if (!span || !this.locate(span)?.range) return {};
    return this.#shown.get(span.file)!.lines!.fingerprint(span.start, span.end);
  }

  /** A message as it would read on any machine. */
  clean(message: string): string {
    return message
      .replaceAll(`${ROOT}/`, "")
      .replaceAll(ROOT, ".")
      .replace(/\/[^"'\n]*\/lib(?:\.[\w.]+)?\.d\.ts/g, (path) => this.#compiler.libraryFile(path)?.name ?? path);
  }
}
