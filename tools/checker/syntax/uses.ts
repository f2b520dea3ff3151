// What each declaration of a file is built on. formats/uses.ts has the notation.
import {
  type Identifier,
  isBinaryExpression,
  isElementAccessExpression,
  isExportAssignment,
  isExportDeclaration,
  isExpressionStatement,
  isIdentifier,
  isImportTypeNode,
  isInterfaceDeclaration,
  isModuleDeclaration,
  isPropertyAccessExpression,
  isQualifiedName,
  isStringLiteral,
  isStringLiteralLikeNode,
  isTypeOperatorNode,
  type Node,
  type SourceFile,
  SyntaxKind,
} from "typescript/ast";
import { memoized } from "../basics/collections.ts";
import {
  ALIAS,
  GLOBAL,
  INSPECTED,
  MEMBER,
  moduleName,
  NO_DECLARATION,
  pathOf,
  STAR,
  type Uses,
  WHOLE,
} from "../formats/uses.ts";
import { isGlobalBlock, isModule } from "./ambient.ts";
import { bindingsOf, specifierOf } from "./references.ts";
import { declaredNames, meaningOf, type Parts, Scopes, TYPE, VALUE } from "./scopes.ts";
import { modifierOf, walk } from "./walk.ts";

const HOLDS_DECLARATIONS = new Set([
  SyntaxKind.InterfaceDeclaration,
  SyntaxKind.ModuleBlock,
  SyntaxKind.NamedExports,
  SyntaxKind.NamedImports,
  SyntaxKind.SourceFile,
]);
const GLOBAL_OBJECTS = new Set(["global", "globalThis", "self", "window"]);
const NO_GLOBALS = new Set(["", "arguments", "const", "globalThis", "this", "undefined"]);
const ASSIGNED_NAME = /^(?:module\.)?exports\b\.?([\w$]*)|^([\w$]+)[.[]/;

/** The names by which importers reach a statement at the top of a module. */
function namesOf(statement: Node): string[] {
  if (isExportAssignment(statement)) return [statement.isExportEquals ? WHOLE : "default"];
  if (isExpressionStatement(statement) && isBinaryExpression(statement.expression)) {
    const [, exported, expanded] = ASSIGNED_NAME.exec(statement.expression.left.getText()) ?? [];
    return [exported ?? expanded ?? NO_DECLARATION];
  }
  const names = isExportDeclaration(statement)
    ? bindingsOf(statement).map(({ local = STAR }) => local)
    : [...declaredNames(statement), ...(modifierOf(statement, SyntaxKind.DefaultKeyword) ? ["default"] : [])];
  return names.length > 0 ? names : [NO_DECLARATION];
}

/** Gives the keys in `Uses` of the declarations that hold a node. */
export function holdersIn(file: SourceFile): (node: Node) => readonly string[] {
  const isScript = !isModule(file);
  const asGlobals = (statement: Node): string[] => declaredNames(statement).map((name) => GLOBAL + name);
  const isAugmentation = (node: Node): boolean => !isScript && isModuleDeclaration(node) && isStringLiteral(node.name);
  const holdersOf: (node: Node) => readonly string[] = memoized((node: Node) => {
    const { parent } = node;
    if (parent.kind === SyntaxKind.SourceFile) {
      if (isModuleDeclaration(node) && isStringLiteral(node.name))
        return isScript ? [moduleName(node.name.text)] : [MEMBER];
      return isScript && declaredNames(node).length > 0 ? asGlobals(node) : namesOf(node);
    }
    if (node.kind === SyntaxKind.ImportSpecifier || node.kind === SyntaxKind.ExportSpecifier)
      return [((node as Parts).name as Identifier).text];
    const around = holdersOf(parent);
    if (parent.kind === SyntaxKind.ModuleBlock && isGlobalBlock(parent.parent)) return asGlobals(node);

    // Those who use a member that is added to another file's interface never name the file.
    const isShared = around[0]?.startsWith(GLOBAL) || around[0] === MEMBER;
    const isMember = isInterfaceDeclaration(parent) || (parent.parent && isAugmentation(parent.parent));
    return isShared && isMember ? [...around, ...declaredNames(node).map((name) => MEMBER + name)] : around;
  });

  // Not by recursion, which a long chain of operators would overflow.
  return (node) => {
    while (!HOLDS_DECLARATIONS.has(node.parent.kind)) node = node.parent;
    return holdersOf(node);
  };
}

/** The `b` and `c` of `a.b.c`, given `a`. */
function membersAfter(node: Node): string[] {
  const members: string[] = [];
  for (let left = node; members.length < 2; left = left.parent) {
    const { parent } = left;
    if (isQualifiedName(parent) && parent.left === left) members.push(parent.right.text);
    else if (isPropertyAccessExpression(parent) && parent.expression === left) members.push(parent.name.text);
    else break;
  }
  return members;
}

function isInspected({ parent }: Node, meaning: number): boolean {
  if (meaning !== TYPE) return Boolean(meaning & VALUE);
  const user = parent.parent;
  return (
    user.kind === SyntaxKind.IndexedAccessType ||
    (isTypeOperatorNode(user) && user.operator === SyntaxKind.KeyOfKeyword)
  );
}

function usesOfName(identifier: Identifier, scopes: Scopes, isScript: boolean): string[] {
  const { text, parent } = identifier;
  const meaning = meaningOf(identifier);
  if (!meaning) {
    const isDestructured =
      parent.kind === SyntaxKind.BindingElement &&
      ((parent as Parts).propertyName ?? (parent as Parts).name) === identifier;
    return isDestructured || isPropertyAccessExpression(parent) ? [MEMBER + text] : [];
  }
  const scope = scopes.find(text, meaning, parent)?.scope;
  const isTop = scope?.kind === SyntaxKind.SourceFile;
  if (scope && !isTop && !(scope.kind === SyntaxKind.ModuleBlock && isGlobalBlock(scope.parent))) return [];
  const members = membersAfter(identifier);
  if (isTop && !isScript) return [pathOf(text, ...members)];

  const names = [text, ...(GLOBAL_OBJECTS.has(text) ? members.slice(0, 1) : [])].filter(
    (name) => !NO_GLOBALS.has(name),
  );
  return [
    ...names.map((name) => GLOBAL + name),
    ...(isInspected(identifier, meaning) ? names.map((name) => INSPECTED + name) : []),
    ...members.map((name) => MEMBER + name),
  ];
}

function usesOfString(literal: Node & { text: string }, specifiers: ReadonlySet<Node>): string[] {
  const { parent, text } = literal;
  const user = parent.kind === SyntaxKind.LiteralType ? parent.parent : parent;
  if (!specifiers.has(literal))
    return isElementAccessExpression(user) || user.kind === SyntaxKind.IndexedAccessType ? [MEMBER + text] : [];
  const members = isImportTypeNode(user) ? user.qualifier?.getText().split(/\s*\.\s*/) : [];
  return [pathOf(moduleName(text), ...(members ?? []))];
}

/** Takes down the nodes of a file that its interface has. */
export class UsesBuilder {
  readonly #uses = new Map<string, Set<string>>();
  readonly #scopes: Scopes;
  readonly #holdersOf: (node: Node) => readonly string[];
  readonly #specifiers: ReadonlySet<Node>;
  readonly #isScript: boolean;

  constructor(file: SourceFile, scopes: Scopes) {
    this.#scopes = scopes;
    this.#holdersOf = holdersIn(file);
    this.#specifiers = new Set(file.imports);
    this.#isScript = !isModule(file);
  }

  #add(keys: readonly string[], uses: readonly string[]): void {
    for (const key of keys) {
      if (!this.#uses.has(key)) this.#uses.set(key, new Set());
      for (const use of uses) this.#uses.get(key)!.add(use);
    }
  }

  /** Notes a statement at the top of the file. Returns whether it only binds names, so that its nodes need no noting. */
  noteStatement(statement: Node, isKept: (local: string) => boolean = () => true): boolean {
    const specifier = specifierOf(statement);
    if (!specifier && !isExportDeclaration(statement)) {
      this.#add(this.#holdersOf(statement), []);
      return false;
    }
    for (const { local = STAR, name } of bindingsOf(statement)) {
      const path = [...(specifier ? [moduleName(specifier.text)] : []), ...(name === undefined ? [] : [name])];
      if (isKept(local)) this.#add([local], [ALIAS + pathOf(...path)]);
    }
    return true;
  }

  note(node: Node): void {
    let uses: string[] = [];
    if (isIdentifier(node)) uses = usesOfName(node, this.#scopes, this.#isScript);
    else if (isStringLiteralLikeNode(node)) uses = usesOfString(node, this.#specifiers);
    else if (node.kind === SyntaxKind.MetaProperty) uses = [`${GLOBAL}ImportMeta`];
    if (uses.length > 0) this.#add(this.#holdersOf(node), uses);
  }

  /** Sorted, so that the order in which nodes were noted does not show. */
  build(): Uses {
    const keys = [...this.#uses.keys()].sort();
    return keys.map((key) => [key, ...[...this.#uses.get(key)!].sort()]);
  }
}

export function usesOfWhole(file: SourceFile): Uses {
  const builder = new UsesBuilder(file, new Scopes());
  for (const statement of file.statements) {
    if (!builder.noteStatement(statement)) walk(statement, (node) => builder.note(node));
  }
  return builder.build();
}
