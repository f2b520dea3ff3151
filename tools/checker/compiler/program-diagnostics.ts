import { NodeFlags, type SourceFile, SyntaxKind } from "typescript/ast";
import { type Diagnostic, EmitOnly } from "typescript/sync";
import { isDeclaration } from "../inputs/paths.ts";
import { isUsersFault, optionsOf } from "./config.ts";
import { CANARY, type OpenProgram } from "./open-program.ts";
import { walk } from "./syntax/walk.ts";

const NOT_ASSIGNABLE = 2322;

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
function hasLanguageTypes(open: OpenProgram): boolean {
  const has = (library: string): boolean => open.files.has(`${open.connection.libraries.path}/lib.${library}.d.ts`);
  return has("es2020") && (has("esnext.disposable") || !open.parsed(open.plan.sources).some(hasUsingDeclaration));
}

/**
 * The compiler has one type checker for diagnostics and another for emitting, so asking for both infers every type
 * twice. Under `noEmitOnError`, though, an emit first checks the program on its own checker. The canary's error then
 * stops it before it writes anything, and leaves that checker warm for the declarations that we do want.
 * That check does not report a missing global type.
 */
function isProvenClean(open: OpenProgram): boolean {
  const { program, plan } = open;
  if (!hasLanguageTypes(open)) return false;
  const { diagnostics } = program.emitToString(EmitOnly.OnlyDts);
  const own = new Set(plan.sources);
  return (
    diagnostics.some(({ fileName, code }) => fileName === CANARY && code === NOT_ASSIGNABLE) &&
    !diagnostics.some(
      (diagnostic) => (!diagnostic.fileName || own.has(diagnostic.fileName)) && isUsersFault(diagnostic, plan.config),
    )
  );
}

export function typeDiagnostics(open: OpenProgram): Diagnostic[] {
  const { config, sources } = open.plan;
  if (sources.length === 0) return [];
  const diagnostics: Diagnostic[][] = [];

  // A few errors concern only emitted code, so what is reported comes from a program with the user's own `noEmit`.
  const { noEmit, emitDeclarationOnly } = optionsOf(config);
  if (!isProvenClean(open)) {
    const program = noEmit ? open.variant({ noEmit, emitDeclarationOnly }) : open.program;
    const [semantic, global] = [program.getSemanticDiagnostics(sources), program.getGlobalDiagnostics()];
    diagnostics.push(
      [...semantic],
      global.filter(({ fileName }) => !fileName),
    );
  }

  // Only here may skipLibCheck be off: the requests above would check every dependency.
  const declarationFiles = config.skipsDeclarationFiles ? [] : sources.filter(isDeclaration);
  if (declarationFiles.length > 0) {
    diagnostics.push([...open.variant({ skipLibCheck: false }).getSemanticDiagnostics(declarationFiles)]);
  }
  return diagnostics.flat().filter((diagnostic) => isUsersFault(diagnostic, config));
}
