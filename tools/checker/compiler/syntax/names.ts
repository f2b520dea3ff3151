import {
  isFunctionLike,
  isIdentifier,
  isPropertyAccessExpression,
  isQualifiedName,
  isTypeOperatorNode,
  type Node,
  type SourceFile,
  SyntaxKind,
} from "typescript/ast";
import { sortedSet } from "../../basics/names.ts";
import { isJavaScript } from "../../basics/paths.ts";
import type { GlobalNames } from "../../program/compiler.ts";
import { isGlobalBlock } from "./ambient.ts";
import { walk } from "./walk.ts";

const TYPE = 1;
const VALUE = 2;
const NAMESPACE = 4;
const ANY = TYPE | VALUE | NAMESPACE;

const DECLARED_MEANINGS = new Map<SyntaxKind, number>([
  [SyntaxKind.BindingElement, VALUE],
  [SyntaxKind.ClassDeclaration, TYPE | VALUE],
  [SyntaxKind.EnumDeclaration, ANY],
  [SyntaxKind.FunctionDeclaration, VALUE],
  [SyntaxKind.ImportClause, ANY],
  [SyntaxKind.ImportEqualsDeclaration, ANY],
  [SyntaxKind.ImportSpecifier, ANY],
  [SyntaxKind.InterfaceDeclaration, TYPE],
  [SyntaxKind.ModuleDeclaration, NAMESPACE],
  [SyntaxKind.NamespaceImport, ANY],
  [SyntaxKind.Parameter, VALUE],
  [SyntaxKind.TypeAliasDeclaration, TYPE],
  [SyntaxKind.TypeParameter, TYPE],
  [SyntaxKind.VariableDeclaration, VALUE],
]);

const SCOPES = new Set([
  SyntaxKind.Block,
  SyntaxKind.CaseBlock,
  SyntaxKind.CatchClause,
  SyntaxKind.ClassDeclaration,
  SyntaxKind.ClassExpression,
  SyntaxKind.ConditionalType,
  SyntaxKind.ForInStatement,
  SyntaxKind.ForOfStatement,
  SyntaxKind.ForStatement,
  SyntaxKind.InterfaceDeclaration,
  SyntaxKind.MappedType,
  SyntaxKind.ModuleBlock,
  SyntaxKind.SourceFile,
  SyntaxKind.TypeAliasDeclaration,
]);

const GLOBAL_OBJECTS = new Set(["global", "globalThis", "self", "window"]);

type Parts = Partial<Record<"name" | "propertyName" | "label" | "tagName" | "qualifier" | "moduleSpecifier", Node>>;

function scopeOf(declaration: Node): Node {
  let scope = declaration.parent;
  const isInferred = scope.kind === SyntaxKind.InferType;
  const isScope = (node: Node): boolean =>
    isInferred ? node.kind === SyntaxKind.ConditionalType : SCOPES.has(node.kind) || isFunctionLike(node);
  while (!isScope(scope) && scope.kind !== SyntaxKind.SourceFile) scope = scope.parent;
  return scope;
}

/** What an identifier must mean where it stands, or 0 if it is not looked up in a scope. */
function meaningOf(identifier: Node): number {
  let name = identifier;
  while (isQualifiedName(name.parent) && name.parent.left === name) name = name.parent;
  const { parent } = name;
  const parts = parent as Parts;
  if (parent.kind === SyntaxKind.ExportSpecifier) {
    return (parts.propertyName ?? parts.name) === name && !(parent.parent.parent as Parts).moduleSpecifier ? ANY : 0;
  }
  if (parent.kind === SyntaxKind.ShorthandPropertyAssignment) return VALUE;
  if (isQualifiedName(parent) || [parts.name, parts.propertyName, parts.label, parts.qualifier].includes(name))
    return 0;
  if (parent.kind === SyntaxKind.TypeReference) return name === identifier ? TYPE : NAMESPACE;
  if (parts.tagName === name && !/^[A-Z]/.test(name.getText())) return 0;
  const isEither =
    parent.kind === SyntaxKind.ExportAssignment ||
    parent.kind === SyntaxKind.ImportEqualsDeclaration ||
    parent.kind === SyntaxKind.ExpressionWithTypeArguments;
  if (isEither) return ANY;

  // The left of a dot may be a namespace in an `extends` clause.
  return isPropertyAccessExpression(parent) || name !== identifier ? VALUE | NAMESPACE : VALUE;
}

function isInspected({ parent }: Node): boolean {
  const user = parent.parent as Node | undefined;
  if (isQualifiedName(parent)) return true;
  if (!user || (parent.kind !== SyntaxKind.TypeReference && parent.kind !== SyntaxKind.TypeQuery)) return false;
  return (
    user.kind === SyntaxKind.IndexedAccessType ||
    (isTypeOperatorNode(user) && user.operator === SyntaxKind.KeyOfKeyword)
  );
}

/** The names that a file takes from the global scope or adds to it. */
export function globalNames(file: SourceFile, isModuleFile: boolean): GlobalNames {
  const bound = new Map<Node, Map<string, number>>();
  const uses: [identifier: Node, name: string, meaning: number][] = [];
  const all: string[] = [];
  const inspected: string[] = [];

  const declare = (declaration: Node, name: string, meaning: number): void => {
    const scope = scopeOf(declaration);
    if (scope === file ? !isModuleFile : isGlobalBlock(scope.parent)) all.push(name);
    else {
      const names = bound.get(scope) ?? new Map<string, number>();
      bound.set(scope, names.set(name, (names.get(name) ?? 0) | meaning));
    }
  };
  const visit = (node: Node): boolean => {
    if (node.kind === SyntaxKind.MetaProperty) all.push("ImportMeta");
    if (!isIdentifier(node)) return true;
    const { parent, text } = node;
    const declared = (parent as Parts).name === node ? DECLARED_MEANINGS.get(parent.kind) : undefined;
    if (declared !== undefined) {
      if (!isGlobalBlock(parent)) declare(parent, text, declared);
      return false;
    }
    const meaning = meaningOf(node);
    if (meaning) uses.push([node, text, meaning]);
    return false;
  };
  walk(file, visit, isJavaScript(file.fileName));

  for (const [identifier, name, meaning] of uses) {
    let scope = identifier;
    while (scope !== file && !((bound.get(scope)?.get(name) ?? 0) & meaning)) scope = scope.parent;
    if ((bound.get(scope)?.get(name) ?? 0) & meaning) continue;
    all.push(name);
    const { parent } = identifier;
    if (isInspected(identifier)) inspected.push(name);
    if (!GLOBAL_OBJECTS.has(name)) continue;
    if (isQualifiedName(parent)) all.push(parent.right.text);
    else if (isPropertyAccessExpression(parent)) all.push(parent.name.text);
    if (name !== "globalThis") all.push("Window");
  }
  const isName = (name: string): boolean =>
    !["", "arguments", "const", "globalThis", "this", "undefined"].includes(name);
  return { all: sortedSet(all.filter(isName)), inspected: sortedSet(inspected) };
}
