// Whether control reaches the end of a function, which decides between `void` and `never`, and adds `undefined` to
// what it returns. A call may never return and a `switch` may be exhaustive, so often only the compiler can tell.
import {
  type Block,
  type Expression,
  type ExpressionStatement,
  type ForStatement,
  type IfStatement,
  isBreakStatement,
  isCallExpression,
  isDeclarationStatement,
  isDefaultClause,
  isExpression,
  isFunctionTypeNode,
  isIdentifier,
  isPropertyAccessExpression,
  isTypeReferenceNode,
  type Node,
  type SwitchStatement,
  SyntaxKind,
  type TryStatement,
} from "typescript/ast";
import { type Parts, type Scopes, TYPE, VALUE } from "../syntax/scopes.ts";
import { contains, rootOf, walk } from "../syntax/walk.ts";

const VARIABLES = new Set([SyntaxKind.BindingElement, SyntaxKind.Parameter, SyntaxKind.VariableDeclaration]);

/** Standard globals of which nothing has the result `never`, and none asserts. */
const RETURNING_GLOBALS =
  /^(?:console|document|localStorage|sessionStorage|Object|Reflect|(?:clear|set)(?:Interval|Timeout)|queueMicrotask)$/;
const COLLECTIONS = /^(?:Array|Map|Set|WeakMap|WeakSet)$/;

/** Whether a callee is a function whose type says `void`, or a method of a standard collection. */
function returnsByType(callee: Node, type: Node, scopes: Scopes): boolean {
  if (isIdentifier(callee)) return isFunctionTypeNode(type) && type.type?.kind === SyntaxKind.VoidKeyword;
  if (!isPropertyAccessExpression(callee) || !isIdentifier(callee.expression)) return false;
  const name = isTypeReferenceNode(type) ? type.typeName.getText() : "";
  return type.kind === SyntaxKind.ArrayType || (COLLECTIONS.test(name) && !scopes.find(name, TYPE, type));
}

/** In JavaScript, `const { a } = require("b")` is an import. */
function isRequired(declaration: Node): boolean {
  const variable: Parts = declaration.kind === SyntaxKind.BindingElement ? declaration.parent.parent : declaration;
  const value = variable.initializer && rootOf(variable.initializer);
  return value !== undefined && isCallExpression(value) && value.expression.getText() === "require";
}

/** Only a call through names whose types are all written can end the flow of control. */
function returns(expression: Expression, scopes: Scopes): boolean {
  if (!isCallExpression(expression)) return true;
  const callee = expression.expression;
  const root = rootOf(callee);
  if (!isIdentifier(root)) return isCallExpression(root);
  const found = scopes.find(root.text, VALUE, root);
  if (!found) return RETURNING_GLOBALS.test(root.text);
  const { kind, type, body } = found.declaration;
  if (VARIABLES.has(kind))
    return type
      ? returnsByType(callee, type, scopes)
      : found.scope.kind !== SyntaxKind.ForOfStatement && !isRequired(found.declaration);
  const isPlainFunction = kind === SyntaxKind.FunctionDeclaration && body !== undefined && root === callee;
  return isPlainFunction && (!type || type.kind === SyntaxKind.VoidKeyword);
}

const mayBeConstant = (condition: Node): boolean =>
  contains(condition, ({ kind }) => kind === SyntaxKind.TrueKeyword || kind === SyntaxKind.FalseKeyword);

/** Whether control surely gets from the start of a statement to its end. */
export function completes(statement: Node, scopes: Scopes): boolean {
  const passes = (inner: Node | undefined): boolean => !inner || completes(inner, scopes);
  switch (statement.kind) {
    case SyntaxKind.Block:
      return (statement as Block).statements.every(passes);
    case SyntaxKind.ExpressionStatement:
      return returns((statement as ExpressionStatement).expression, scopes);
    case SyntaxKind.IfStatement: {
      const { expression, thenStatement, elseStatement } = statement as IfStatement;
      const branches = [thenStatement, elseStatement];
      return mayBeConstant(expression) ? branches.every(passes) : branches.some(passes);
    }
    case SyntaxKind.ForStatement:
    case SyntaxKind.WhileStatement: {
      const condition = (statement as ForStatement).condition ?? (statement as Partial<IfStatement>).expression;
      return condition !== undefined && !mayBeConstant(condition);
    }
    case SyntaxKind.TryStatement: {
      const { tryBlock, catchClause, finallyBlock } = statement as TryStatement;
      return (passes(tryBlock) || (catchClause !== undefined && passes(catchClause.block))) && passes(finallyBlock);
    }
    case SyntaxKind.SwitchStatement:
      return (statement as SwitchStatement).caseBlock.clauses.some(
        ({ statements }) => isPlainBreak(statements.at(-1)) && statements.slice(0, -1).every(passes),
      );
    case SyntaxKind.EmptyStatement:
    case SyntaxKind.ForInStatement:
    case SyntaxKind.ForOfStatement:
    case SyntaxKind.VariableStatement:
      return true;
    default:
      return isDeclarationStatement(statement);
  }
}

const isPlainBreak = (node: Node | undefined): boolean => node !== undefined && isBreakStatement(node) && !node.label;

function hasBreak(root: Node): boolean {
  let isFound = false;
  walk(root, (node) => !(isFound ||= isBreakStatement(node)) && !isExpression(node));
  return isFound;
}

/** Whether control surely does not get to the end of a statement. */
export function stops(statement: Node | undefined): boolean {
  switch (statement?.kind) {
    case SyntaxKind.ReturnStatement:
    case SyntaxKind.ThrowStatement:
      return true;
    case SyntaxKind.Block:
      return (statement as Block).statements.some(stops);
    case SyntaxKind.IfStatement:
      return stops((statement as IfStatement).thenStatement) && stops((statement as IfStatement).elseStatement);
    case SyntaxKind.TryStatement: {
      const { tryBlock, catchClause } = statement as TryStatement;
      return stops(tryBlock) && (!catchClause || stops(catchClause.block));
    }
    case SyntaxKind.SwitchStatement: {
      const { clauses } = (statement as SwitchStatement).caseBlock;
      return clauses.some(isDefaultClause) && clauses.at(-1)!.statements.some(stops) && !hasBreak(statement);
    }
    default:
      return false;
  }
}
