// The ways in which declarations, written without a complaint, mean something else than their source.
import {
  isEnumDeclaration,
  isFunctionTypeNode,
  isIdentifier,
  isImportTypeNode,
  isPropertyDeclaration,
  isTypePredicateNode,
  isTypeReferenceNode,
  isUnionTypeNode,
  isVariableDeclaration,
  type Node,
  type SourceFile,
  SyntaxKind,
  type VariableDeclaration,
} from "typescript/ast";
import { isJavaScript } from "../../inputs/paths.ts";
import type { Edit } from "../../program/compiler.ts";
import { needlessBodies } from "./bodies.ts";
import { modifierOf, walk, walkStatements } from "./walk.ts";

const PRIMITIVES = new Set([SyntaxKind.BigIntKeyword, SyntaxKind.NumberKeyword, SyntaxKind.StringKeyword]);

interface Constant {
  readonly name: Node;
  readonly type?: Node;
}

function variablesOf(file: SourceFile): VariableDeclaration[] {
  const variables: VariableDeclaration[] = [];
  walkStatements(file, (statement) => {
    if (statement.kind !== SyntaxKind.VariableStatement) return;
    walk(statement, (node) => !(isVariableDeclaration(node) && variables.push(node)));
  });
  return variables;
}

function contains(file: SourceFile, test: (node: Node) => boolean): boolean {
  let found = false;
  walk(file, (node) => !(found ||= test(node)));
  return found;
}

function isConstEnum(node: Node): boolean {
  return isEnumDeclaration(node) && modifierOf(node, SyntaxKind.ConstKeyword) !== undefined;
}

/** Under `isolatedModules` a dependent may use a const enum only if it is not ambient. */
export function undeclareConstEnums(source: SourceFile, declarations: SourceFile): Edit[] {
  const nameOf = (node: Node): string => (isEnumDeclaration(node) ? node.name.text : "");
  const real = source.statements.filter((node) => isConstEnum(node) && !modifierOf(node, SyntaxKind.DeclareKeyword));
  return declarations.statements.flatMap((statement) => {
    const keyword = modifierOf(statement, SyntaxKind.DeclareKeyword);
    if (!keyword || !real.some((node) => nameOf(node) === nameOf(statement))) return [];
    return [{ start: keyword.getStart(declarations), end: keyword.end, text: "" }];
  });
}

/** Only a written `asserts` or `never` steers control flow, and declarations write every type. */
function gainsControlFlow(source: SourceFile, declarations: SourceFile): boolean {
  if (!/=> (?:asserts|never)\b/.test(declarations.text)) return false;
  const inferred = new Set(variablesOf(source).flatMap(({ name, type }) => (type ? [] : name.getText(source))));
  return variablesOf(declarations).some(({ name, type }) => {
    if (!type || !isFunctionTypeNode(type) || !type.type || !inferred.has(name.getText(declarations))) return false;
    return (
      type.type.kind === SyntaxKind.NeverKeyword ||
      (isTypePredicateNode(type.type) && Boolean(type.type.assertsModifier))
    );
  });
}

/** One that an inferred type could be made of. */
function hasLocalClass(source: SourceFile): boolean {
  const classes = source.text.match(/\bclass\b/g)?.length ?? 0;
  if (classes === source.statements.filter(({ kind }) => kind === SyntaxKind.ClassDeclaration).length) return false;
  const skipped = needlessBodies(source);
  let found = false;
  walk(source, (node) => {
    const isNested = node.kind === SyntaxKind.ClassDeclaration && node.parent.kind === SyntaxKind.Block;
    found ||= isNested || node.kind === SyntaxKind.ClassExpression;
    return !found && !skipped.has(node);
  });
  return found;
}

/** Why these declarations must not stand for this source, if the syntax shows a reason. */
export function lossIn(source: SourceFile, declarations: SourceFile): string | undefined {
  const { text } = declarations;
  if (text.includes("/*elided*/")) return "the compiler elides a recursive type to any";
  if (isJavaScript(source.fileName) && /\bany\b|\?[:)]/.test(text))
    return "JavaScript's looser rules apply to its types";
  if (hasLocalClass(source) && contains(declarations, ({ kind }) => kind === SyntaxKind.TypeLiteral)) {
    return "a class without a top-level name becomes an object type";
  }
  if (gainsControlFlow(source, declarations))
    return "an inferred assertion or never-returning function would narrow types";

  let hasNestedConstEnum = false;
  walkStatements(declarations, (node) => {
    hasNestedConstEnum ||= isConstEnum(node) && node.parent.kind !== SyntaxKind.SourceFile;
  });
  return hasNestedConstEnum ? "a const enum in a namespace would become ambient" : undefined;
}

function constantsOf(file: SourceFile): Constant[] {
  const constants: Constant[] = variablesOf(file);
  walkStatements(file, (statement) => {
    if (statement.kind !== SyntaxKind.ClassDeclaration) return;
    statement.forEachChild((member) => {
      if (isPropertyDeclaration(member) && modifierOf(member, SyntaxKind.ReadonlyKeyword)) constants.push(member);
    });
  });
  return constants;
}

/** A primitive, or what may be an enum. */
function mayBeWidened(type: Node): boolean {
  if (isUnionTypeNode(type)) return type.types.some(mayBeWidened);
  return PRIMITIVES.has(type.kind) || ((isTypeReferenceNode(type) || isImportTypeNode(type)) && !type.typeArguments);
}

/** The names of constants whose type may be a union of literals that declarations widen, as in `on ? "a" : "b"`. */
export function wideningCandidates(source: SourceFile, declarations: SourceFile): Node[] {
  const inferred = constantsOf(source).filter(({ type }) => !type);
  if (inferred.length === 0) return [];
  const wide = constantsOf(declarations).filter(({ type }) => type && mayBeWidened(type));
  const names = new Set(wide.map(({ name }) => name.getText(declarations)));
  const declared: Node[] = [];
  for (const { name } of inferred) {
    // The name may be a destructuring pattern.
    walk(name, (node) => void (isIdentifier(node) && names.has(node.text) && declared.push(node)));
  }
  return declared;
}
