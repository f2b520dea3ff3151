// Some types have no syntax, and the compiler writes the nearest that has, without a word:
// - a literal that widens, as in `() => on ? "a" : "b"`, becomes one that does not, or in a constant its primitive;
// - the type of a faulty expression becomes `any`, which unlike it leads to further errors, or the name of the type
//   parameter that it was inferred for;
// - an instance of a class that cannot be named becomes an object type;
// - an object literal's property gets a written type, and so a call of it may steer control flow, as an assertion does.
import {
  isFunctionLikeDeclaration,
  isIdentifier,
  isImportTypeNode,
  isLiteralTypeNode,
  isQualifiedName,
  isStringLiteralLikeNode,
  isTypeLiteralNode,
  isTypePredicateNode,
  isTypeQueryNode,
  isTypeReferenceNode,
  isUnionTypeNode,
  type Node,
  type QualifiedName,
  type SourceFile,
  SyntaxKind,
} from "typescript/ast";
import {
  type Checker,
  type LiteralType,
  SymbolFlags,
  type Type,
  TypeFlags,
  TypeFormatFlags,
  TypePredicateKind,
} from "typescript/sync";
import type { Edit } from "../../program/compiler.ts";
import { isConstVariable } from "../syntax/constants.ts";
import type { Inferred, Parts } from "../syntax/inferred.ts";
import { modifierOf, walk } from "../syntax/walk.ts";
import { type Asking, each, type Pair, pairUp } from "./pairing.ts";

export type Difference =
  | { readonly kind: "edit"; readonly edit: Edit }
  /** The node is a literal type that should widen. */
  | { readonly kind: "widening"; readonly node: Node }
  | { readonly kind: "loss"; readonly reason: string };

/** Undocumented: a member that does not exist has the compiler's error type. */
export const ERROR_TYPE = '{}["error"]';

