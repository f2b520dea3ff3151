import type { SourceFile } from "typescript/ast";
import type { Program } from "typescript/sync";
import { once } from "../basics/collections.ts";
import type { DeclarationWriter, Written } from "./declarations.ts";
import { mayHaveInnerClasses } from "./mending/inner-classes.ts";
import { type Declared, mend, type Mended } from "./mending/mend.ts";
import type { OpenProgram } from "./session/open-program.ts";

function emit(program: Program, files: readonly string[]): Map<string, Written> {
  if (files.length === 0) return new Map();
  const { outputFiles, diagnostics } = program.getDeclarationEmit(files);
  const texts = new Map(
    Array.from(outputFiles.values(), ({ sourceFileName, text }) => [sourceFileName as string, text]),
  );
  return new Map(
    files.map((file) => [
      file,
      { text: texts.get(file), diagnostics: diagnostics.filter(({ fileName }) => fileName === file) },
    ]),
  );
}

/** Writes declarations with the type checker's help. */
export class Emitter implements DeclarationWriter {
  readonly #open: OpenProgram;
  readonly #written = new Map<string, Written>();
  readonly #mayHideClass = once(() => mayHaveInnerClasses(this.#open));

  constructor(open: OpenProgram) {
    this.#open = open;
  }

  /** Each file is emitted once, whether for its diagnostics, for the cache, or both. */
  asWritten(files: readonly string[]): Map<string, Written> {
    const missing = files.filter((file) => !this.#written.has(file));
    for (const [file, written] of emit(this.#open.program, missing)) this.#written.set(file, written);
    return new Map(files.map((file) => [file, this.#written.get(file)!]));
  }

  write(sources: readonly SourceFile[], rewritten: ReadonlyMap<string, string>): Map<string, Written> {
    const written = this.asWritten(sources.map(({ fileName }) => fileName).filter((file) => !rewritten.has(file)));
    if (rewritten.size === 0) return written;
    const variant = this.#open.variant({ isolatedDeclarations: false }, rewritten);
    return new Map([...written, ...emit(variant, [...rewritten.keys()])]);
  }

  mend(files: readonly Declared[]): Mended[] {
    const { checker } = this.#open.program.getProject();
    return this.#open.connection.api.batch(...files.map((file) => mend(checker, file, this.#mayHideClass)));
  }
}
