// Follows names from a target's sources through its dependencies' declarations, to learn which failures they meet.
import {
  isFunctionLikeDeclaration,
  isIdentifier,
  isImportTypeNode,
  isModuleDeclaration,
  isPropertyAccessExpression,
  isQualifiedName,
  isSourceFile,
  isVariableDeclaration,
  isVariableStatement,
  type Node,
  type SourceFile,
  SyntaxKind,
} from "typescript/ast";
import { type Checker, type Symbol as NativeSymbol, SymbolFlags, type Type } from "typescript/sync";
import { append } from "../inputs/collections.ts";
import { isJavaScript } from "../inputs/paths.ts";
import type { Failure, Span } from "../program/compiler.ts";
import type { OpenProgram } from "./open-program.ts";
import { isSealed } from "./syntax/sealed.ts";
import { walk } from "./syntax/walk.ts";

/** A name, and the place in a source from which it was reached. */
export interface Use {
  readonly node: Node;
  readonly from: Span;
}

interface Lead {
  readonly symbol: NativeSymbol | undefined;
  /** `a` in `a.b` says nothing of the rest of a namespace `a`. */
  readonly isQualifier: boolean;
  readonly from: Span;
}

type Parts = Partial<Record<"name" | "moduleSpecifier" | "type", Node>>;

const PRIMITIVE = /^(?:Promise<)?(?:bigint|boolean|never|number|string|undefined|void)>?$/;

const NAMES_A_USE = new Set([SyntaxKind.ExportSpecifier, SyntaxKind.PropertyAccessExpression]);

/** What declares a name only as a piece of its parent. */
const PIECES = new Set([
  SyntaxKind.ArrayBindingPattern,
  SyntaxKind.BinaryExpression,
  SyntaxKind.BindingElement,
  SyntaxKind.ObjectBindingPattern,
  SyntaxKind.PropertyAccessExpression,
]);

function isQualifier(node: Node): boolean {
  const { parent } = node;
  if (isQualifiedName(parent)) return parent.left === node || isQualifier(parent);
  if (isPropertyAccessExpression(parent)) return parent.expression === node || isQualifier(parent);
  return parent.kind === SyntaxKind.LiteralType && isImportTypeNode(parent.parent) && !!parent.parent.qualifier;
}

/** The names and module specifiers by which a node refers to other declarations. */
export function namesIn(root: Node, file: SourceFile): Node[] {
  const specifiers = new Set<Node>(file.imports);
  const isScript = isJavaScript(file.fileName);
  const names: Node[] = [];
  const visit = (node: Node): boolean => {
    const { parent } = node;
    if (isIdentifier(node)) {
      const isShorthand = parent.kind === SyntaxKind.ShorthandPropertyAssignment;
      if ((parent as Parts).name !== node || NAMES_A_USE.has(parent.kind) || isShorthand) names.push(node);
    } else if (specifiers.has(node) && !(parent as { exportClause?: { elements?: unknown } }).exportClause?.elements) {
      names.push(node);
    }
    return isScript || !isSealed(node);
  };
  walk(root, visit, isScript);
  return names;
}

/** The declarations that make up a file or a namespace; anything else is itself. */
function unitsOf(declaration: Node): Node[] {
  if (isVariableStatement(declaration)) return [...declaration.declarationList.declarations];
  if (isModuleDeclaration(declaration)) return declaration.body ? unitsOf(declaration.body) : [];
  if (isSourceFile(declaration) || declaration.kind === SyntaxKind.ModuleBlock) {
    const { statements } = declaration as SourceFile;
    return statements.filter(({ kind }) => kind !== SyntaxKind.ImportDeclaration).flatMap(unitsOf);
  }
  let unit = declaration;
  while (PIECES.has(unit.kind)) unit = unit.parent;
  return [unit];
}

export class Reach {
  /** For each failure that was met, where the way to it starts. */
  readonly reached = new Map<Failure, Span>();
  readonly #open: OpenProgram;
  readonly #checker: Checker;
  readonly #failures = new Map<string, Failure[]>();
  readonly #isOnTheWay: (file: string) => boolean;
  readonly #seen = new Set<Node | string>();

