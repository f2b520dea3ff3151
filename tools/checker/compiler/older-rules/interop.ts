// TypeScript 7 always has `esModuleInterop`. This finds the imports that meant something else without it.
import {
  type Identifier,
  type ImportClause,
  isImportDeclaration,
  isNamespaceImport,
  isModuleDeclaration,
  type SourceFile,
} from "typescript/ast";
import { type Checker, SignatureKind, type Symbol as CompilerSymbol, SymbolFlags } from "typescript/sync";
import { isJavaScript } from "../../basics/paths.ts";
import type { Diagnostic, Edit } from "../../program/compiler.ts";
import type { OpenProgram } from "../session/open-program.ts";
import { isEsModule, isNodeStyle } from "../tsconfig/options.ts";

export interface Import {
  readonly file: SourceFile;
  readonly clause: ImportClause;
  readonly module: CompilerSymbol;
}

const NEEDS_INTEROP = 1259;
const NO_DEFAULT_EXPORT = 1192;

const checkerOf = ({ program }: OpenProgram): Checker => program.getProject().checker;
const exportOf = (module: CompilerSymbol, name: string): CompilerSymbol | undefined =>
  (module.getExports() as ReadonlyMap<string, CompilerSymbol>).get(name);

/** The default imports and namespace imports of the target's own files that resolve. */
export function importsOf(open: OpenProgram): Import[] {
  const { options, plan } = open;

  // Node's own rules for an ES module held whatever the option said.
  const sources = plan.sources.filter((source) => !(isNodeStyle(options) && isEsModule(source, plan.tree, options)));
  const sites = open.parsed(sources).flatMap((file) =>
    file.statements.filter(isImportDeclaration).flatMap(({ importClause: clause, moduleSpecifier }) => {
      const isWhole = clause?.name ?? (clause?.namedBindings && isNamespaceImport(clause.namedBindings));
      return clause && isWhole ? { file, clause, moduleSpecifier } : [];
    }),
  );
  const modules =
    sites.length === 0 ? [] : checkerOf(open).getSymbolAtLocation(sites.map((site) => site.moduleSpecifier));
  return sites.flatMap(({ file, clause }, index) => (modules[index] ? { file, clause, module: modules[index] } : []));
}

function assignedValue(checker: Checker, module: CompilerSymbol): CompilerSymbol | undefined {
  const assigned = exportOf(module, "export=");
  return assigned && assigned.flags & SymbolFlags.Alias ? checker.getAliasedSymbol(assigned) : assigned;
}

/** Whether `export =` gives something to call, which a default import gives too. */
function isCallableDefault(checker: Checker, module: CompilerSymbol): boolean {
  const value = assignedValue(checker, module);
  if (!value) return false;
  const type = checker.getTypeOfSymbol(value);
  if (
    [SignatureKind.Call, SignatureKind.Construct].every((kind) => checker.getSignaturesOfType(type, kind).length === 0)
  )
    return false;
  const ownDefault = checker.getPropertyOfType(type, "default");
  return ownDefault
    ? checker.getTypeOfSymbol(ownDefault).id === type.id
    : !checker.getPropertyOfType(type, "__esModule");
}

function memoized<Value>(answer: (module: CompilerSymbol) => Value): (module: CompilerSymbol) => Value {
  const answers = new Map<CompilerSymbol, Value>();
  return (module) => (answers.has(module) ? answers : answers.set(module, answer(module))).get(module) as Value;
}

/** By file, edits that turn `import * as x` of a callable module into `import x`. Every offset stays as it is. */
export function namespaceEdits(open: OpenProgram, imports: readonly Import[]): Map<SourceFile, Edit[]> {
  const isCallable = memoized((module) => isCallableDefault(checkerOf(open), module));
  const edits = new Map<SourceFile, Edit[]>();
  for (const { file, clause, module } of imports) {
    const { name, namedBindings: namespace } = clause;
    if (name || !namespace || !isNamespaceImport(namespace) || !isCallable(module)) continue;
    const [start, end] = [namespace.getStart(file), namespace.name.getStart(file)];
    const text = file.text.slice(start, end).replace(/./g, " ");
    edits.set(file, [...(edits.get(file) ?? []), { start, end, text }]);
  }
  return edits;
}

function lacksDefault(checker: Checker, module: CompilerSymbol): boolean {
  const value = assignedValue(checker, module);
  if (value) return !checker.getPropertyOfType(checker.getTypeOfSymbol(value), "default");

  // `declare module "name";` has every export.
  const isShorthand = module.declarations.some((handle) => {
    const node = handle.resolve();
    return node && isModuleDeclaration(node) && !node.body;
  });
  return !isShorthand && !exportOf(module, "default");
}

function defaultImportError({ file, module }: Import, name: Identifier): Diagnostic {
  const isAssigned = exportOf(module, "export=") !== undefined;
  return {
    code: isAssigned ? NEEDS_INTEROP : NO_DEFAULT_EXPORT,
    isError: true,
    message: isAssigned
      ? `Module '${module.name}' uses 'export =', so a default import of it needs "esModuleInterop": true.`
      : `Module '${module.name}' has no default export.`,
    span: { file: file.fileName, start: name.getStart(file), end: name.end },
    related: [],
  };
}

/** Without `allowJs` an older compiler never read a JavaScript file, and so took any import of it. */
function wasUntyped({ plan }: OpenProgram, module: CompilerSymbol): boolean {
  return !plan.config.allowsJavaScript && module.declarations.some(({ path }) => isJavaScript(path));
}

/** An error for each default import of a module that has no default export. */
export function defaultImportErrors(open: OpenProgram, imports: readonly Import[]): Diagnostic[] {
  const isLacking = memoized((module) => !wasUntyped(open, module) && lacksDefault(checkerOf(open), module));
  return imports.flatMap((site) =>
    site.clause.name && isLacking(site.module) ? defaultImportError(site, site.clause.name) : [],
  );
}
