// `const HOUR = 60 * MINUTE` is declared as a `number`, yet an enum may be built on its value. The compiler tells the
// value only of an enum's members, so that of a constant is worked out here, by its rules.
import {
  isBinaryExpression,
  isIdentifier,
  isNumericLiteral,
  isParenthesizedExpression,
  isPrefixUnaryExpression,
  isPropertyAccessExpression,
  isStringLiteralLikeNode,
  isTemplateExpression,
  type Node,
  SyntaxKind,
} from "typescript/ast";
import { type Checker, SymbolFlags } from "typescript/sync";
import type { Edit } from "../../program/compiler.ts";
import { isConstVariable } from "../syntax/constants.ts";
import type { Inferred, Parts } from "../syntax/inferred.ts";
import type { Asking } from "./pairing.ts";

type Value = number | string | undefined;

const LONGEST_VALUE = 10_000;

/** The globals that count as constants. */
const NOT_FINITE = new Set(["Infinity", "NaN"]);

const UNARY = new Map<SyntaxKind, (a: number) => number>([
  [SyntaxKind.MinusToken, (a) => -a],
  [SyntaxKind.PlusToken, (a) => a],
  [SyntaxKind.TildeToken, (a) => ~a],
]);

const BINARY = new Map<SyntaxKind, (a: number, b: number) => number>([
  [SyntaxKind.AmpersandToken, (a, b) => a & b],
  [SyntaxKind.AsteriskAsteriskToken, (a, b) => a ** b],
  [SyntaxKind.AsteriskToken, (a, b) => a * b],
  [SyntaxKind.BarToken, (a, b) => a | b],
  [SyntaxKind.CaretToken, (a, b) => a ^ b],
  [SyntaxKind.GreaterThanGreaterThanGreaterThanToken, (a, b) => a >>> b],
  [SyntaxKind.GreaterThanGreaterThanToken, (a, b) => a >> b],
  [SyntaxKind.LessThanLessThanToken, (a, b) => a << b],
  [SyntaxKind.MinusToken, (a, b) => a - b],
  [SyntaxKind.PercentToken, (a, b) => a % b],
  [SyntaxKind.PlusToken, (a, b) => a + b],
  [SyntaxKind.SlashToken, (a, b) => a / b],
]);

function isEntityName(node: Node): boolean {
  return isIdentifier(node) || (isPropertyAccessExpression(node) && isEntityName(node.expression));
}

function apply(operator: SyntaxKind, a: Value, b: Value): Value {
  if (typeof a === "number" && typeof b === "number") return BINARY.get(operator)?.(a, b);
  const joined = operator === SyntaxKind.PlusToken && a !== undefined && b !== undefined ? `${a}${b}` : undefined;
  return joined !== undefined && joined.length <= LONGEST_VALUE ? joined : undefined;
}

class Evaluator {
  readonly #checker: Checker;
  /** A constant has no value while it is being worked out, which ends a circle. */
  readonly #constants = new Map<Node, Value>();

  constructor(checker: Checker) {
    this.#checker = checker;
  }

  *constant(declaration: Parts): Asking<Value> {
    if (!isConstVariable(declaration) || declaration.type || !declaration.initializer) return undefined;
    if (!this.#constants.has(declaration)) {
      this.#constants.set(declaration, undefined);
      this.#constants.set(declaration, yield* this.#expression(declaration.initializer));
    }
    return this.#constants.get(declaration);
  }

  *#expression(expression: Node): Asking<Value> {
    // A long sum leans to the left, and would overflow the stack.
    const operations: { operatorToken: Node; right: Node }[] = [];
    let first = expression;
    for (; isBinaryExpression(first) && BINARY.has(first.operatorToken.kind); first = first.left)
      operations.push(first);
    let value = yield* this.#operand(first);
    for (const { operatorToken, right } of operations.toReversed()) {
      if (value === undefined) break;
      value = apply(operatorToken.kind, value, yield* this.#expression(right));
    }
    return value;
  }

  *#operand(node: Node): Asking<Value> {
    if (isNumericLiteral(node)) return Number(node.text);
    if (isStringLiteralLikeNode(node)) return node.text;
    if (isParenthesizedExpression(node)) return yield* this.#expression(node.expression);
    if (isPrefixUnaryExpression(node)) {
      const operand = yield* this.#expression(node.operand);
      return typeof operand === "number" ? UNARY.get(node.operator)?.(operand) : undefined;
    }
    if (isTemplateExpression(node)) {
      let text: Value = node.head.text;
      for (const { expression, literal } of node.templateSpans) {
        if (text === undefined) break;
        text = apply(
          SyntaxKind.PlusToken,
          apply(SyntaxKind.PlusToken, text, yield* this.#expression(expression)),
          literal.text,
        );
      }
      return text;
    }
    return isEntityName(node) ? yield* this.#named(node) : undefined;
  }

  *#named(name: Node): Asking<Value> {
    let symbol = yield* this.#checker.getSymbolAtLocation.gen(name);
    if (symbol && symbol.flags & SymbolFlags.Alias) symbol = yield* this.#checker.getAliasedSymbol.gen(symbol);
    const handle = symbol?.valueDeclaration;
    if (handle?.kind === SyntaxKind.EnumMember) {
      const type = yield* this.#checker.getTypeOfSymbol.gen(symbol!);
      return type.isStringLiteralType() || type.isNumberLiteralType() ? type.value : undefined;
    }
    const declaration = handle?.kind === SyntaxKind.VariableDeclaration ? yield* handle.resolve.gen() : undefined;
    if (declaration && !isConstVariable(declaration) && NOT_FINITE.has(symbol!.name)) return Number(symbol!.name);
    return declaration && (yield* this.constant(declaration));
  }
}

function expressionFor(value: number | string): string {
  if (typeof value === "string") return `${JSON.stringify(value)} + ""`;
  return Number.isFinite(value) ? `${value} + 0` : `${Math.sign(value) || 0} / 0`;
}

/** Gives a constant an initializer that has its value, and is no literal either. */
export function* restoreValue(checker: Checker, { written, origin }: Inferred): Asking<Edit[]> {
  const { kind, pos, end } = written.type;
  if (!origin || (kind !== SyntaxKind.NumberKeyword && kind !== SyntaxKind.StringKeyword)) return [];
  const value = yield* new Evaluator(checker).constant(origin);
  return value === undefined ? [] : [{ start: pos - 1, end, text: ` = ${expressionFor(value)}` }];
}
