import { type Diagnostic, EmitOnly } from "typescript/sync";
import { isDeclaration } from "../inputs/paths.ts";
import { isUsersFault, optionsOf } from "./config.ts";
import { CANARY, type OpenProgram } from "./open-program.ts";

const NOT_ASSIGNABLE = 2322;
const USING_DECLARATION = /\busing\s*(?:\/|\S+\s*(?:[=:/]|of\b))/;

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

/** Whether the program has every global type that the compiler might demand for this code, such as `Generator`. */
function hasLanguageTypes({ connection, plan, files }: OpenProgram): boolean {
  const has = (library: string): boolean => files.has(`${connection.libraries.path}/lib.${library}.d.ts`);
  const mayDispose = (source: string): boolean => USING_DECLARATION.test(plan.tree.read(source) ?? "");
  return has("es2020") && (has("esnext.disposable") || !plan.sources.some(mayDispose));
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
    const { program } = noEmit ? open.variant({ noEmit, emitDeclarationOnly }) : open;
    const [semantic, global] = [program.getSemanticDiagnostics(sources), program.getGlobalDiagnostics()];
    diagnostics.push(
      [...semantic],
      global.filter(({ fileName }) => !fileName),
    );
  }

  // Only here may skipLibCheck be off: the requests above would check every dependency.
  const declarationFiles = config.skipsDeclarationFiles ? [] : sources.filter(isDeclaration);
  if (declarationFiles.length > 0) {
    diagnostics.push([...open.variant({ skipLibCheck: false }).program.getSemanticDiagnostics(declarationFiles)]);
  }
  return diagnostics.flat().filter((diagnostic) => isUsersFault(diagnostic, config));
}
