// Finds what a file tests, from its syntax alone.
import type { ast, PluginContext } from "@rules_tscheck/plugin";
import type { Question } from "./values.ts";

type Ts = PluginContext["ts"];

/** What follows if the answer is always the same. */
interface Consequences {
  readonly ifYes?: string | undefined;
  readonly ifNo?: string | undefined;
}

export interface Condition {
  readonly subject: ast.Node;
  readonly question: Question;
  readonly consequences: Consequences;
}

export function withoutParentheses(node: ast.Node, ts: Ts): ast.Node {
  return ts.isParenthesizedExpression(node) ? withoutParentheses(node.expression, ts) : node;
}

/** Parents come first. A long chain of operators would overflow the stack if this recursed. */
export function descendantsOf(root: ast.Node): ast.Node[] {
  const nodes = [root];
  for (const node of nodes) node.forEachChild((child) => void nodes.push(child));
  return nodes;
}

export function conditionsIn(file: ast.SourceFile, ts: Ts): Condition[] {
  const conditions: Condition[] = [];
  const operatorOf = (node: ast.Node): string => (ts.isBinaryExpression(node) ? node.operatorToken.getText() : "");
  const isNot = (node: ast.Node): node is ast.PrefixUnaryExpression =>
    ts.isPrefixUnaryExpression(node) && node.operator === ts.SyntaxKind.ExclamationToken;
  const absence = (node: ast.Node): Question | undefined => {
    if (node.kind === ts.SyntaxKind.NullKeyword) return "null";
    return ts.isIdentifier(node) && node.text === "undefined" ? "undefined" : undefined;
  };

  const ask = (node: ast.Node, question: Question, { ifYes, ifNo }: Consequences = {}): void => {
    const subject = withoutParentheses(node, ts);
    const operator = operatorOf(subject);

    // The operand of a `!`, and the left side of an operator, are asked about where the walk meets them.
    if (question === "truthy" && isNot(subject)) return;
    if (!ts.isBinaryExpression(subject) || !["&&", "||", "??"].includes(operator)) {
      conditions.push({ subject, question, consequences: { ifYes, ifNo } });
    } else if (question === "truthy" && operator !== "??") {
      ask(subject.right, question, operator === "&&" ? { ifNo } : { ifYes });
    } else if (question === "nullish" && operator === "??") {
      ask(subject.right, question, { ifNo });
    }
  };

  const askOfOperator = ({ left, right }: ast.BinaryExpression, operator: string): void => {
    const skipped = `The right side of ${operator} never runs.`;
    if (operator.startsWith("??")) ask(left, "nullish", { ifNo: skipped });
    else if (operator.startsWith("&&")) ask(left, "truthy", { ifNo: skipped });
    else if (operator.startsWith("||")) {
      // `a && "yes" || "no"` is an old way to write a conditional.
      const inner = withoutParentheses(left, ts);
      const isConditional = operatorOf(inner) === "&&" && !isOnlyTested(left.parent);
      if (!isConditional) ask(left, "truthy", { ifYes: skipped });
    } else if (/^[=!]==?$/.test(operator)) {
      const [subject, other] = absence(left) ? [right, left] : [left, right];
      const question = absence(other);
      const result = (isEqual: boolean): string => `The comparison is always ${isEqual === operator.startsWith("=")}.`;
      if (question)
        ask(subject, operator.length === 2 ? "nullish" : question, { ifYes: result(true), ifNo: result(false) });
    }
  };

  const isOnlyTested = (node: ast.Node): boolean => {
    const { parent } = node;
    if (ts.isParenthesizedExpression(parent) || ["&&", "||"].includes(operatorOf(parent))) return isOnlyTested(parent);
    return isNot(parent) || testOf(parent) === node;
  };

  const testOf = (node: ast.Node): ast.Node | undefined => {
    if (ts.isIfStatement(node) || ts.isWhileStatement(node) || ts.isDoStatement(node)) return node.expression;
    return ts.isForStatement(node) || ts.isConditionalExpression(node) ? node.condition : undefined;
  };

  const askOfLoop = (loop: ast.Node, test: ast.Node): void => {
    const deliberate = ts.isDoStatement(loop) ? ["true", "1", "false", "0"] : ["true", "1"];
    if (deliberate.includes(withoutParentheses(test, ts).getText())) return;
    const ifNo = ts.isDoStatement(loop) ? "The loop never repeats." : "The loop's body never runs.";
    ask(test, "truthy", { ifYes: "It never ends the loop.", ifNo });
  };

  for (const node of descendantsOf(file)) {
    const test = testOf(node);
    if (ts.isIfStatement(node)) {
      const ifYes = node.elseStatement && "The else branch never runs.";
      ask(node.expression, "truthy", { ifYes, ifNo: "The branch never runs." });
    } else if (ts.isConditionalExpression(node)) {
      ask(node.condition, "truthy", { ifYes: "The part after : never runs.", ifNo: "The part after ? never runs." });
    } else if (test) {
      askOfLoop(node, test);
    } else if (isNot(node)) {
      ask(node.operand, "truthy");
    } else if (ts.isBinaryExpression(node)) {
      askOfOperator(node, operatorOf(node));
    } else if ((ts.isAccessExpression(node) || ts.isCallExpression(node)) && node.questionDotToken) {
      ask(node.expression, "nullish", { ifYes: "What follows ?. never runs.", ifNo: "The ?. is not needed." });
    }
  }
  return conditions;
}
