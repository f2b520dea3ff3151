import type { SourceFile } from "typescript/ast";
import type { CompilerOptions } from "typescript/sync";
import { isJavaScript } from "../basics/paths.ts";
import type { Edit, FileInterface } from "../program/compiler.ts";
import { ambientOf, isModule } from "./syntax/ambient.ts";
import { needlessBodies, needlessImports } from "./syntax/bodies.ts";
import { hasDefaultExport } from "./syntax/exports.ts";
import { jsxFactories, jsxImportSource, jsxRuntimeSite, referenceSites } from "./syntax/references.ts";

function interfaceOf(form: FileInterface["form"], file: SourceFile, edits: readonly Edit[]): FileInterface {
  const isModuleFile = isModule(file);
  return {
    form,
    text: file.text,
    edits,
    pragmas: [],
    references: referenceSites(file).map((site) => site.reference),
    infersAny: false,
    ambient: ambientOf(file, isModuleFile),
    isModule: isModuleFile,
    hasDefaultExport: hasDefaultExport(file),
  };
}

export function declaredInterface(declarations: SourceFile, text: string, edits: readonly Edit[]): FileInterface {
  return { ...interfaceOf("declarations", declarations, edits), text };
}

export function verbatimInterface(file: SourceFile): FileInterface {
  return interfaceOf("verbatim", file, []);
}

/** The source itself, less the bodies that no type depends on, and the imports that only they use. */
export function carriedInterface(source: SourceFile, options: CompilerOptions, reason: string): FileInterface {
  const bodies = needlessBodies(source);
  const edits: Edit[] = Array.from(bodies, (body) => ({ start: body.getStart(source), end: body.end, text: "{}" }));
  for (const statement of needlessImports(source, bodies, jsxFactories(source, options))) {
    edits.push({ start: statement.getStart(source), end: statement.end, text: ";" });
  }
  const isModuleFile = isModule(source);

  // The file stays a module under a dependent's `moduleDetection`.
  const end = source.text.length;
  if (isModuleFile && !isJavaScript(source.fileName)) edits.push({ start: end, end, text: "\nexport {};\n" });

  const jsxRuntime = jsxRuntimeSite(source, options);
  return {
    form: "source",
    reason,
    text: source.text,
    edits,
    pragmas: jsxRuntime.length > 0 ? [`/** @jsxImportSource ${jsxImportSource(source, options)} */`] : [],
    references: [...referenceSites(source), ...jsxRuntime]
      .map((site) => site.reference)
      .filter(({ kind, start }) => kind === "jsx" || !edits.some((edit) => edit.start <= start && start < edit.end)),
    infersAny: false,
    ambient: ambientOf(source, isModuleFile),
    hasDefaultExport: hasDefaultExport(source),
    isModule: isModuleFile,
  };
}
