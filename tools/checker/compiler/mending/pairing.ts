// Walks a type as declarations write it beside the type that the compiler inferred, down to the nodes that are asked for.
import { isIdentifier, isLiteralExpression, type Node, SyntaxKind } from "typescript/ast";
import { all, type APIRequestGenerator, type Checker, type Signature, type Type } from "typescript/sync";
import type { Parts } from "../syntax/inferred.ts";

/** Questions to the compiler. Those of all generators in one batch travel together, a round trip for each level. */
export type Asking<Result> = APIRequestGenerator<Result>;

export function* each<Item, Result>(items: readonly Item[], ask: (item: Item) => Asking<Result>): Asking<Result[]> {
  const results: Result[] = [];
  // A call takes only so many arguments.
  for (let from = 0; from < items.length; from += 10_000) {
    results.push(...(yield* all(...items.slice(from, from + 10_000).map((item) => ask(item)))));
  }
  return results;
}

/** The members of a union are not told apart: each of `nodes` is written for one of `types`. */
export interface Pair {
  readonly nodes: readonly Node[];
  readonly types: readonly Type[];
}

/** From a type to some of those that it is made of. Steps with one key are the same. */
interface Step {
  readonly key: string;
  readonly take: (type: Type, checker: Checker) => Asking<readonly Type[]>;
}

const TRANSPARENT = new Set([
  SyntaxKind.IntersectionType,
  SyntaxKind.NamedTupleMember,
  SyntaxKind.OptionalType,
  SyntaxKind.ParenthesizedType,
  SyntaxKind.TypeOperator,
  SyntaxKind.UnionType,
]);

const CONSTRUCTS = new Set([SyntaxKind.ConstructorType, SyntaxKind.ConstructSignature]);
const CALLS = new Set([
  SyntaxKind.CallSignature,
  SyntaxKind.FunctionDeclaration,
  SyntaxKind.FunctionType,
  SyntaxKind.MethodDeclaration,
  SyntaxKind.MethodSignature,
]);

function textOf(name: Node | undefined): string | undefined {
  return name && (isIdentifier(name) || isLiteralExpression(name)) ? name.text : undefined;
}

function toArgument(index: number): Step {
  return {
    key: `<${index}`,
    *take(type, checker) {
      const own = type.isTypeReference() ? yield* checker.getTypeArguments.gen(type) : [];
      return [own[index], (yield* type.getAliasTypeArguments.gen())[index]].filter((found) => found !== undefined);
    },
  };
}

function toProperty(name: string): Step {
  return {
    key: `.${name}`,
    *take(type, checker) {
      const property = type.isObjectType() ? yield* checker.getPropertyOfType.gen(type, name) : undefined;
      return property ? [yield* checker.getTypeOfSymbol.gen(property)] : [];
    },
  };
}

const TO_INDEXED: Step = {
  key: "[]",
  *take(type) {
    return type.isObjectType() ? (yield* type.getIndexInfos.gen()).map(({ valueType }) => valueType) : [];
  },
};

/** To the return type, or to a parameter's. */
function intoSignature({ kind }: Node, parameter: string | undefined): Step {
  function* partOf(signature: Signature, checker: Checker): Asking<Type[]> {
    if (parameter === undefined) return [yield* signature.getReturnType.gen()];
    const symbol = (yield* signature.getParameters.gen()).find(({ name }) => name === parameter);
    return symbol ? [yield* checker.getTypeOfSymbol.gen(symbol)] : [];
  }
  return {
    key: `${CONSTRUCTS.has(kind)}(${parameter ?? ""}`,
    *take(type, checker) {
      if (!type.isObjectType()) return [];
      const signatures = yield* (CONSTRUCTS.has(kind) ? type.getConstructSignatures : type.getCallSignatures).gen();
      return (yield* each(signatures, (signature) => partOf(signature, checker))).flat();
    },
  };
}

/** "same" where a child stands for the type of its parent, or for one member of that. */
function stepTo(child: Parts): Step | "same" | undefined {
  const parent: Parts & { typeArguments?: readonly Node[]; elements?: readonly Node[] } = child.parent;
  if (TRANSPARENT.has(parent.kind)) return "same";
  if (CALLS.has(parent.kind) || CONSTRUCTS.has(parent.kind)) {
    if (child === parent.type) return intoSignature(parent, undefined);
    return child.kind === SyntaxKind.Parameter ? intoSignature(parent, textOf(child.name) ?? "__0") : undefined;
  }
  if (parent.kind === SyntaxKind.TypeLiteral) {
    if (child.kind === SyntaxKind.IndexSignature) return TO_INDEXED;
    const name = textOf(child.name);
    return name === undefined ? (child.name ? undefined : "same") : toProperty(name);
  }
  if (parent.kind === SyntaxKind.ArrayType) return toArgument(0);
  const index = (parent.typeArguments ?? parent.elements)?.indexOf(child) ?? -1;
  if (index >= 0) return toArgument(index);
  return child === parent.type && parent.kind !== SyntaxKind.MappedType && parent.kind !== SyntaxKind.RestType
    ? "same"
    : undefined;
}

function* withMembers(type: Type): Asking<Type[]> {
  if (!type.isUnionType() && !type.isIntersectionType()) return [type];
  return [type, ...(yield* each(yield* type.getTypes.gen(), withMembers)).flat()];
}

/** `wanted` are at or below `root`, which is written for `type`. Those that no step leads to are left out. */
export function* pairUp(checker: Checker, root: Node, type: Type, wanted: readonly Node[]): Asking<Pair[]> {
  const isWanted = new Set(wanted);
  const children = new Map<Node, Set<Node>>();
  for (let node of wanted) {
    for (; node !== root && !children.get(node.parent)?.has(node); node = node.parent) {
      children.set(node.parent, (children.get(node.parent) ?? new Set<Node>()).add(node));
    }
  }

  function* descend(nodes: Node[], whole: readonly Type[]): Asking<Pair[]> {
    const types = [...new Set((yield* each(whole, withMembers)).flat())];
    const steps = new Map<string, [Step, Node[]]>();
    for (const node of nodes) {
      for (const child of children.get(node) ?? []) {
        const step = stepTo(child);
        if (step === "same") nodes.push(child);
        else if (step && steps.has(step.key)) steps.get(step.key)![1].push(child);
        else if (step) steps.set(step.key, [step, [child]]);
      }
    }
    const below = yield* each([...steps.values()], function* ([{ take }, next]) {
      return yield* descend(next, (yield* each(types, (one) => take(one, checker))).flat());
    });
    return [{ nodes: nodes.filter((node) => isWanted.has(node)), types }, ...below.flat()];
  }
  return (yield* descend([root], [type])).filter(({ nodes }) => nodes.length > 0);
}
