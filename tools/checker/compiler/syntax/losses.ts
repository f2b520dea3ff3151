// The ways in which declarations, written without a complaint, mean something else than their source.
import {
  isBinaryExpression,
  isElementAccessExpression,
  isExpressionStatement,
  isModuleDeclaration,
  type Node,
  type SourceFile,
  SyntaxKind,
} from "typescript/ast";
import { isJavaScript } from "../../inputs/paths.ts";
import { needlessBodies } from "./bodies.ts";
import { holdersOf, isConstEnum } from "./constants.ts";
import { walk, walkStatements } from "./walk.ts";

const STEERS_CONTROL_FLOW = /(?:=>|\):) (?:asserts|never)\b/;

const VALUELESS = new Set([
  SyntaxKind.ExportDeclaration,
  SyntaxKind.ImportEqualsDeclaration,
  SyntaxKind.InterfaceDeclaration,
  SyntaxKind.ModuleBlock,
  SyntaxKind.ModuleDeclaration,
  SyntaxKind.TypeAliasDeclaration,
]);

function contains(file: SourceFile, test: (node: Node) => boolean): boolean {
  let found = false;
  walk(file, (node) => !(found ||= test(node)));
  return found;
}

function statementsOf(root: Node): Node[] {
  const statements: Node[] = [];
  walkStatements(root, (node) => void statements.push(node));
  return statements;
}

/** One that an inferred type could be made of. */
function hasLocalClass(source: SourceFile): boolean {
  const classes = source.text.match(/\bclass\b/g)?.length ?? 0;
  if (classes === source.statements.filter(({ kind }) => kind === SyntaxKind.ClassDeclaration).length) return false;
  const skipped = needlessBodies(source);
  let found = false;
  walk(source, (node) => {
    const isNested = node.kind === SyntaxKind.ClassDeclaration && node.parent.kind === SyntaxKind.Block;
    found ||= isNested || node.kind === SyntaxKind.ClassExpression;
    return !found && !skipped.has(node);
  });
  return found;
}

/** Only a written `asserts` or `never` steers control flow, and declarations write every type. */
function gainsControlFlow(source: SourceFile, declarations: SourceFile): boolean {
  if (!STEERS_CONTROL_FLOW.test(declarations.text)) return false;
  const inferred = new Set(holdersOf(source).flatMap(({ name, type }) => (type ? [] : name.getText(source))));
  return holdersOf(declarations).some(
    ({ name, type }) =>
      type && inferred.has(name.getText(declarations)) && STEERS_CONTROL_FLOW.test(type.getText(declarations)),
  );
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
  const empty = [...namespacesOf(declarations)].filter(([, hasValue]) => !hasValue);
  return empty.some(([name]) => namespacesOf(source).get(name));
}

/** As in `f["a b"] = 1`. A function's properties are declared as a namespace, which has no room for such names. */
function assignsToElement(source: SourceFile): boolean {
  return source.statements
    .filter(isExpressionStatement)
    .some(({ expression }) => isBinaryExpression(expression) && isElementAccessExpression(expression.left));
}

const LOSSES: readonly [reason: string, test: (source: SourceFile, declarations: SourceFile) => boolean][] = [
  ["the compiler elides a recursive type to any", (_, { text }) => text.includes("/*elided*/")],
  [
    "JavaScript's looser rules apply to its types",
    ({ fileName }, { text }) => isJavaScript(fileName) && /\bany\b|\?[:)]/.test(text),
  ],
  [
    "a class without a top-level name becomes an object type",
    (source, declarations) =>
      hasLocalClass(source) && contains(declarations, ({ kind }) => kind === SyntaxKind.TypeLiteral),
  ],
  ["an inferred assertion or never-returning function would narrow types", gainsControlFlow],
  [
    "a const enum in a namespace would become ambient",
    (_, declarations) => statementsOf(declarations).some((node) => isConstEnum(node) && node.parent !== declarations),
  ],
  ["a namespace would lose its value", losesNamespace],
  [
    "a function would lose a property",
    (source, { text }) => text.includes("declare function") && assignsToElement(source),
  ],
];

/** Why these declarations must not stand for this source, if the syntax shows a reason. */
export function lossIn(source: SourceFile, declarations: SourceFile): string | undefined {
  return LOSSES.find(([, test]) => test(source, declarations))?.[0];
}
