import type { SourceFile } from "typescript/ast";
import { type LiteralType, type Program, type Type, TypeFlags, type UnionType } from "typescript/sync";
import type { DeclarationWriter, Written } from "./declarations.ts";
import type { OpenProgram } from "./open-program.ts";
import { wideningCandidates } from "./syntax/constants.ts";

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

function isFreshLiteral(type: Type): boolean {
  const isLiteral = Boolean(type.flags & TypeFlags.Freshable) && !(type.flags & TypeFlags.BooleanLiteral);
  return isLiteral && (type as LiteralType).getFreshType()?.id === type.id;
}

/** Writes declarations with the type checker's help. */
export class Emitter implements DeclarationWriter {
  readonly #open: OpenProgram;
  readonly #written = new Map<string, Written>();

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

  lossIn(source: SourceFile, declarations: SourceFile): string | undefined {
    const names = wideningCandidates(source, declarations);
    const types = names.length === 0 ? [] : this.#open.program.getProject().checker.getTypeAtLocation(names);
    const isWidened = types.some(
      (type) => type.flags & TypeFlags.Union && (type as UnionType).getTypes().some(isFreshLiteral),
    );
    return isWidened ? "a constant's union of literals would be widened" : undefined;
  }
}
