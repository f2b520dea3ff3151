// Where the syntax shows that declarations, written without a complaint, mean something else than their source.
import {
  isBinaryExpression,
  isElementAccessExpression,
  isExpressionStatement,
  isModuleDeclaration,
  type Node,
  type SourceFile,
  SyntaxKind,
} from "typescript/ast";
import { isJavaScript } from "../../basics/paths.ts";
import { isConstEnum } from "./constants.ts";
import type { Inferred } from "./inferred.ts";
import { walkStatements } from "./walk.ts";

const VALUELESS = new Set([
  SyntaxKind.ExportDeclaration,
  SyntaxKind.ImportEqualsDeclaration,
  SyntaxKind.InterfaceDeclaration,
  SyntaxKind.ModuleBlock,
  SyntaxKind.ModuleDeclaration,
  SyntaxKind.TypeAliasDeclaration,
]);

function statementsOf(root: Node): Node[] {
  const statements: Node[] = [];
  walkStatements(root, (node) => void statements.push(node));
  return statements;
}

/** A call ends the flow of control only if `never` is written. */
function gainsNever({ written }: Inferred): boolean {
  const isFunction = written.kind === SyntaxKind.FunctionDeclaration || written.kind === SyntaxKind.MethodDeclaration;
  return isFunction && written.type.kind === SyntaxKind.NeverKeyword;
}

/** By name, whether each namespace exists at run time. */
function namespacesOf(file: SourceFile): Map<string, boolean> {
  const namespaces = new Map<string, boolean>();
  for (const { name, body } of statementsOf(file).filter(isModuleDeclaration)) {
    const hasValue = statementsOf(body ?? name).some(
      ({ kind, parent }) => parent.kind === SyntaxKind.ModuleBlock && !VALUELESS.has(kind),
    );
    namespaces.set(name.text, hasValue || namespaces.get(name.text) === true);
  }
  return namespaces;
}

function losesNamespace(source: SourceFile, declarations: SourceFile): boolean {
  if (!declarations.text.includes("namespace ")) return false;
  const real = namespacesOf(source);
  return [...namespacesOf(declarations)].some(([name, hasValue]) => !hasValue && real.get(name));
}

/** As in `f["a b"] = 1`. A function's properties are declared as a namespace, which has no room for such names. */
function assignsToElement(source: SourceFile): boolean {
  return source.statements
    .filter(isExpressionStatement)
    .some(({ expression }) => isBinaryExpression(expression) && isElementAccessExpression(expression.left));
}

type Test = (source: SourceFile, declarations: SourceFile, inferred: readonly Inferred[]) => boolean;

const LOSSES: readonly [reason: string, test: Test][] = [
  ["the compiler elides a recursive type to any", (_, { text }) => text.includes("/*elided*/")],
  [
    "JavaScript's looser rules apply to its types",
    ({ fileName }, { text }) => isJavaScript(fileName) && /\bany\b|\?[:)]/.test(text),
  ],
  ["an inferred never-returning function would narrow types", (_, __, inferred) => inferred.some(gainsNever)],
  [
    "a const enum in a namespace would become ambient",
    (_, declarations) =>
      declarations.text.includes("const enum") &&
      statementsOf(declarations).some((node) => isConstEnum(node) && node.parent !== declarations),
  ],
  ["a namespace would lose its value", losesNamespace],
  [
    "a function would lose a property",
    (source, { text }) => text.includes("declare function") && assignsToElement(source),
  ],
];

/** Why these declarations must not stand for this source, if the syntax shows a reason. */
export function lossIn(
  source: SourceFile,
  declarations: SourceFile,
  inferred: readonly Inferred[],
): string | undefined {
  return LOSSES.find(([, test]) => test(source, declarations, inferred))?.[0];
}
