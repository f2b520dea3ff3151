// The compiler's own declarations, for the dependents to which a source would mean something else.
import type { SourceFile } from "typescript/ast";
import type { API, Diagnostic } from "typescript/sync";
import { declarationPath, isDeclaration, isJavaScript } from "../basics/paths.ts";
import type { FileInterface } from "../program/compiler.ts";
import { wholeInterface } from "../syntax/whole.ts";
import type { OpenProgram } from "./session/open-program.ts";

export interface Written {
  readonly source: SourceFile;
  readonly text: string | undefined;
  readonly diagnostics: readonly Diagnostic[];
}

/** JavaScript that is no ES module means more than its declarations can say at a path of TypeScript. */
export function isDeclarable({ fileName, externalModuleIndicator, commonJsModuleIndicator }: SourceFile): boolean {
  return !isDeclaration(fileName) && !(isJavaScript(fileName) && (commonJsModuleIndicator || !externalModuleIndicator));
}

/** Under `isolatedModules` a dependent may use a const enum only if it is not ambient. */
function withRealEnums(text: string, source: string): string {
  return /\bdeclare\s+const\s+enum\b/.test(source) ? text : text.replace(/^(export )?declare (?=const enum )/gm, "$1");
}

/** Leaves out those that the compiler could not write. Undocumented: it marks the `any` that ends a recursive type. */
export function interfacesOf(api: API, all: readonly Written[], stripsInternal: boolean): Map<string, FileInterface> {
  const interfaces = new Map<string, FileInterface>();
  for (const { source, text, diagnostics } of all) {
    if (text === undefined || diagnostics.length > 0) continue;

    // The source would show what the declarations leave out on purpose.
    if (text.includes("/*elided*/") && !(stripsInternal && source.text.includes("@internal"))) continue;
    const lease = api.createSourceFile(declarationPath(source.fileName), withRealEnums(text, source.text));
    interfaces.set(source.fileName, wholeInterface(lease.sourceFile, "declarations"));
    lease.dispose();
  }
  return interfaces;
}

export function emitDeclarations(open: OpenProgram, paths: readonly string[]): Map<string, FileInterface> {
  const sources = open.parsed(paths).filter(isDeclarable);
  if (sources.length === 0) return new Map();
  const { outputFiles, diagnostics } = open.program.getDeclarationEmit(sources.map(({ fileName }) => fileName));
  const texts = new Map(Array.from(outputFiles.values(), ({ sourceFileName, text }) => [sourceFileName, text]));
  const written = sources.map((source) => ({
    source,
    text: texts.get(source.fileName),
    diagnostics: diagnostics.filter(({ fileName }) => fileName === source.fileName),
  }));
  return interfacesOf(open.connection.api, written, open.plan.config.stripsInternal);
}
