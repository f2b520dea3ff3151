// The places where a type is known to promise more than the value keeps.
import type { ast, PluginContext, sync } from "@rules_tscheck/plugin";
import { descendantsOf, withoutParentheses } from "./conditions.ts";
import type { Question } from "./values.ts";

export class Doubts {
  readonly #checker: sync.Checker;
  readonly #ts: PluginContext["ts"];
  readonly #checksIndexes: boolean;
  readonly #nodes = new Map<ast.Node, ast.Node[]>();

  constructor({ checker, program, ts }: PluginContext) {
    this.#checker = checker;
    this.#ts = ts;
    this.#checksIndexes = program.getCompilerOptions().noUncheckedIndexedAccess ?? false;
  }

  /** In `a?.b?.c`, the type of `b` without the `undefined` that the first `?.` adds. */
  ownType(subject: ast.Node, question: Question): sync.Type | undefined {
    const ts = this.#ts;
    const isLink = question === "nullish" && ts.isOptionalChain(subject) && ts.isOptionalChain(subject.parent);
    const symbol = isLink && ts.isPropertyAccessExpression(subject) ? this.#symbolOf(subject) : undefined;
    return symbol && this.#checker.getTypeOfSymbol(symbol);
  }

  /** Whether the value has a source that the compiler takes on trust. */
  isUnreliable(expression: ast.Node, followed: Set<ast.Node> = new Set()): boolean {
    const ts = this.#ts;
    const node = withoutParentheses(expression, ts);
    const follow = (source: ast.Node): boolean => this.isUnreliable(source, followed);
    if (ts.isAssertionExpression(node)) return !ts.isConstTypeReference(node.type);
    if (ts.isNonNullExpression(node)) return true;
    if (ts.isAwaitExpression(node) || ts.isSatisfiesExpression(node)) return follow(node.expression);
    if (ts.isConditionalExpression(node)) return follow(node.whenTrue) || follow(node.whenFalse);
    if (ts.isBinaryExpression(node)) return follow(node.right) || follow(node.left);
    if (ts.isCallExpression(node)) return ts.isOptionalChain(node) && follow(node.expression);
    if (ts.isAccessExpression(node)) return this.#isUnreliableAccess(node, followed);
    if (!ts.isIdentifier(node)) return false;

    const declaration = this.#symbolOf(node)?.valueDeclaration;
    if (declaration?.path.match(/\.d\.[cm]?ts$/) || node.text === "globalThis") return true;
    const variable = declaration?.resolve();
    if (!variable || followed.has(variable)) return false;
    followed.add(variable);
    return this.#isUnreliableVariable(variable, followed);
  }

  #isUnreliableAccess(node: ast.AccessExpression, followed: Set<ast.Node>): boolean {
    const ts = this.#ts;
    const symbol = this.#symbolOf(node);
    const isIndexed = !symbol || !(symbol.flags & (ts.SymbolFlags.Value | ts.SymbolFlags.Alias));
    if (isIndexed && !this.#checksIndexes) return true;

    // Every object type has it, but not every object.
    if (symbol?.name === "constructor") return true;
    const member = symbol?.valueDeclaration;
    const property = member?.kind === ts.SyntaxKind.PropertyDeclaration ? member.resolve() : undefined;
    if (property && ts.isPropertyDeclaration(property) && !property.initializer) {
      const isStatic = property.modifiers?.some(({ kind }) => kind === ts.SyntaxKind.StaticKeyword);
      if (isStatic || property.postfixToken?.kind === ts.SyntaxKind.ExclamationToken) return true;
    }

    // An element that exists has the members that its type says. What is cast, or is a global, need not.
    const object = withoutParentheses(node.expression, ts);
    if (ts.isOptionalChain(node) && !ts.isOptionalChain(node.parent)) return this.isUnreliable(object, followed);
    return this.#isTakenOnTrust(object);
  }

  #isTakenOnTrust(expression: ast.Node): boolean {
    const ts = this.#ts;
    const node = withoutParentheses(expression, ts);
    if (ts.isAccessExpression(node)) return this.#isTakenOnTrust(node.expression);
    if (ts.isAssertionExpression(node)) return !ts.isConstTypeReference(node.type);
    if (!ts.isIdentifier(node)) return ts.isMetaProperty(node);
    const declaration = this.#symbolOf(node)?.valueDeclaration;
    if (node.text === "globalThis" || declaration?.path.match(/\.d\.[cm]?ts$/)) return true;
    const variable = declaration?.resolve();
    const value = variable && ts.isVariableDeclaration(variable) ? variable.initializer : undefined;
    return (
      value !== undefined && (this.#isAny(value) || (ts.isAssertionExpression(value) && this.#isTakenOnTrust(value)))
    );
  }

  #isUnreliableVariable(variable: ast.Node, followed: Set<ast.Node>): boolean {
    const ts = this.#ts;
    const isUnreliable = (value: ast.Node): boolean => this.#isAny(value) || this.isUnreliable(value, followed);
    if (this.#writesTo(variable).some(({ parent }) => !ts.isBinaryExpression(parent) || isUnreliable(parent.right))) {
      return true;
    }
    if (ts.isBindingElement(variable)) return this.#isUnreliableBinding(variable, isUnreliable);
    if (!ts.isVariableDeclaration(variable)) return false;
    const { initializer, type, parent } = variable;
    if (!initializer) {
      const statement = parent.parent;
      const isDeclared =
        ts.isVariableStatement(statement) &&
        statement.modifiers?.some(({ kind }) => kind === ts.SyntaxKind.DeclareKeyword);
      return ts.isVariableStatement(statement) && !isDeclared;
    }

