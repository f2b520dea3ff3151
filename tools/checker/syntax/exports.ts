import { isExportAssignment, isExportDeclaration, type Node, type SourceFile, SyntaxKind } from "typescript/ast";
import { modifierOf } from "./walk.ts";

function exportsDefault(statement: Node): boolean {
  if (isExportAssignment(statement)) return !statement.isExportEquals;
  if (!isExportDeclaration(statement)) return modifierOf(statement, SyntaxKind.DefaultKeyword) !== undefined;
  const clause = statement.exportClause;
  const exported = clause?.kind === SyntaxKind.NamedExports ? clause.elements : [clause];
  return exported.some((element) => element?.name.text === "default");
}

export function hasDefaultExport(file: SourceFile): boolean {
  return file.text.includes("default") && file.statements.some(exportsDefault);
}