const MAY_HOLD_SUSPECT = /[{|]|=>|\bany\b/;

const PRIMITIVES = new Set([
  SyntaxKind.BigIntKeyword,
  SyntaxKind.BooleanKeyword,
  SyntaxKind.NumberKeyword,
  SyntaxKind.StringKeyword,
]);

/** The name of a type that could be an enum or a member of one. */
function bareName(node: Node): Node | undefined {
  if (isTypeReferenceNode(node)) return node.typeArguments ? undefined : node.typeName;
  return isImportTypeNode(node) && !node.typeArguments && !node.isTypeOf ? node.qualifier : undefined;
}

function memberName(node: Node): QualifiedName | undefined {
  const name = bareName(node);
  return name && isQualifiedName(name) ? name : undefined;
}

/** Inference widens a literal that stands alone, unless it is spread into an object as it is. */
function mayBeWidening(node: Node, file: SourceFile): boolean {
  const parent: Parts = node.parent;
  const isProperty = parent.kind === SyntaxKind.PropertySignature && !modifierOf(parent, SyntaxKind.ReadonlyKeyword);
  if (!isProperty && !isUnionTypeNode(parent)) return false;
  if (isLiteralTypeNode(node)) return node.literal.kind !== SyntaxKind.NullKeyword;
  const member = memberName(node)?.right.text;
  return member !== undefined && (!isProperty || member === parent.name!.getText(file));
}

function declaresTypeParameter(node: Node, name: string): boolean {
  const { typeParameters } = node as { typeParameters?: readonly { name: { text: string } }[] };
  return typeParameters?.some((parameter) => parameter.name.text === name) ?? false;
}

/** A plain name that no function or class around it declares. */
function mayBeStrayParameter(node: Node): boolean {
  const name = isTypeReferenceNode(node) ? bareName(node) : undefined;
  if (!name || !isIdentifier(name)) return false;
  let scope = node;
  while (scope.parent && !declaresTypeParameter(scope, name.text)) scope = scope.parent;
  return !scope.parent;
}

const isSteeringType = (type: Node | undefined): boolean =>
  type?.kind === SyntaxKind.NeverKeyword || (type !== undefined && isTypePredicateNode(type) && !!type.assertsModifier);

/** Whether this is the type of a property, and may be that of an assertion or of a function that never returns. */
function maySteer(node: Node): boolean {
  if (node.parent.kind !== SyntaxKind.PropertySignature || (node.parent as Parts).type !== node) return false;
  if (node.kind === SyntaxKind.FunctionType) return isSteeringType((node as Parts).type);
  return isTypeLiteralNode(node)
    ? node.members.some(({ kind }) => kind === SyntaxKind.CallSignature)
    : isTypeReferenceNode(node) || isImportTypeNode(node) || isTypeQueryNode(node);
}

/** The nodes that may stand for another type than they say. The compiler is asked of these alone. */
function suspectsIn({ written, origin }: Inferred, file: SourceFile, mayHideClass: () => boolean): Node[] {
  const { type } = written;
  const suspects: Node[] = [];
  if (!MAY_HOLD_SUSPECT.test(file.text.slice(type.pos, type.end))) return suspects;
  const hasOwnParameters = origin?.initializer !== undefined && isFunctionLikeDeclaration(origin.initializer);
  walk(type, (node) => {
    if (
      node.kind === SyntaxKind.AnyKeyword ||
      (node.kind === SyntaxKind.TypeLiteral && mayHideClass()) ||
      mayBeWidening(node, file) ||
      maySteer(node) ||
      mayBeStrayParameter(node)
    )
      suspects.push(node);
    return (
      node.kind !== SyntaxKind.TypeParameter &&
      !(hasOwnParameters && node.parent === type && node.kind === SyntaxKind.Parameter)
    );
  });
  return suspects;
}

/** Whether this may be a constant such as `on ? "a" : "b"`, declared as a `string`. */
function mayBeWidened({ written }: Inferred): boolean {
  if (!isConstVariable(written) && !modifierOf(written, SyntaxKind.ReadonlyKeyword)) return false;
  const members = isUnionTypeNode(written.type) ? written.type.types : [written.type];
  return members.some((node) => PRIMITIVES.has(node.kind) || bareName(node));
}

function keyOfNode(node: Node, file: SourceFile): string | undefined {
  if (!isLiteralTypeNode(node)) return memberName(node) && `.${memberName(node)!.right.text}`;
  return isStringLiteralLikeNode(node.literal) ? `"${node.literal.text}` : node.getText(file);
}

/** The literals among some types that widen, in the form of `keyOfNode`. */
function* wideningKeys(types: readonly Type[]): Asking<Set<string>> {
  const literals = types.filter(
    ({ flags }) => flags & TypeFlags.Freshable && !(flags & TypeFlags.Union),
  ) as LiteralType[];
  const keys = yield* each(literals, function* (type): Asking<string[]> {
    if ((yield* type.getFreshType.gen())?.id !== type.id) return [];
    if (type.flags & TypeFlags.EnumLike) return [`.${(yield* type.getSymbol.gen())?.name}`];
    return [
      typeof type.value === "string" ? `"${type.value}` : `${type.value}${typeof type.value === "bigint" ? "n" : ""}`,
    ];
  });
  return new Set(keys.flat());
}

function* isWidened(type: Type): Asking<boolean> {
  if (!type.isUnionType()) return false;
  const members = yield* type.getTypes.gen();
  const booleans = new Set(members.flatMap((member) => (member.isBooleanLiteralType() ? member.value : [])));
  const kept = members.filter((member) => booleans.size < 2 || !member.isBooleanLiteralType());
  return (yield* wideningKeys(kept)).size > 0;
}

function* isUnnamedClass(checker: Checker, type: Type, origin: Node): Asking<boolean> {
  if (!type.isTypeReference() && !type.isClassOrInterface()) return false;
  if (!(((yield* type.getSymbol.gen())?.flags ?? 0) & SymbolFlags.Class)) return false;
  const written = yield* checker.typeToString.gen(type, origin, TypeFormatFlags.WriteClassExpressionAsTypeLiteral);
  return written.startsWith("{");
}

function* steers(checker: Checker, type: Type): Asking<boolean> {
  const signatures = type.isObjectType() ? yield* type.getCallSignatures.gen() : [];
  const verdicts = yield* each(signatures, function* (signature) {
    const predicate = yield* checker.getTypePredicateOfSignature.gen(signature);
    if (predicate) return predicate.kind === TypePredicateKind.AssertsIdentifier;
    return Boolean((yield* signature.getReturnType.gen()).flags & TypeFlags.Never);
  });
  return verdicts.includes(true);
}

function* differencesIn(
  { nodes, types }: Pair,
  checker: Checker,
  origin: Node,
  file: SourceFile,
): Asking<Difference[]> {
  if (nodes.some(({ kind }) => kind === SyntaxKind.TypeLiteral)) {
    const unnamed = yield* each(types, (type) => isUnnamedClass(checker, type, origin));
    if (unnamed.includes(true)) return [{ kind: "loss", reason: "a class that it cannot name becomes an object type" }];
  }
  if (nodes.some(maySteer) && (yield* each(types, (type) => steers(checker, type))).includes(true)) {
    return [{ kind: "loss", reason: "a call of an inferred property would steer control flow" }];
  }
  const widening = yield* wideningKeys(nodes.some((node) => keyOfNode(node, file)) ? types : []);
  const edit = (start: number, end: number, text: string): Difference => ({ kind: "edit", edit: { start, end, text } });
  return nodes.flatMap((node) => {
    const start = node.getStart(file);
    if (node.kind === SyntaxKind.AnyKeyword || mayBeStrayParameter(node))
      return types.some((type) => type.isErrorType()) ? edit(start, node.end, ERROR_TYPE) : [];
    if (!widening.has(keyOfNode(node, file) ?? "")) return [];
    const member = memberName(node);
    if (!member) return { kind: "widening", node };

    // Undocumented: read with brackets, a member of an enum's value keeps the type that widens.
    return [edit(start, start, "(typeof "), edit(member.left.end, node.end, `)["${member.right.text}"]`)];
  });
}

/** How a written type differs from the inferred one. */
export function* differences(
  checker: Checker,
  inferred: Inferred,
  file: SourceFile,
  mayHideClass: () => boolean,
): Asking<Difference[]> {
  const { written, origin } = inferred;
  if (!origin) return [];
  const suspects = suspectsIn(inferred, file, mayHideClass);
  if (suspects.length === 0 && !mayBeWidened(inferred)) return [];

  const type = yield* checker.getTypeAtLocation.gen(origin);
  if (mayBeWidened(inferred) && (yield* isWidened(type))) {
    return [{ kind: "loss", reason: "a constant's union of literals would be widened" }];
  }
  const pairs = suspects.length === 0 ? [] : yield* pairUp(checker, written, type, suspects);
  return (yield* each(pairs, (pair) => differencesIn(pair, checker, origin, file))).flat();
}
