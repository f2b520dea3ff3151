import {
  isIdentifier,
  isModuleBlock,
  isModuleDeclaration,
  isStringLiteral,
  type Node,
  type SourceFile,
  SyntaxKind,
} from "typescript/ast";
import { sortedSet } from "../basics/names.ts";
import type { Ambient } from "../formats/cache.ts";
import { declaredNames } from "./scopes.ts";

export function isModule(file: SourceFile): boolean {
  return Boolean(file.externalModuleIndicator ?? file.commonJsModuleIndicator);
}

export function isGlobalBlock(node: Node): boolean {
  return isModuleDeclaration(node) && isIdentifier(node.name) && node.name.text === "global";
}

/** What a file declares for everyone. `augments` holds specifiers as they are written. */
export function ambientOf(file: SourceFile): Ambient | undefined {
  const isModuleFile = isModule(file);
  const globals: string[] = [];
  const modules: string[] = [];
  const visit = (statement: Node, isGlobal: boolean): void => {
    if (isModuleDeclaration(statement) && (isStringLiteral(statement.name) || isGlobalBlock(statement))) {
      if (isStringLiteral(statement.name)) modules.push(statement.name.text);
      const statements = statement.body && isModuleBlock(statement.body) ? statement.body.statements : [];
      for (const inner of statements) visit(inner, isGlobalBlock(statement));
    } else if (isGlobal || statement.kind === SyntaxKind.NamespaceExportDeclaration) {
      globals.push(...declaredNames(statement));
    }
  };
  for (const statement of file.statements) visit(statement, !isModuleFile);

  const directives =
    file.referencedFiles.length + file.typeReferenceDirectives.length + file.libReferenceDirectives.length;
  if (globals.length + modules.length === 0 && (isModuleFile || directives === 0)) return undefined;
  return {
    globals: sortedSet(globals),
    modules: isModuleFile ? [] : sortedSet(modules),
    augments: isModuleFile ? sortedSet(modules) : [],
  };
}