  constructor(open: OpenProgram, failures: readonly Failure[], isOnTheWay: (file: string) => boolean) {
    this.#open = open;
    this.#checker = open.program.getProject().checker;
    this.#isOnTheWay = isOnTheWay;
    for (const failure of failures) append(this.#failures, failure.span.file, failure);
  }

  /** Level by level, so that each takes few round trips. */
  follow(starts: readonly Use[]): void {
    let leads = this.#leadsOf(starts);
    while (leads.length > 0) {
      const fresh = leads.filter(({ symbol, isQualifier: is }) => symbol && this.#isNew(`${is} ${symbol.id}`));
      const aliases = fresh.filter(({ symbol }) => symbol!.flags & SymbolFlags.Alias);
      const uses = fresh.flatMap((lead) => this.#read(lead));
      const targets = this.#open.connection.api.batch(
        ...aliases.map(({ symbol }) => this.#checker.getImmediateAliasedSymbol.gen(symbol!)),
      );
      leads = [...aliases.map((lead, index) => ({ ...lead, symbol: targets[index] })), ...this.#leadsOf(uses)];
    }
  }

  #isNew(item: Node | string): boolean {
    return this.#seen.size < this.#seen.add(item).size;
  }

  #leadsOf(uses: readonly Use[]): Lead[] {
    const symbols = uses.length === 0 ? [] : this.#checker.getSymbolAtLocation(uses.map(({ node }) => node));
    return uses.map(({ node, from }, index) => ({
      symbol:
        node.parent.kind === SyntaxKind.ShorthandPropertyAssignment
          ? this.#checker.getShorthandAssignmentValueSymbol(node.parent)
          : symbols[index],
      isQualifier: isQualifier(node),
      from,
    }));
  }

  #meet(file: SourceFile, { pos, end }: Node, from: Span): void {
    for (const failure of this.#failures.get(file.fileName) ?? []) {
      if (pos <= failure.span.start && failure.span.start < end && !this.reached.has(failure))
        this.reached.set(failure, from);
    }
  }

  #read({ symbol, isQualifier: isLeft, from }: Lead): Use[] {
    const handles = symbol!.declarations.filter(({ path }) => this.#isOnTheWay(path));
    return handles.flatMap((handle) => {
      const isContainer = handle.kind === SyntaxKind.SourceFile || handle.kind === SyntaxKind.ModuleDeclaration;
      const declaration = isLeft && isContainer ? undefined : handle.resolve();
      if (!declaration) return [];
      const file = declaration.getSourceFile();
      const statement = [declaration.parent, declaration.parent?.parent, declaration.parent?.parent?.parent];
      const specifier = statement.map((node) => (node as Parts | undefined)?.moduleSpecifier).find(Boolean);
      if (specifier) {
        // The alias itself is followed by its symbol.
        if (declaration.kind !== SyntaxKind.ImportClause) this.#meet(file, declaration, from);
        this.#meet(file, specifier, from);
        return [];
      }
      return unitsOf(declaration)
        .filter((unit) => this.#isNew(unit))
        .flatMap((unit) => this.#openParts(unit))
        .flatMap((unit) => {
          this.#meet(file, unit, from);
          return namesIn(unit, file).map((node) => ({ node, from }));
        });
    });
  }

  /** A declaration, less the code from which a primitive type is inferred: whatever that lacks, the type is real. */
  #openParts(unit: Node): readonly Node[] {
    const checker = this.#checker;
    const isPrimitive = (type: Type): boolean => PRIMITIVE.test(checker.typeToString(type));
    if ((unit as Parts).type || isJavaScript(unit.getSourceFile().fileName)) return [unit];
    if (isVariableDeclaration(unit)) {
      if (isIdentifier(unit.name) && isPrimitive(checker.getTypeAtLocation(unit.name))) return [];
      return unit.initializer && isFunctionLikeDeclaration(unit.initializer)
        ? this.#openParts(unit.initializer)
        : [unit];
    }
    if (!isFunctionLikeDeclaration(unit)) return [unit];
    const returned = checker.getReturnTypeOfSignature(checker.getSignatureFromDeclaration(unit));
    return isPrimitive(returned) ? [...(unit.typeParameters ?? []), ...unit.parameters] : [unit];
  }
}
