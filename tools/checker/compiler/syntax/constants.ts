// Constants, whose declarations say less than their initializers.
import {
  isBinaryExpression,
  isEnumDeclaration,
  isExportAssignment,
  isIdentifier,
  isImportTypeNode,
  isPropertyDeclaration,
  isTypeReferenceNode,
  isUnionTypeNode,
  isVariableStatement,
  type Node,
  NodeFlags,
  type SourceFile,
  SyntaxKind,
  type VariableDeclaration,
} from "typescript/ast";
import type { Edit } from "../../program/compiler.ts";
import { modifierOf, walk, walkStatements } from "./walk.ts";

const PRIMITIVES = new Set([SyntaxKind.BigIntKeyword, SyntaxKind.NumberKeyword, SyntaxKind.StringKeyword]);
const ARITHMETIC = new Set(["+", "-", "*", "/", "%", "**", "|", "&", "^", "<<", ">>", ">>>"]);
const OPERANDS = new Set([
  SyntaxKind.NumericLiteral,
  SyntaxKind.ParenthesizedExpression,
  SyntaxKind.PrefixUnaryExpression,
  SyntaxKind.StringLiteral,
]);

export interface Holder {
  readonly name: Node;
  readonly type?: Node;
}

/** Variables and class properties, outside any function. */
export function holdersOf(file: SourceFile): Holder[] {
  const holders: Holder[] = [];
  walkStatements(file, (statement) => {
    if (isVariableStatement(statement)) holders.push(...statement.declarationList.declarations);
    if (statement.kind !== SyntaxKind.ClassDeclaration) return;
    statement.forEachChild((member) => void (isPropertyDeclaration(member) && holders.push(member)));
  });
  return holders;
}

/** A primitive, or what may be an enum. */
function mayBeWidened(type: Node): boolean {
  if (isUnionTypeNode(type)) return type.types.some(mayBeWidened);
  return PRIMITIVES.has(type.kind) || ((isTypeReferenceNode(type) || isImportTypeNode(type)) && !type.typeArguments);
}

/** The nodes whose type may be a union of literals that declarations widen, as in `const a = on ? "b" : "c"`. */
export function wideningCandidates(source: SourceFile, declarations: SourceFile): Node[] {
  const wide = holdersOf(declarations).filter(({ type }) => type && mayBeWidened(type));
  if (wide.length === 0) return [];
  const names = new Set(wide.map(({ name }) => name.getText(declarations)));
  const candidates: Node[] = source.statements.filter(isExportAssignment);
  for (const { name, type } of holdersOf(source)) {
    // The name may be a destructuring pattern.
    if (!type) walk(name, (node) => void (isIdentifier(node) && names.has(node.text) && candidates.push(node)));
  }
  return candidates;
}

export function isConstEnum(node: Node): boolean {
  return isEnumDeclaration(node) && modifierOf(node, SyntaxKind.ConstKeyword) !== undefined;
}

/** Under `isolatedModules` a dependent may use a const enum only if it is not ambient. */
function undeclareConstEnums(source: SourceFile, declarations: SourceFile): Edit[] {
  const nameOf = (node: Node): string => (isEnumDeclaration(node) ? node.name.text : "");
  const real = source.statements.filter((node) => isConstEnum(node) && !modifierOf(node, SyntaxKind.DeclareKeyword));
  return declarations.statements.flatMap((statement) => {
    const keyword = modifierOf(statement, SyntaxKind.DeclareKeyword);
    if (!keyword || !real.some((node) => nameOf(node) === nameOf(statement))) return [];
    return [{ start: keyword.getStart(declarations), end: keyword.end, text: "" }];
  });
}

function topLevelConstants(file: SourceFile): Map<string, VariableDeclaration> {
  const lists = file.statements.flatMap((node) => (isVariableStatement(node) ? node.declarationList : []));
  const constants = lists.flatMap(({ flags, declarations }) => (flags & NodeFlags.Const ? [...declarations] : []));
  return new Map(constants.map((constant) => [constant.name.getText(file), constant]));
}

/** `const HOUR = 60 * 60` is a `number`, yet an enum may be built on its value. So it keeps its initializer. */
function restoreArithmetic(source: SourceFile, declarations: SourceFile): Edit[] {
  const declared = topLevelConstants(declarations);
  const isKnown = (node: Node): boolean => {
    if (isIdentifier(node)) return declared.has(node.text);
    if (isBinaryExpression(node)) return ARITHMETIC.has(node.operatorToken.getText(source));
    return (
      OPERANDS.has(node.kind) || (node.kind >= SyntaxKind.FirstPunctuation && node.kind <= SyntaxKind.LastPunctuation)
    );
  };
  return [...(declared.size === 0 ? [] : topLevelConstants(source))].flatMap(([name, { type, initializer }]) => {
    const written = declared.get(name);
    if (type || !initializer || !written?.type || !PRIMITIVES.has(written.type.kind)) return [];
    let isArithmetic = true;
    walk(initializer, (node) => (isArithmetic &&= isKnown(node)));
    return isArithmetic ? { start: written.name.end, end: written.end, text: ` = ${initializer.getText(source)}` } : [];
  });
}

export function restoreConstants(source: SourceFile, declarations: SourceFile): Edit[] {
  return [...undeclareConstEnums(source, declarations), ...restoreArithmetic(source, declarations)];
}
