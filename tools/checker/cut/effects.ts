// What a piece of code does to the types around it, beside having one of its own.
import {
  type Identifier,
  isAccessExpression,
  isAssignmentOperator,
  isBinaryExpression,
  isCallExpression,
  isClassLikeDeclaration,
  isForInStatement,
  isForOfStatement,
  isFunctionLikeDeclaration,
  isIdentifier,
  isLogicalOrCoalescingAssignmentOperator,
  isPostfixUnaryExpression,
  isPrefixUnaryExpression,
  isPropertyAccessExpression,
  isTypeNode,
  type Node,
  SyntaxKind,
} from "typescript/ast";
import { meaningOf } from "../syntax/scopes.ts";
import { contains, modifierOf, rootOf, walk, withoutParentheses } from "../syntax/walk.ts";

/** The parts of what is assigned to, as in `[a, { b: c }] = pair`. */
const PATTERNS = new Set([
  SyntaxKind.ArrayLiteralExpression,
  SyntaxKind.NonNullExpression,
  SyntaxKind.ObjectLiteralExpression,
  SyntaxKind.ParenthesizedExpression,
  SyntaxKind.PropertyAssignment,
  SyntaxKind.ShorthandPropertyAssignment,
  SyntaxKind.SpreadAssignment,
  SyntaxKind.SpreadElement,
]);

const STEPS = new Set([SyntaxKind.MinusMinusToken, SyntaxKind.PlusPlusToken]);
const THIS_KINDS = new Set([SyntaxKind.SuperKeyword, SyntaxKind.ThisKeyword, SyntaxKind.ThisType]);

const isStep = (node: Node): boolean =>
  (isPrefixUnaryExpression(node) || isPostfixUnaryExpression(node)) && STEPS.has(node.operator);

/** "compound" reads the old value, as `+=` does. */
export type Assignment = "compound" | "plain";

export function assignmentTo(node: Node): Assignment | undefined {
  let target = node;
  while (PATTERNS.has(target.parent.kind)) {
    if ((target.parent as { objectAssignmentInitializer?: Node }).objectAssignmentInitializer === target)
      return undefined;
    target = target.parent;
  }
  const { parent } = target;
  if (isStep(parent)) return "compound";
  if (isForInStatement(parent) || isForOfStatement(parent)) return parent.initializer === target ? "plain" : undefined;
  if (!isBinaryExpression(parent) || parent.left !== target) return undefined;
  const { kind } = parent.operatorToken;
  if (kind === SyntaxKind.EqualsToken || isLogicalOrCoalescingAssignmentOperator(kind)) return "plain";
  return isAssignmentOperator(kind) ? "compound" : undefined;
}

/** The variables that are assigned to anywhere in some code. */
export function assignedIn(root: Node): [Identifier, Assignment][] {
  const found: [Identifier, Assignment][] = [];
  walk(root, (node) => {
    const assignment = isIdentifier(node) && assignmentTo(node);
    if (assignment && meaningOf(node)) found.push([node, assignment]);
  });
  return found;
}

/** A function that is called where it stands is part of the flow of control around it. */
export function runsInPlace(node: Node): boolean {
  let callee = node;
  while (callee.parent.kind === SyntaxKind.ParenthesizedExpression) callee = callee.parent;
  const isCalled = isCallExpression(callee.parent) && callee.parent.expression === callee;
  return isCalled && !modifierOf(node, SyntaxKind.AsyncKeyword);
}

/** Visits the code that runs when `root` does: not its types, nor the functions that it only makes. */
function walkInFlow(root: Node, visit: (node: Node) => boolean | void): void {
  walk(root, (node) => {
    const isCode = node.kind === SyntaxKind.ExpressionWithTypeArguments || !isTypeNode(node);
    const isLater = node.parent && isFunctionLikeDeclaration(node.parent) && node.parent.body === node;
    return isCode && (node === root || !isLater || runsInPlace(node.parent)) && visit(node);
  });
}

/** An expression inside which control may stop, or a value be asserted, as otherwise only in a statement. */
function holdsStatements(node: Node): boolean {
  if (isBinaryExpression(node)) return node.operatorToken.kind === SyntaxKind.CommaToken;
  return node.kind === SyntaxKind.ClassStaticBlockDeclaration || (isFunctionLikeDeclaration(node) && runsInPlace(node));
}

export function hasHiddenStatements(body: Node): boolean {
  let isFound = false;
  walkInFlow(body, (node) => !(isFound ||= holdsStatements(node)));
  return isFound;
}

function writes(node: Node): boolean {
  if (isBinaryExpression(node)) return isAssignmentOperator(node.operatorToken.kind);
  if (!isCallExpression(node)) return isStep(node) || node.kind === SyntaxKind.DeleteExpression;

  // These give `const list = []` its type.
  const callee = withoutParentheses(node.expression);
  return isPropertyAccessExpression(callee) && ["push", "unshift"].includes(callee.name.text);
}

export interface Effects {
  /** Whether it may change the type that a name has in the code after it. */
  narrows: boolean;
  /** The names to whose properties it assigns. For a function, that declares the property. */
  readonly expanded: string[];
  readonly assigned: string[];
}

export function effectsOf(root: Node, isSkipped: (node: Node) => boolean = () => false): Effects {
  const effects: Effects = { narrows: false, expanded: [], assigned: [] };
  walkInFlow(root, (node) => {
    if (isSkipped(node)) return false;
    effects.narrows ||= writes(node) || holdsStatements(node);
    const owner = isBinaryExpression(node) && writes(node) && isAccessExpression(node.left) && rootOf(node.left);
    if (owner && isIdentifier(owner)) effects.expanded.push(owner.text);
    if (isIdentifier(node) && assignmentTo(node)) effects.assigned.push(node.text);
    return true;
  });
  return effects;
}

const hasOwnThis = (node: Node): boolean =>
  isClassLikeDeclaration(node) || (isFunctionLikeDeclaration(node) && node.kind !== SyntaxKind.ArrowFunction);

/**
 * A function expression or a method of an object literal that uses `this` is inferred after the other arguments of a
 * call. Whether a body makes one do so, or undefined if that is not plain.
 */
export function makesThisMatter(body: Node): boolean | undefined {
  let owner: Node | undefined = body.parent;
  while (owner && !hasOwnThis(owner)) owner = owner.parent as Node | undefined;
  const isContextual =
    owner?.kind === SyntaxKind.FunctionExpression || owner?.parent.kind === SyntaxKind.ObjectLiteralExpression;
  if (!isContextual || !contains(body, ({ kind }) => THIS_KINDS.has(kind))) return false;
  let isOwn = false;
  walk(body, (node) => !(isOwn ||= node.kind === SyntaxKind.ThisKeyword) && !hasOwnThis(node) && !isTypeNode(node));
  return isOwn || undefined;
}
