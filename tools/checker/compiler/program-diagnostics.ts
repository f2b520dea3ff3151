import { NodeFlags, type SourceFile, SyntaxKind } from "typescript/ast";
import { type Diagnostic, EmitOnly } from "typescript/sync";
import { isDeclaration } from "../basics/paths.ts";
import { isUsersFault, optionsOf } from "./config.ts";
import { standsWhereFirstMet } from "./diagnostics.ts";
import { CANARY, type OpenProgram } from "./session/open-program.ts";
import { walk } from "./syntax/walk.ts";
import { hasUnreadMember } from "./unread-members.ts";

const NOT_ASSIGNABLE = 2322;

/** Undocumented: the compiler drops these under `noEmit`. They are about names that emitted code would reserve. */
const MAY_CONCERN_ONLY_EMIT = new Set([1216, 2396, 2399, 2400, 2401, 2441, 2529, 2543, 2544, 2699, 2725, 2818, 18027]);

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

/**
 * The compiler has one type checker for diagnostics and another for emitting, so asking for both infers every type
 * twice. Undocumented: under `noEmitOnError` an emit first checks the program on its own checker. The canary's error then
 * stops it before it writes anything, and leaves that checker warm for the declarations that we do want.
 * That check takes the files last to first, and does not report a missing global type. Undefined if it did not run.
 */
function checkOnEmitter({ program, plan }: OpenProgram): Diagnostic[] | undefined {
  const { diagnostics } = program.emitToString(EmitOnly.OnlyDts);
  const own = new Set(plan.sources);
  const hasRun = diagnostics.some(({ fileName, code }) => fileName === CANARY && code === NOT_ASSIGNABLE);
  return hasRun ? diagnostics.filter(({ fileName }) => !fileName || own.has(fileName)) : undefined;
}

/** As `tsc` on one thread does it: the sources in the order of loading, and then the errors that have no file. */
function checkInOrder({ program }: OpenProgram, sources: readonly string[]): Diagnostic[] {
  const semantic = program.getSemanticDiagnostics(sources);
  return [...semantic, ...program.getGlobalDiagnostics().filter(({ fileName }) => !fileName)];
}

/** Corrects for the options that `programOptions` has changed. */
function underUsersOptions(open: OpenProgram, sources: readonly string[], found: readonly Diagnostic[]): Diagnostic[] {
  const { config } = open.plan;
  const { noEmit, emitDeclarationOnly } = optionsOf(config);
  const isInDoubt = ({ code }: Diagnostic): boolean => noEmit === true && MAY_CONCERN_ONLY_EMIT.has(code);
  const inDoubt = [...new Set(found.filter(isInDoubt).map(({ fileName }) => fileName!))];
  const confirmed =
    inDoubt.length === 0 ? [] : open.variant({ noEmit, emitDeclarationOnly }).getSemanticDiagnostics(inDoubt);

  // Only here may skipLibCheck be off: a check of the whole program would take in every dependency.
  const declarationFiles = config.skipsDeclarationFiles ? [] : sources.filter(isDeclaration);
  const inDeclarations =
    declarationFiles.length === 0 ? [] : open.variant({ skipLibCheck: false }).getSemanticDiagnostics(declarationFiles);
  return [...found.filter((one) => !isInDoubt(one)), ...confirmed.filter(isInDoubt), ...inDeclarations].filter((one) =>
    isUsersFault(one, config),
  );
}

export function typeDiagnostics(open: OpenProgram): Diagnostic[] {
  const { sources } = open.plan;
  if (sources.length === 0) return [];
  const own = new Set(sources);
  const ordered = [...open.files].filter((file) => own.has(file));
  const quick = hasLanguageTypes(open, sources) && !hasUnreadMember(open, ordered) && checkOnEmitter(open);
  const found = quick && !quick.some(standsWhereFirstMet) ? quick : checkInOrder(open, ordered);
  return underUsersOptions(open, sources, found);
}

/** Undocumented: the compiler tells the errors that have no file only after it has checked every file. */
export function typeDiagnosticsOf(open: OpenProgram, sources: readonly string[]): Diagnostic[] | undefined {
  if (sources.length === 0) return [];
  if (!hasLanguageTypes(open, sources)) return undefined;
  return underUsersOptions(open, sources, open.program.getSemanticDiagnostics(sources));
}
