import type { SourceFile } from "typescript/ast";
import type { API, CompilerOptions, Diagnostic } from "typescript/sync";
import { declarationPath, isDeclaration, isJavaScript } from "../basics/paths.ts";
import type { FileInterface } from "../program/compiler.ts";
import { carriedInterface, declaredInterface, verbatimInterface } from "./file-interface.ts";
import { ERROR_TYPE } from "./mending/inferred-types.ts";
import type { Declared, Mended } from "./mending/mend.ts";
import { undeclareConstEnums } from "./syntax/constants.ts";
import { inferredTypes, keepInferred } from "./syntax/inferred.ts";
import { lossIn } from "./syntax/losses.ts";
import { type ExposedSource, exposePrivateMembers, restorePrivateMembers } from "./syntax/private-members.ts";

export interface Written {
  readonly text: string | undefined;
  readonly diagnostics: readonly Diagnostic[];
}

export interface DeclarationWriter {
  /** Writes declarations for the sources. Those in `rewritten` are read with that text in place of their own. */
  write(sources: readonly SourceFile[], rewritten: ReadonlyMap<string, string>): ReadonlyMap<string, Written>;
  /** For each file, what it takes for the types in its declarations to be those of its source. */
  mend(files: readonly Declared[]): Mended[];
}

const ANY = /\b(?:any|unknown)\b/;

/** Documentation can be most of a syntax tree. As plain comments it is skipped, and every offset stays the same. */
function withoutJsDoc(text: string): string {
  return text.replace(/^( *)\/\*\*(?=\s)/gm, "$1/* ");
}

function failureOf(written: Written | undefined): string | undefined {
  const [diagnostic] = written?.diagnostics ?? [];
  if (diagnostic) return `its declarations cannot be written (TS${diagnostic.code})`;
  return written?.text === undefined ? "the compiler writes no declarations for it" : undefined;
}

/** Gives each source the smallest form in which it keeps its meaning. */
export function interfacesOf(
  api: API,
  sources: readonly SourceFile[],
  options: CompilerOptions,
  writer: DeclarationWriter,
): Map<string, FileInterface> {
  const interfaces = new Map<string, FileInterface>();
  const carry = (source: SourceFile, reason: string): unknown =>
    interfaces.set(source.fileName, carriedInterface(source, options, reason));

  // Such a source is never carried for a loss: it would show what its declarations leave out on purpose.
  const isStripped = ({ text }: SourceFile): boolean => options.stripInternal === true && text.includes("@internal");

  const candidates: SourceFile[] = [];
  const exposed = new Map<string, ExposedSource>();
  for (const source of sources) {
    if (isDeclaration(source.fileName)) interfaces.set(source.fileName, verbatimInterface(source));
    else if (isJavaScript(source.fileName) && (source.commonJsModuleIndicator || !source.externalModuleIndicator)) {
      carry(source, "it is JavaScript, and no ES module");
    } else if (isJavaScript(source.fileName) && !(options.noImplicitAny ?? options.strict ?? true)) {
      carry(source, "JavaScript's looser rules apply to its types");
    } else {
      candidates.push(source);
      const withTypes = isJavaScript(source.fileName) ? undefined : exposePrivateMembers(source);
      if (withTypes) exposed.set(source.fileName, withTypes);
    }
  }

  const written = writer.write(candidates, new Map(Array.from(exposed, ([path, { text }]) => [path, text])));
  const declared = candidates.filter((source) => {
    const reason = failureOf(written.get(source.fileName));
    if (reason) carry(source, reason);
    return !reason;
  });
  const leases = declared.map(({ fileName }) =>
    api.createSourceFile(declarationPath(fileName), withoutJsDoc(written.get(fileName)!.text!)),
  );
  const sound = declared.flatMap((source, index) => {
    const declarations = leases[index]!.sourceFile;
    const members = exposed.get(source.fileName);
    const restored = members ? restorePrivateMembers(declarations, members) : [];
    const inferred = inferredTypes(source, declarations);
    const loss = lossIn(source, declarations, inferred);
    if ((restored && !loss) || isStripped(source)) return { source, declarations, inferred, restored: restored ?? [] };
    carry(source, loss ?? "its declarations depend on a #private member");
    return [];
  });
  writer.mend(sound).forEach((mended, index) => {
    const { source, declarations, inferred, restored } = sound[index]!;
    if ("loss" in mended && !isStripped(source)) return carry(source, mended.loss);
    const edits = [
      ...restored,
      ...undeclareConstEnums(source, declarations),
      ...inferred.flatMap(keepInferred),
      ...("edits" in mended ? mended.edits : []),
    ];
    const shown = declaredInterface(declarations, written.get(source.fileName)!.text!, edits);
    const infersError = !isStripped(source) && edits.some(({ text }) => text === ERROR_TYPE);
    const infersAny =
      infersError ||
      (!isStripped(source) && inferred.some(({ written: { type } }) => ANY.test(type.getText(declarations))));
    return interfaces.set(source.fileName, { ...shown, infersAny, infersError });
  });
  api.batch(...leases.map((lease) => lease.dispose.gen()));
  return interfaces;
}
