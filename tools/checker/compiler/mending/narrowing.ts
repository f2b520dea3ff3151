// After `const mode: Mode = "dark"`, the type `typeof mode` is "dark". Declarations keep the query and drop what narrows it.
import { isTypeQueryNode, isVariableStatement, type Node, type SourceFile, SyntaxKind } from "typescript/ast";
import { type Checker, TypeFlags } from "typescript/sync";
import { isConstVariable } from "../syntax/constants.ts";
import { walk } from "../syntax/walk.ts";
import { type Asking, each } from "./pairing.ts";

const QUERY = /\btypeof\s+([\p{ID_Continue}$]+)/gu;

/** Narrowing reaches into none of these. */
const CLOSED = new Set([SyntaxKind.Block, SyntaxKind.FunctionDeclaration]);

const STEERS = new Set([
  SyntaxKind.ExpressionStatement,
  SyntaxKind.IfStatement,
  SyntaxKind.SwitchStatement,
  SyntaxKind.TryStatement,
  SyntaxKind.WhileStatement,
]);

/** The variables that their own initializer may narrow. A constant without a type has that of its initializer already. */
function initializedVariables(source: SourceFile): string[] {
  return source.statements
    .flatMap((statement) => (isVariableStatement(statement) ? [...statement.declarationList.declarations] : []))
    .filter(
      ({ initializer, type }) =>
        initializer && type?.kind !== SyntaxKind.TypeOperator && type?.kind !== SyntaxKind.FunctionType,
    )
    .filter((variable) => variable.type !== undefined || !isConstVariable(variable))
    .map(({ name }) => name.getText(source));
}

function queriedNames(source: SourceFile, declarations: SourceFile): Node[] {
  let names = new Set(Array.from(declarations.text.matchAll(QUERY), ([, name]) => name));
  if (names.size > 0 && !source.statements.some(({ kind }) => STEERS.has(kind))) {
    names = new Set(initializedVariables(source).filter((name) => names.has(name)));
  }
  if (names.size === 0) return [];
  const offsets = Array.from(source.text.matchAll(QUERY)).flatMap((match) => (names.has(match[1]) ? match.index : []));

  // The walk goes in source order, so it passes the offsets one by one.
  const queried: Node[] = [];
  let next = 0;
  walk(source, (node) => {
    while (offsets[next]! < node.pos) next++;
    if (!(offsets[next]! < node.end) || CLOSED.has(node.kind)) return false;
    if (isTypeQueryNode(node)) queried.push(node.exprName);
    return true;
  });
  return queried;
}

export function* losesNarrowing(checker: Checker, source: SourceFile, declarations: SourceFile): Asking<boolean> {
  const narrowed = yield* each(queriedNames(source, declarations), function* (name): Asking<boolean> {
    const symbol = yield* checker.getSymbolAtLocation.gen(name);
    if (!symbol) return false;
    const declared = yield* checker.getTypeOfSymbol.gen(symbol);
    if (!(declared.flags & (TypeFlags.Union | TypeFlags.Unknown | TypeFlags.Object))) return false;
    return (yield* checker.getTypeAtLocation.gen(name)).id !== declared.id;
  });
  return narrowed.includes(true);
}
