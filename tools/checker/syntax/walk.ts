import {
  isAccessExpression,
  isNonNullExpression,
  isParenthesizedExpression,
  type Node,
  type SyntaxKind,
} from "typescript/ast";

/** Visits nodes in source order, and skips the children of one for which `visit` returns false. It does not recurse. */
export function walk(root: Node, visit: (node: Node) => boolean | void): void {
  const stack = [root];
  const children: Node[] = [];
  const collect = (child: Node): void => void children.push(child);
  for (let node = stack.pop(); node; node = stack.pop()) {
    if (visit(node) === false) continue;
    node.forEachChild(collect);
    for (let child = children.pop(); child; child = children.pop()) stack.push(child);
  }
}

export function modifierOf(node: Node, kind: SyntaxKind): Node | undefined {
  return (node as { modifiers?: readonly Node[] }).modifiers?.find((modifier) => modifier.kind === kind);
}

export function contains(root: Node, test: (node: Node) => boolean): boolean {
  let isFound = false;
  walk(root, (node) => !(isFound ||= test(node)));
  return isFound;
}

export function withoutParentheses(node: Node): Node {
  while (isParenthesizedExpression(node)) node = node.expression;
  return node;
}

/** The `a` of `a.b[c]`. */
export function rootOf(node: Node): Node {
  while (isAccessExpression(node) || isParenthesizedExpression(node) || isNonNullExpression(node))
    node = node.expression;
  return node;
}
