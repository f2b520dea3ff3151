import {
  isFunctionLikeDeclaration,
  isIdentifier,
  isImportDeclaration,
  isImportEqualsDeclaration,
  type Node,
  type SourceFile,
  SyntaxKind,
} from "typescript/ast";
import { isJavaScript } from "../../basics/paths.ts";
import { JSX_KINDS } from "./references.ts";
import { modifierOf, walk } from "./walk.ts";

/** The bodies of functions with a written return type. No type outside them depends on what they hold. */
export function needlessBodies(file: SourceFile): Set<Node> {
  const bodies = new Set<Node>();
  if (isJavaScript(file.fileName)) return bodies;
  walk(file, (node) => {
    if (isFunctionLikeDeclaration(node) && node.type && node.body) bodies.add(node.body);
    return !bodies.has(node);
  });
  return bodies;
}

function boundNames(statement: Node): string[] {
  if (isImportEqualsDeclaration(statement))
    return modifierOf(statement, SyntaxKind.ExportKeyword) ? [] : [statement.name.text];
  const clause = isImportDeclaration(statement) ? statement.importClause : undefined;
  const bindings = clause?.namedBindings;
  const named = bindings?.kind === SyntaxKind.NamedImports ? bindings.elements : [bindings];
  return [clause, ...named].flatMap((binding) => binding?.name?.text ?? []);
}

/** The imports whose names occur nowhere but in `bodies`. `jsxFactories` are the names that JSX uses without a word. */
export function needlessImports(file: SourceFile, bodies: ReadonlySet<Node>, jsxFactories: readonly string[]): Node[] {
  const imports = isJavaScript(file.fileName) ? [] : file.statements.filter((node) => boundNames(node).length > 0);
  if (imports.length === 0) return [];
  const used = new Set<string>();
  walk(file, (node) => {
    const isOwnName = node.parent && isImportEqualsDeclaration(node.parent) && node.parent.name === node;
    if (isIdentifier(node) && !isOwnName) used.add(node.text);
    if (JSX_KINDS.has(node.kind)) for (const name of jsxFactories) used.add(name);
    return !bodies.has(node) && !isImportDeclaration(node);
  });
  return imports.filter((node) => !boundNames(node).some((name) => used.has(name)));
}
