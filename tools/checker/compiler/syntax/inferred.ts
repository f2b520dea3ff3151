// Where declarations hold a type that their source left to inference. Only there can they say less than it does.
import {
  isBinaryExpression,
  isClassDeclaration,
  isConstructorDeclaration,
  isExportAssignment,
  isExpressionStatement,
  isFunctionLikeDeclaration,
  isIdentifier,
  isModuleBlock,
  isModuleDeclaration,
  isPropertyAccessExpression,
  isTokenKind,
  isVariableStatement,
  type Node,
  type SourceFile,
  SyntaxKind,
} from "typescript/ast";
import type { Edit } from "../../program/compiler.ts";
import { modifierOf } from "./walk.ts";

/** The parts that variables, functions and members have in common. */
export interface Parts extends Node {
  readonly name?: Node;
  readonly type?: Node;
  readonly initializer?: Node;
}

export interface Inferred {
  /** A variable, function or class member of the declarations. */
  readonly written: Parts & { readonly type: Node };
  /** The source's node of that type. Absent if there is nothing to compare, as where the initializer spells it out. */
  readonly origin: Parts | undefined;
}

type Visit = (key: string, declaration: Parts, bound?: Node) => void;

function visitBindings(name: Node, visit: (identifier: string, bound: Node) => void): void {
  if (isIdentifier(name)) visit(name.text, name.parent);
  else name.forEachChild(({ name: inner }: Parts) => void (inner && visitBindings(inner, visit)));
}

function visitMembers(owner: Node, scope: string, file: SourceFile, visit: Visit): void {
  if (!isClassDeclaration(owner)) return;
  const prefix = scope + (modifierOf(owner, SyntaxKind.DefaultKeyword) ? "default" : owner.name?.text);
  const members = owner.members.flatMap<Parts>((member) =>
    isConstructorDeclaration(member) ? member.parameters.filter(({ modifiers }) => modifiers) : member,
  );
  for (const member of members) {
    if (!member.name || member.kind === SyntaxKind.SetAccessor) continue;
    const side = modifierOf(member, SyntaxKind.StaticKeyword) ? "." : "#";
    visit(prefix + side + member.name.getText(file).replace(/^["']|["']$/g, ""), member);
  }
}

/** Visits what is declared outside any function, under a key that is the same in a source and in its declarations. */
function visitDeclarations(
  file: SourceFile,
  visit: Visit,
  statements: readonly Parts[] = file.statements,
  scope = "",
): void {
  for (const statement of statements) {
    if (isVariableStatement(statement)) {
      for (const declaration of statement.declarationList.declarations) {
        visitBindings(declaration.name, (name, bound) => visit(scope + name, declaration, bound));
      }
    } else if (statement.kind === SyntaxKind.FunctionDeclaration) {
      visit(scope + (statement.name?.getText(file) ?? "default"), statement);
    } else if (isModuleDeclaration(statement) && statement.body) {
      const inner = isModuleBlock(statement.body) ? statement.body.statements : [statement.body];
      visitDeclarations(file, visit, inner, `${scope}${statement.name.text}.`);
    } else {
      visitMembers(statement, scope, file, visit);
    }
  }
}

function spellsOutItsType(expression: Parts | undefined, file: SourceFile): boolean {
  if (expression?.type === undefined || expression.kind === SyntaxKind.SatisfiesExpression) return false;
  return isFunctionLikeDeclaration(expression) || expression.type.getText(file) !== "const";
}

/** What becomes a variable only in declarations: a default export, a computed base class, a function's property. */
function madeIntoVariable(statement: Node, source: SourceFile): [key: string, origin: Node] | undefined {
  if (isExportAssignment(statement)) return ["_default", statement];
  if (isClassDeclaration(statement)) {
    const base = statement.heritageClauses?.find(({ token }) => token === SyntaxKind.ExtendsKeyword)?.types[0];
    return base && "expression" in base ? [`${statement.name?.text ?? "default"}_base`, base.expression] : undefined;
  }
  if (!isExpressionStatement(statement) || !isBinaryExpression(statement.expression)) return undefined;
  const { left } = statement.expression;
  return isPropertyAccessExpression(left) ? [left.getText(source), left] : undefined;
}

/** The types that the compiler inferred for a file's statements and class members. Nothing inside those is read. */
export function inferredTypes(source: SourceFile, declarations: SourceFile): Inferred[] {
  const seen = new Set<string>();
  const origins = new Map<string, Parts | undefined>();
  visitDeclarations(source, (key, declaration, bound = declaration) => {
    // The implementation of overloads is not declared.
    if (seen.has(key)) return;
    seen.add(key);
    const isSpelledOut = bound === declaration && spellsOutItsType(declaration.initializer, source);
    if (!declaration.type) origins.set(key, isSpelledOut ? undefined : bound);
  });
  for (const statement of source.statements) {
    const made = madeIntoVariable(statement, source);
    if (made && !seen.has(made[0])) origins.set(...made);
  }
  if (origins.size === 0) return [];

  const inferred = new Map<Node, Inferred>();
  visitDeclarations(declarations, (key, written, bound = written) => {
    if (!origins.has(key) || !written.type) return;
    inferred.set(written, {
      written: written as Inferred["written"],
      origin: bound === written ? origins.get(key) : undefined,
    });
  });
  return [...inferred.values()];
}

/**
 * Only a variable with a written type steers control flow, as the callee of an assertion or of a function that never
 * returns. So an inferred one stays inferred. Ambient variables may not have initializers, but no cache is checked.
 */
export function keepInferred({ written: { kind, type } }: Inferred): Edit[] {
  const isHolder = kind === SyntaxKind.VariableDeclaration || kind === SyntaxKind.PropertyDeclaration;
  const isPlain =
    isTokenKind(type.kind) || type.kind === SyntaxKind.LiteralType || type.kind === SyntaxKind.TypeOperator;
  return isHolder && !isPlain ? [{ start: type.pos - 1, end: type.pos, text: " = null! as" }] : [];
}
