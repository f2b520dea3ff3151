// A stub is the shortest body that gives a function the same type as its own.
import {
  type ClassLikeDeclaration,
  type FunctionLikeDeclaration,
  isClassLikeDeclaration,
  isConditionalExpression,
  isExpression,
  isFunctionLike,
  isPropertyDeclaration,
  isReturnStatement,
  type Node,
  type SourceFile,
  SyntaxKind,
} from "typescript/ast";
import { sortedSet } from "../basics/names.ts";
import { isJavaScript } from "../basics/paths.ts";
import { ANY_MEANING, type Parts, type Scopes } from "../syntax/scopes.ts";
import { walk, withoutParentheses } from "../syntax/walk.ts";
import { hasHiddenStatements, makesThisMatter, runsInPlace } from "./effects.ts";
import { completes, stops } from "./endings.ts";

/** Every JSX expression has the same type. */
export const ANY_JSX = "<a/>";

const JSX = new Set([SyntaxKind.JsxElement, SyntaxKind.JsxFragment, SyntaxKind.JsxSelfClosingElement]);
const LITERALS = new Set([
  SyntaxKind.FalseKeyword,
  SyntaxKind.NullKeyword,
  SyntaxKind.NumericLiteral,
  SyntaxKind.StringLiteral,
  SyntaxKind.TrueKeyword,
]);

/** In JavaScript these declare something from inside a body: a field, a parameter, an export or a type. */
const DECLARES_IN_JAVASCRIPT = /\b(?:arguments|exports|require|super|this)\b|@(?:callback|import|typedef)\b/;

export interface Surroundings {
  readonly file: SourceFile;
  readonly scopes: Scopes;
  /** The variable by which JSX finds its types. */
  readonly jsxName: string;
}

/** A field with neither a type nor a value gets its type from the constructor. */
function infersFields(owner: ClassLikeDeclaration): boolean {
  return owner.members.some((member) => isPropertyDeclaration(member) && !member.type && !member.initializer);
}

/** Callers see the signatures of an overloaded function, and never that of its implementation. */
function isOverloaded(fn: Parts, { scopes, file }: Surroundings): boolean {
  if (!fn.name || isJavaScript(file.fileName)) return false;
  const name = fn.name.getText(file);
  if (fn.kind === SyntaxKind.FunctionDeclaration) {
    const first = scopes.find(name, ANY_MEANING, fn.parent)?.declaration;
    return first?.kind === fn.kind && first.parent === fn.parent && !first.body;
  }
  const before: Parts | undefined = isClassLikeDeclaration(fn.parent)
    ? fn.parent.members.find(({ end }) => end === fn.pos)
    : undefined;
  const isSignature = before?.kind === SyntaxKind.MethodDeclaration && !before.body;
  return isSignature && before.name!.getText(file) === name;
}

/** What the function returns, with undefined for a bare `return`. */
function returnedBy(body: Node): (Node | undefined)[] {
  const returned: (Node | undefined)[] = body.kind === SyntaxKind.Block ? [] : [body];
  walk(body, (node) => {
    if (isReturnStatement(node)) returned.push(node.expression);
    return !isExpression(node) && !isFunctionLike(node);
  });
  const values: (Node | undefined)[] = [];
  for (const one of returned) {
    const value = one && withoutParentheses(one);
    if (value && isConditionalExpression(value)) returned.push(value.whenTrue, value.whenFalse);
    else values.push(value);
  }
  return values;
}

/** The statements from which the compiler infers the same result, if that is plain to see. */
function plainResult(
  fn: FunctionLikeDeclaration,
  body: Node,
  { file, scopes, jsxName }: Surroundings,
): string | undefined {
  const returned = returnedBy(body);
  const values = returned.filter((value) => value !== undefined);
  const factoryAt = (node: Node): Node | undefined => scopes.find(jsxName, ANY_MEANING, node)?.declaration;
  const hasOwnFactory = (jsx: Node): boolean => factoryAt(jsx) !== factoryAt(fn);
  if (!values.every((value) => (JSX.has(value.kind) ? !hasOwnFactory(value) : LITERALS.has(value.kind))))
    return undefined;

  // A declared function or method without a result is `void`, even if it never returns.
  if (values.length === 0 && (fn.kind === SyntaxKind.FunctionDeclaration || isClassLikeDeclaration(fn.parent)))
    return "";
  const results = sortedSet(
    values.map((value) => `return ${JSX.has(value.kind) ? ANY_JSX : value.getText(file)};`),
  ).join("");
  if (values.length < returned.length) return results && `${results}return;`;
  if (body.kind !== SyntaxKind.Block || stops(body)) return results || "throw 0;";
  return completes(body, scopes) && !hasHiddenStatements(body) ? results && `${results}return;` : undefined;
}

/** Undefined where the body must stay. What it assigns to is for the caller to see to. */
export function stubFor(fn: FunctionLikeDeclaration, body: Node, around: Surroundings): string | undefined {
  const { file } = around;
  if (runsInPlace(fn) || (isJavaScript(file.fileName) && DECLARES_IN_JAVASCRIPT.test(body.getFullText(file))))
    return undefined;
  if (fn.kind === SyntaxKind.Constructor) return infersFields(fn.parent as ClassLikeDeclaration) ? undefined : "{}";

  const hasWrittenResult = fn.type !== undefined || fn.kind === SyntaxKind.SetAccessor || isOverloaded(fn, around);

  // What a generator yields decides its type, or at least when that is inferred.
  const isDeclared = fn.kind === SyntaxKind.FunctionDeclaration || isClassLikeDeclaration(fn.parent);
  if (fn.asteriskToken && !(hasWrittenResult && isDeclared)) return undefined;
  const result = hasWrittenResult ? "" : plainResult(fn, body, around);
  const usesThis = result === undefined ? undefined : makesThisMatter(body);
  return usesThis === undefined ? undefined : `{${usesThis ? "this;" : ""}${result}}`;
}
