import { NodeFlags, type SourceFile, SyntaxKind } from "typescript/ast";
import type { Diagnostic } from "typescript/sync";
import { isDeclaration } from "../basics/paths.ts";
import { isUsersFault } from "./config.ts";
import type { OpenProgram } from "./session/open-program.ts";
import { walk } from "../syntax/walk.ts";

const MAY_BE_USING = /\busing\s*(?:\/|[\p{ID_Start}_$][\p{ID_Continue}$]*\s*(?:[=:;,/]|of\b))/u;

/** A program made from options alone cannot say where in the tsconfig one is wrong. */
function locatedInConfig(
  { options, snapshot }: OpenProgram,
  diagnostics: readonly Diagnostic[],
): readonly Diagnostic[] {
  const { configFilePath } = options;
  if (configFilePath === undefined || diagnostics.every(({ fileName }) => fileName)) return diagnostics;
  const opened = snapshot.update({ openProjects: [configFilePath] });
  const located = opened.getConfiguredProject(configFilePath)?.program.getProgramDiagnostics() ?? [];
  opened.dispose();
  return diagnostics.map((diagnostic) => {
    const isSame = ({ code, text }: Diagnostic): boolean => code === diagnostic.code && text === diagnostic.text;
    return diagnostic.fileName ? diagnostic : (located.find(isSame) ?? diagnostic);
  });
}

export function optionDiagnostics(open: OpenProgram): readonly Diagnostic[] {
  const all = open.program.getProgramDiagnostics();
  return locatedInConfig(
    open,
    all.filter((diagnostic) => isUsersFault(diagnostic, open.plan.config)),
  );
}

function hasUsingDeclaration(file: SourceFile): boolean {
  const offsets = Array.from(file.text.matchAll(/\busing\b/g), ({ index }) => index);
  let found = false;
  walk(file, (node) => {
    found ||= node.kind === SyntaxKind.VariableDeclarationList && Boolean(node.flags & NodeFlags.Using);
    return !found && offsets.some((offset) => node.pos <= offset && offset < node.end);
  });
  return found;
}

/** Whether the program has every global type that the compiler might demand for this code, such as `Generator`. */
function hasLanguageTypes(open: OpenProgram, sources: readonly string[]): boolean {
  const mayUse = (source: string): boolean => MAY_BE_USING.test(open.plan.tree.read(source)!);
  const has = (library: string): boolean => open.files.has(`${open.connection.libraries.path}/lib.${library}.d.ts`);
  return has("es2020") && (has("esnext.disposable") || !open.parsed(sources.filter(mayUse)).some(hasUsingDeclaration));
}

/** As `tsc` on one thread does it, the sources are checked in the order of loading. */
function check(open: OpenProgram, sources: readonly string[]): Diagnostic[] {
  const asked = new Set(sources);
  const ordered = [...open.files].filter((file) => asked.has(file));

  // Only here may skipLibCheck be off: the errors without a file would take a check of every dependency.
  const declarationFiles = open.plan.config.skipsDeclarationFiles ? [] : ordered.filter(isDeclaration);
  return [
    ...(ordered.length === 0 ? [] : open.program.getSemanticDiagnostics(ordered)),
    ...(declarationFiles.length === 0
      ? []
      : open.variant({ skipLibCheck: false }).getSemanticDiagnostics(declarationFiles)),
  ].filter((one) => isUsersFault(one, open.plan.config));
}

export function typeDiagnostics(open: OpenProgram): Diagnostic[] {
  const { sources } = open.plan;
  if (sources.length === 0) return [];
  return [
    ...check(open, sources),
    ...open.program.getGlobalDiagnostics().filter((one) => !one.fileName && isUsersFault(one, open.plan.config)),
  ];
}

/** Undocumented: the compiler tells the errors that have no file only after it has checked every file. */
export function typeDiagnosticsOf(open: OpenProgram, sources: readonly string[]): Diagnostic[] | undefined {
  return sources.length === 0 || hasLanguageTypes(open, sources) ? check(open, sources) : undefined;
}
