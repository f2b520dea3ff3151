import { isEnumDeclaration, type Node, NodeFlags, type SourceFile, SyntaxKind } from "typescript/ast";
import type { Edit } from "../../program/compiler.ts";
import { modifierOf } from "./walk.ts";

export function isConstVariable({ kind, parent }: Node): boolean {
  return kind === SyntaxKind.VariableDeclaration && Boolean(parent.flags & NodeFlags.Const);
}

export function isConstEnum(node: Node): boolean {
  return isEnumDeclaration(node) && modifierOf(node, SyntaxKind.ConstKeyword) !== undefined;
}

/** Under `isolatedModules` a dependent may use a const enum only if it is not ambient. */
export function undeclareConstEnums(source: SourceFile, declarations: SourceFile): Edit[] {
  if (!declarations.text.includes("const enum")) return [];
  const nameOf = (node: Node): string => (isEnumDeclaration(node) ? node.name.text : "");
  const real = source.statements.filter((node) => isConstEnum(node) && !modifierOf(node, SyntaxKind.DeclareKeyword));
  const names = new Set(real.map(nameOf));
  return declarations.statements.flatMap((statement) => {
    const keyword = names.has(nameOf(statement)) && modifierOf(statement, SyntaxKind.DeclareKeyword);
    return keyword ? { start: keyword.getStart(declarations), end: keyword.end, text: "" } : [];
  });
}
