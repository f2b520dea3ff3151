// Which declaration a name stands for, within one file.
import {
  type BindingPattern,
  type CaseBlock,
  type CatchClause,
  type ConditionalTypeNode,
  type EnumDeclaration,
  type ForStatement,
  type Identifier,
  isBindingPattern,
  isExpression,
  isFunctionLike,
  isIdentifier,
  isInferTypeNode,
  isPropertyAccessExpression,
  isQualifiedName,
  isVariableDeclarationList,
  isVariableStatement,
  type MappedTypeNode,
  type Node,
  NodeFlags,
  SyntaxKind,
} from "typescript/ast";
import { append, memoized } from "../basics/collections.ts";
import { bindingsOf } from "./references.ts";
import { walk } from "./walk.ts";

export const TYPE = 1;
export const VALUE = 2;
const NAMESPACE = 4;
export const ANY_MEANING = TYPE | VALUE | NAMESPACE;

const DECLARED_MEANINGS = new Map<SyntaxKind, number>([
  [SyntaxKind.BindingElement, VALUE],
  [SyntaxKind.ClassDeclaration, TYPE | VALUE],
  [SyntaxKind.FunctionDeclaration, VALUE],
  [SyntaxKind.FunctionExpression, VALUE],
  [SyntaxKind.InterfaceDeclaration, TYPE],
  [SyntaxKind.ModuleDeclaration, NAMESPACE | VALUE],
  [SyntaxKind.Parameter, VALUE],
  [SyntaxKind.TypeAliasDeclaration, TYPE],
  [SyntaxKind.TypeParameter, TYPE],
  [SyntaxKind.VariableDeclaration, VALUE],
]);

/** The fields that nodes of many kinds share. */
export type Parts = Node &
  Partial<
    Record<
      "body" | "initializer" | "label" | "moduleSpecifier" | "name" | "propertyName" | "qualifier" | "tagName" | "type",
      Node
    >
  > &
  Partial<Record<"parameters" | "statements" | "typeParameters", readonly Node[]>>;

function namesIn({ name }: Parts): Identifier[] {
  if (name && isBindingPattern(name)) return Array.from<Node>((name as BindingPattern).elements).flatMap(namesIn);
  return name && isIdentifier(name) ? [name] : [];
}

const variablesIn = (list: Node | undefined): Identifier[] =>
  list && isVariableDeclarationList(list) ? list.declarations.flatMap(namesIn) : [];

/** The names that a statement declares where it stands. */
function declaredBy(statement: Node): Identifier[] {
  if (isVariableStatement(statement)) return variablesIn(statement.declarationList);
  if (!("importClause" in statement && statement.importClause)) return namesIn(statement);
  return bindingsOf(statement).flatMap(({ node }) => (isIdentifier(node) ? node : namesIn(node)));
}

/** The `var`s in the blocks and loops of a statement, which belong to the function or file around it. */
function hoistedFrom(statement: Node): Identifier[] {
  const found: Identifier[] = [];
  if (isVariableStatement(statement) || (statement as Parts).name) return found;
  walk(statement, (node) => {
    if (!(node.flags & NodeFlags.BlockScoped)) found.push(...variablesIn(node));
    return !isExpression(node) && !isFunctionLike(node);
  });
  return found;
}

/** The names that a statement of a file, a namespace or a function's body declares there. */
export function declaredNames(statement: Node): string[] {
  return [...declaredBy(statement), ...hoistedFrom(statement)].map(({ text }) => text);
}

function declaredIn(scope: Parts): Identifier[] {
  switch (scope.kind) {
    case SyntaxKind.SourceFile:
    case SyntaxKind.ModuleBlock:
    case SyntaxKind.Block: {
      const hoists = scope.kind !== SyntaxKind.Block || isFunctionLike(scope.parent);
      return scope.statements!.flatMap((one) => [...declaredBy(one), ...(hoists ? hoistedFrom(one) : [])]);
    }
    case SyntaxKind.CaseBlock:
      return (scope as CaseBlock).clauses.flatMap(({ statements }) => statements.flatMap(declaredBy));
    case SyntaxKind.ForStatement:
    case SyntaxKind.ForInStatement:
    case SyntaxKind.ForOfStatement:
      return variablesIn((scope as ForStatement).initializer);
    case SyntaxKind.CatchClause:
      return namesIn((scope as CatchClause).variableDeclaration ?? scope);
    case SyntaxKind.EnumDeclaration:
      return (scope as EnumDeclaration).members.flatMap(namesIn);
    case SyntaxKind.MappedType:
      return namesIn((scope as MappedTypeNode).typeParameter);
    case SyntaxKind.ConditionalType: {
      const inferred: Identifier[] = [];
      const note = (node: Node): void => void (isInferTypeNode(node) && inferred.push(node.typeParameter.name));
      walk((scope as ConditionalTypeNode).extendsType, note);
      return inferred;
    }
    case SyntaxKind.ClassExpression:
    case SyntaxKind.FunctionExpression:
      return [scope, ...(scope.typeParameters ?? []), ...(scope.parameters ?? [])].flatMap(namesIn);
    default:
      return [...(scope.typeParameters ?? []), ...(scope.parameters ?? [])].flatMap(namesIn);
  }
}

/** What an identifier must mean where it stands, or 0 if it is not looked up in a scope. */
export function meaningOf(identifier: Identifier): number {
  let name: Node = identifier;
  while (isQualifiedName(name.parent) && name.parent.left === name) name = name.parent;
  const parent: Parts = name.parent;
  switch (parent.kind) {
    case SyntaxKind.TypeReference:
      return name === identifier ? TYPE : NAMESPACE;
    case SyntaxKind.ExportSpecifier: {
      const isLocal = !(parent.parent.parent as Parts).moduleSpecifier;
      return isLocal && (parent.propertyName ?? parent.name) === name ? ANY_MEANING : 0;
    }
    case SyntaxKind.ShorthandPropertyAssignment:
      return VALUE;
    case SyntaxKind.ExportAssignment:
    case SyntaxKind.ExpressionWithTypeArguments:
      return ANY_MEANING;
    case SyntaxKind.QualifiedName:
    case SyntaxKind.JsxNamespacedName:
      return 0;
  }
  if (parent.name === name || parent.propertyName === name || parent.label === name || parent.qualifier === name)
    return 0;
  if (parent.tagName === name && /^[a-z]|-/.test(identifier.text)) return 0;
  if (parent.kind === SyntaxKind.ImportEqualsDeclaration) return ANY_MEANING;

  // The left of a dot may be a namespace in an `extends` clause.
  return isPropertyAccessExpression(parent) || name !== identifier ? VALUE | NAMESPACE : VALUE;
}

export interface Declared {
  /** The variable, parameter, function or the like. */
  readonly declaration: Parts;
  readonly scope: Node;
}

export class Scopes {
  readonly #tableOf = memoized((scope: Node) => {
    const names = declaredIn(scope);
    const table = names.length === 0 ? undefined : new Map<string, Node[]>();
    for (const { text, parent } of names) append(table!, text, parent);
    return table;
  });

  /** Undefined for a global. */
  find(name: string, meaning: number, from: Node): Declared | undefined {
    const fits = ({ kind }: Node): boolean => Boolean((DECLARED_MEANINGS.get(kind) ?? ANY_MEANING) & meaning);
    for (let scope: Node | undefined = from; scope; scope = scope.parent as Node | undefined) {
      const declaration = this.#tableOf(scope)?.get(name)?.find(fits);
      if (declaration) return { declaration, scope };
    }
    return undefined;
  }
}
