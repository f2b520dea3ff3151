// Chooses the statements and initializers at the top of a file that another file can observe.
import {
  isDeclarationStatement,
  isExportAssignment,
  isExportDeclaration,
  isModuleDeclaration,
  isStringLiteral,
  isVariableStatement,
  type Node,
  NodeFlags,
  type SourceFile,
  SyntaxKind,
  type VariableDeclaration,
} from "typescript/ast";
import { append } from "../basics/collections.ts";
import { isJavaScript } from "../basics/paths.ts";
import { isGlobalBlock, isModule } from "../syntax/ambient.ts";
import { declaredNames } from "../syntax/scopes.ts";
import { modifierOf } from "../syntax/walk.ts";
import { effectsOf } from "./effects.ts";

/** No value narrows a variable of such a type. Any other may be a union. */
const NO_UNIONS = new Set([
  SyntaxKind.ArrayType,
  SyntaxKind.FunctionType,
  SyntaxKind.NumberKeyword,
  SyntaxKind.StringKeyword,
  SyntaxKind.TypeLiteral,
]);

/** A statement, or the initializer of a variable whose type is written. */
export interface Part {
  readonly node: Node;
  /** The place of its statement in the file. */
  readonly index: number;
  readonly narrows: boolean;
}

export const isImport = (statement: Node): boolean =>
  "importClause" in statement && statement.importClause !== undefined;

function isShown(statement: Node): boolean {
  if (isModuleDeclaration(statement) && (isGlobalBlock(statement) || isStringLiteral(statement.name))) return true;
  if (statement.kind === SyntaxKind.ImportDeclaration) return declaredNames(statement).length === 0;
  return (
    isExportDeclaration(statement) || isExportAssignment(statement) || !!modifierOf(statement, SyntaxKind.ExportKeyword)
  );
}

/** Goes by names alone, whatever scope they are in, and so errs towards keeping. */
export class Selection {
  /** In the order in which they were found. It grows while the caller goes through it. */
  readonly kept = new Set<Part>();
  readonly mentioned = new Set<string>();
  /** The initializers that are parts of their own. */
  readonly initializers = new Map<Node, Part>();
  readonly statements: readonly Part[];
  /** By name, what declares it or gives it a property. */
  readonly #declaring = new Map<string, Part[]>();
  /** A closure narrows a variable only after the last of these. */
  readonly #assigning = new Map<string, Part[]>();
  readonly #narrowing = new Map<string, Part[]>();
  /** The parts that narrow and are not yet kept, the last first. */
  readonly #effects: Part[] = [];

  constructor(file: SourceFile) {
    const isTyped = !isJavaScript(file.fileName);
    const expansions: [string, Part][] = [];
    const typedNames = new Set<string>();
    const add = (node: Node, index: number, isPlain: boolean): Part => {
      const { narrows, expanded, assigned } = effectsOf(node, (inner) => this.initializers.has(inner));
      const part = { node, index, narrows: narrows || !isPlain };
      for (const name of expanded) expansions.push([name, part]);
      for (const name of assigned) append(this.#assigning, name, part);
      if (part.narrows) this.#effects.push(part);
      return part;
    };
    const addInitializer = ({ name, type, initializer }: VariableDeclaration, index: number): void => {
      if (!type || !initializer || name.kind !== SyntaxKind.Identifier) return;
      const part = add(initializer, index, true);
      this.initializers.set(initializer, part);
      typedNames.add(name.text);
      if (!NO_UNIONS.has(type.kind)) append(this.#narrowing, name.text, part);
    };

    this.statements = file.statements.map((statement, index) => {
      const variables = isVariableStatement(statement) ? statement.declarationList.declarations : undefined;
      for (const variable of isTyped ? (variables ?? []) : []) addInitializer(variable, index);
      const isPlain =
        variables !== undefined || isImport(statement) || isShown(statement) || isDeclarationStatement(statement);
      const part = add(statement, index, isPlain || statement.kind === SyntaxKind.EmptyStatement);
      const names = declaredNames(statement);
      for (const name of names) append(this.#declaring, name, part);

      // JavaScript declares by assignments and in comments, wherever they stand.
      const isRoot = isTyped
        ? !isModule(file) && names.length > 0
        : !isImport(statement) || statement.flags & NodeFlags.Reparsed;
      if (isRoot || isShown(statement)) this.kept.add(part);
      return part;
    });
    const isExpandable = (name: string): boolean =>
      !typedNames.has(name) && (this.#declaring.get(name)?.some(({ node }) => !isImport(node)) ?? false);
    for (const [name, part] of expansions.filter(([name]) => isExpandable(name))) append(this.#declaring, name, part);
    this.#effects.reverse();
  }

  keep(part: Part): void {
    this.kept.add(this.statements[part.index]!).add(part);
  }

  mention(name: string): void {
    if (this.mentioned.has(name)) return;
    this.mentioned.add(name);
    this.declare(name);
    for (const part of this.#assigning.get(name) ?? []) this.keep(part);
  }

  /** Declarations of one name merge, so one that is kept brings the others. */
  declare(name: string): void {
    for (const part of this.#declaring.get(name) ?? []) this.keep(part);
  }

  /** A value that is read at the top of the file has the type that the code before has narrowed it to. */
  read(name: string, { index }: Part): void {
    for (const part of this.#narrowing.get(name) ?? []) this.keep(part);
    while (this.#effects.length > 0 && this.#effects.at(-1)!.index <= index) this.keep(this.#effects.pop()!);
  }
}