    // `const DEBUG: boolean = false` asks to be taken for either. A copy of a narrowed value is as stale as that.
    return (
      type?.kind === ts.SyntaxKind.BooleanKeyword ||
      isUnreliable(initializer) ||
      this.#isStaleCopy(withoutParentheses(initializer, ts))
    );
  }

  #isUnreliableBinding(element: ast.BindingElement, isUnreliable: (value: ast.Node) => boolean): boolean {
    const ts = this.#ts;
    const pattern = element.parent;
    const holder = pattern.parent;
    if (ts.isVariableDeclaration(holder) && holder.initializer && isUnreliable(holder.initializer)) return true;
    if (this.#checksIndexes || element.dotDotDotToken) return false;
    const name = element.propertyName ?? element.name;
    const key = ts.isArrayBindingPattern(pattern) ? String(pattern.elements.indexOf(element)) : name?.getText();
    return !this.#checker.getTypeAtLocation(pattern).getProperty(key ?? "");
  }

  #isStaleCopy(value: ast.Node): boolean {
    const declared = this.typeBeforeStaleNarrowing(value);
    return declared !== undefined && declared.id !== this.#checker.getTypeAtLocation(value).id;
  }

  /** The compiler keeps a narrowing across calls. If one may have changed the value, this is its declared type. */
  typeBeforeStaleNarrowing(node: ast.Node): sync.Type | undefined {
    const ts = this.#ts;
    const symbol = ts.isIdentifier(node) || ts.isAccessExpression(node) ? this.#symbolOf(node) : undefined;
    if (ts.isElementAccessExpression(node) && !symbol)
      return this.#followsCall(node) ? this.#checker.getAnyType() : undefined;
    if (!symbol) return undefined;
    const variable = ts.isIdentifier(node) ? symbol.valueDeclaration?.resolve() : undefined;
    const scope = this.#scopeOf(node);
    const mayHaveChanged = variable
      ? this.#writesTo(variable).some((write) => this.#scopeOf(write) !== scope)
      : this.#followsCall(node);
    return mayHaveChanged ? this.#checker.getTypeOfSymbol(symbol) : undefined;
  }

  /** Whether other code can run in the node's function before the node does. */
  #followsCall(node: ast.Node): boolean {
    const ts = this.#ts;
    const scope = this.#scopeOf(node);
    let end = node.pos;
    for (let outer = node; outer !== scope; outer = outer.parent)
      if (ts.isIterationStatement(outer, false)) end = outer.end;
    const { CallExpression, NewExpression, TaggedTemplateExpression, AwaitExpression, YieldExpression } = ts.SyntaxKind;
    const kinds = [CallExpression, NewExpression, TaggedTemplateExpression, AwaitExpression, YieldExpression];
    return this.#nodesIn(scope).some((other) => other.end <= end && kinds.includes(other.kind));
  }

  /** The names that assign to a variable, plainly or by destructuring. */
  #writesTo(variable: ast.Node): ast.Node[] {
    const ts = this.#ts;
    const isVariable =
      ts.isVariableDeclaration(variable) || ts.isBindingElement(variable) || ts.isParameterDeclaration(variable);
    const name = isVariable ? variable.name?.getText() : undefined;
    return this.#nodesIn(this.#scopeOf(variable)).filter(
      (node) => ts.isIdentifier(node) && node.text === name && this.#isAssigned(node),
    );
  }

  #isAssigned(node: ast.Node): boolean {
    const ts = this.#ts;
    const { parent } = node;
    if (ts.isBinaryExpression(parent))
      return parent.left === node && ts.isAssignmentOperator(parent.operatorToken.kind);
    if (ts.isForOfStatement(parent) || ts.isForInStatement(parent)) return parent.initializer === node;
    if (ts.isPrefixUnaryExpression(parent) || ts.isPostfixUnaryExpression(parent)) {
      return parent.operator === ts.SyntaxKind.PlusPlusToken || parent.operator === ts.SyntaxKind.MinusMinusToken;
    }
    const isPattern =
      ts.isArrayLiteralExpression(parent) ||
      ts.isObjectLiteralExpression(parent) ||
      ts.isPropertyAssignment(parent) ||
      ts.isShorthandPropertyAssignment(parent) ||
      ts.isParenthesizedExpression(parent);
    return isPattern && this.#isAssigned(parent);
  }

  #isAny(value: ast.Node): boolean {
    return (this.#checker.getTypeAtLocation(value).flags & this.#ts.TypeFlags.Any) !== 0;
  }

  #symbolOf(node: ast.Node): sync.Symbol | undefined {
    const ts = this.#ts;
    if (!ts.isElementAccessExpression(node)) return this.#checker.getSymbolAtLocation(node);
    const key = node.argumentExpression;
    return ts.isStringLiteral(key) || ts.isNumericLiteral(key) ? this.#checker.getSymbolAtLocation(key) : undefined;
  }

  #scopeOf(node: ast.Node): ast.Node {
    let scope = node.parent;
    while (!this.#ts.isSourceFile(scope) && !this.#ts.isFunctionLikeDeclaration(scope)) scope = scope.parent;
    return scope;
  }

  #nodesIn(scope: ast.Node): ast.Node[] {
    if (!this.#nodes.has(scope)) this.#nodes.set(scope, descendantsOf(scope));
    return this.#nodes.get(scope)!;
  }
}
