import {
  isIdentifier,
  isInterfaceDeclaration,
  isModuleBlock,
  isModuleDeclaration,
  isStringLiteral,
  isVariableStatement,
  type Node,
  type SourceFile,
} from "typescript/ast";
import type { Member } from "../program/survey.ts";
import { isGlobalBlock, isModule } from "./ambient.ts";

function nameOf(node: Node): string | undefined {
  const { name } = node as { name?: Node };
  return name && (isIdentifier(name) || isStringLiteral(name)) ? name.text : undefined;
}

function childrenOf(node: Node): readonly Node[] {
  if (isInterfaceDeclaration(node)) return node.members;
  if (!isModuleDeclaration(node) || !node.body) return [];
  if (!isModuleBlock(node.body)) return [node.body];
  return node.body.statements.flatMap((inner): readonly Node[] =>
    isVariableStatement(inner) ? inner.declarationList.declarations : [inner],
  );
}

/** The members that a file adds to interfaces, namespaces and modules which other files declare too. */
export function addedMembers(file: SourceFile): Member[] {
  const isOpenToAll = (statement: Node): boolean =>
    !isModule(file) || isGlobalBlock(statement) || (isModuleDeclaration(statement) && isStringLiteral(statement.name));
  const members: Member[] = [];
  const containers = file.statements.filter(isOpenToAll).map((node): [Node, string?] => [node]);
  for (const [container, outer] of containers) {
    const of = isGlobalBlock(container) ? "globalThis" : nameOf(container);
    const isNamed = isModuleDeclaration(container) && isStringLiteral(container.name);
    const root = isGlobalBlock(container) ? undefined : (outer ?? (isNamed ? `"${of}"` : of));
    for (const child of childrenOf(container)) {
      const name = nameOf(child);
      if (of !== undefined && name !== undefined) members.push({ of, name, root });
      containers.push([child, root]);
    }
  }
  return members;
}
