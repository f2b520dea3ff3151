import { type Node, SyntaxKind } from "typescript/ast";

/** Visits nodes in source order, and skips the children of one for which `visit` returns false. It does not recurse. */
export function walk(root: Node, visit: (node: Node) => boolean | void, withJsDoc = false): void {
  const stack = [root];
  const children: Node[] = [];
  const collect = (child: Node): void => void children.push(child);
  for (let node = stack.pop(); node; node = stack.pop()) {
    if (visit(node) === false) continue;
    if (withJsDoc) node.jsDoc?.forEach(collect);
    node.forEachChild(collect);
    for (let child = children.pop(); child; child = children.pop()) stack.push(child);
  }
}

export function modifierOf(node: Node, kind: SyntaxKind): Node | undefined {
  return (node as { modifiers?: readonly Node[] }).modifiers?.find((modifier) => modifier.kind === kind);
}

/** Visits the statements of a file and of the namespaces in it. */
export function walkStatements(file: Node, visit: (statement: Node) => void): void {
  walk(file, (node) => {
    visit(node);
    return node === file || node.kind === SyntaxKind.ModuleDeclaration || node.kind === SyntaxKind.ModuleBlock;
  });
}
