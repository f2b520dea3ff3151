// The cut of a source: its own text, less what no other file can observe. It is made from syntax alone, and when in
// doubt it keeps.
import {
  type Identifier,
  type ImportDeclaration,
  isClassDeclaration,
  isFunctionLikeDeclaration,
  isIdentifier,
  isPropertyDeclaration,
  type Node,
  NodeFlags,
  type SourceFile,
  SyntaxKind,
} from "typescript/ast";
import type { CompilerOptions } from "typescript/sync";
import { memoized } from "../basics/collections.ts";
import { sortedSet } from "../basics/names.ts";
import { isJavaScript } from "../basics/paths.ts";
import type { FileInterface, Statement } from "../program/compiler.ts";
import { ambientOf, isModule } from "../syntax/ambient.ts";
import { hasDefaultExport } from "../syntax/exports.ts";
import {
  bindingsOf,
  JSX_KINDS,
  jsxFactories,
  jsxImportSource,
  jsxRuntimeSite,
  referenceSites,
} from "../syntax/references.ts";
import { ANY_MEANING, declaredNames, meaningOf, Scopes, VALUE } from "../syntax/scopes.ts";
import { UsesBuilder } from "../syntax/uses.ts";
import { modifierOf, walk } from "../syntax/walk.ts";
import { DroppedAssignments } from "./assignments.ts";
import { effectsOf } from "./effects.ts";
import { type Piece, Printer } from "./printer.ts";
import { isImport, type Part, Selection } from "./selection.ts";
import { ANY_JSX, stubFor, type Surroundings } from "./stubs.ts";

const ANY_VALUE = "null!";

/** Their text is no code, so it must not be squeezed. */
const LITERALS = new Set([
  SyntaxKind.JsxText,
  SyntaxKind.NoSubstitutionTemplateLiteral,
  SyntaxKind.RegularExpressionLiteral,
  SyntaxKind.StringLiteral,
  SyntaxKind.TemplateHead,
  SyntaxKind.TemplateMiddle,
  SyntaxKind.TemplateTail,
]);

/** Whether a read sees how the statements at the top of the file have narrowed a variable. */
function isInTopFlow(node: Node): boolean {
  for (let outer = node; outer.kind !== SyntaxKind.SourceFile; outer = outer.parent) {
    if (outer.kind === SyntaxKind.FunctionDeclaration) return false;
    if (
      outer.kind === SyntaxKind.Block &&
      isFunctionLikeDeclaration(outer.parent) &&
      isClassDeclaration(outer.parent.parent)
    )
      return false;
  }
  return true;
}

class Cutter {
  readonly #file: SourceFile;
  readonly #options: CompilerOptions;
  readonly #around: Surroundings;
  readonly #selection: Selection;
  readonly #uses: UsesBuilder;
  readonly #piecesOf = memoized<number, Piece[]>(() => []);
  readonly #assignments: DroppedAssignments;
  #hasJsx = false;
  #infers = false;
  #carrier: Part | undefined;

  constructor(file: SourceFile, options: CompilerOptions) {
    this.#file = file;
    this.#options = options;
    this.#around = { file, scopes: new Scopes(), jsxName: jsxFactories(file, options)[0].split(".", 1)[0]! };
    this.#selection = new Selection(file);
    this.#assignments = new DroppedAssignments(file, this.#around.scopes);
    this.#uses = new UsesBuilder(file, this.#around.scopes);
    for (const part of this.#selection.kept) if (!isImport(part.node)) this.#take(part);

    const { statements, initializers, kept } = this.#selection;
    const dropped = [...statements, ...initializers.values()].filter((part) => !kept.has(part));
    for (const { node, index } of dropped) {
      this.#assignments.takeOver(node);
      if (initializers.has(node)) this.#replace(index, node, ANY_VALUE);
    }
    for (const part of kept) if (isImport(part.node)) this.#takeImport(part);
  }

  #replace(index: number, node: Node, text: string, start = node.getStart(this.#file)): void {
    this.#piecesOf(index).push({ start, end: node.end, text });
  }

  /** What stands for a node that no type depends on. Undefined for any other. */
  #standIn(node: Node, part: Part): string | undefined {
    const { parent } = node;
    if (isFunctionLikeDeclaration(parent) && parent.body === node) {
      const stub = stubFor(parent, node, this.#around);
      if (stub !== undefined && this.#assignments.takeOver(parent)) return stub;
      this.#carry(part);
      return undefined;
    }
    const isDecorator = node.kind === SyntaxKind.Decorator && isClassDeclaration(part.node);
    const isTypedField =
      isPropertyDeclaration(parent) && parent.initializer === node && parent.type && !isJavaScript(this.#file.fileName);
    if (!(isDecorator || isTypedField) || effectsOf(node).narrows || !this.#assignments.takeOver(node))
      return undefined;
    return isDecorator ? "" : ANY_VALUE;
  }

  #carry(part: Part): void {
    this.#infers = true;
    if (part.index < (this.#carrier?.index ?? Infinity)) this.#carrier = part;
  }

  #noteName(identifier: Identifier, part: Part): void {
    const meaning = meaningOf(identifier);
    if (meaning) this.#selection.mention(identifier.text);

    // `export default a` and `export { a }` pass a name on with its declared type.
    const isHeritage = identifier.parent.kind === SyntaxKind.ExpressionWithTypeArguments;
    const isRead =
      meaning === ANY_MEANING ? isHeritage && part.node.kind !== SyntaxKind.InterfaceDeclaration : meaning & VALUE;
    this.#infers ||= Boolean(isRead);
    if (isRead && isInTopFlow(identifier)) this.#selection.read(identifier.text, part);
  }

  #noteJsx(): void {
    this.#hasJsx = true;
    for (const factory of jsxFactories(this.#file, this.#options)) this.#selection.mention(factory.split(".", 1)[0]!);
  }

  #take(part: Part): void {
    const { node: root, index } = part;
    const { initializers } = this.#selection;
    const isStatement = !initializers.has(root);
    for (const name of isStatement ? declaredNames(root) : []) this.#selection.declare(name);
    const onlyBinds = isStatement && this.#uses.noteStatement(root);
    const note = (node: Node): void => {
      if (isIdentifier(node)) this.#noteName(node, part);
      if (!onlyBinds) this.#uses.note(node);
    };
    walk(root, (node) => {
      if (node !== root && initializers.has(node)) return false;

      // What the parser has made of JSDoc stays as the comment that it is.
      if (node.flags & NodeFlags.Reparsed) return (walk(node, note), false);
      const standIn = node === root ? undefined : this.#standIn(node, part);
      if (standIn?.includes(ANY_JSX) || (standIn === undefined && JSX_KINDS.has(node.kind))) this.#noteJsx();
      if (standIn !== undefined) return (this.#replace(index, node, standIn), false);

      if (node.kind === SyntaxKind.ClassExpression) this.#carry(part);

      // What ends a field without a semicolon may be dropped, or the start of the next member.
      if (isPropertyDeclaration(node) && this.#file.text[node.end - 1] !== ";")
        this.#replace(index, node, ";", node.end);
      if (LITERALS.has(node.kind)) this.#protect(index, node);
      note(node);
      return true;
    });
  }

  #protect(index: number, literal: Node): void {
    const start = literal.kind === SyntaxKind.JsxText ? literal.pos : literal.getStart(this.#file);
    this.#replace(index, literal, this.#file.text.slice(start, literal.end), start);
  }

  /** Keeps the bindings that are mentioned. */
  #takeImport({ node, index }: Part): void {
    const isReparsed = Boolean(node.flags & NodeFlags.Reparsed);
    const isKept = (local: string): boolean => isReparsed || this.#selection.mentioned.has(local);
    this.#uses.noteStatement(node, isKept);
    const { importClause, moduleSpecifier, attributes } = node as ImportDeclaration;
    if (isReparsed) return;
    const protect = (inner: Node): void => void (LITERALS.has(inner.kind) && this.#protect(index, inner));
    protect(moduleSpecifier);
    if (attributes) walk(attributes, protect);

    const bindings = bindingsOf(node);
    if (bindings.length === 0) return;
    const kept = bindings.filter(({ local }) => isKept(local!)).map(({ node: binding }) => binding);
    const textOf = (binding: Node): string => binding.getText(this.#file);
    const named = kept.filter(({ kind }) => kind === SyntaxKind.ImportSpecifier);
    const clause = kept.filter((binding) => !named.includes(binding)).map(textOf);
    if (named.length > 0 || clause.length === 0) clause.push(`{${named.map(textOf).join()}}`);
    const first = importClause!.name ?? importClause!.namedBindings!;
    this.#replace(index, importClause!, clause.join(), first.getStart(this.#file));
  }

  /** Makes its JSX mean the same under any reader's options. */
  #pragmas(): string {
    if (!this.#hasJsx) return "";
    const source = jsxImportSource(this.#file, this.#options);
    const [element, fragment] = jsxFactories(this.#file, this.#options);
    const pragmas =
      source === undefined
        ? ["jsxRuntime classic", `jsx ${element}`, `jsxFrag ${fragment}`]
        : [`jsxImportSource ${source}`];
    return pragmas.map((pragma) => `/* @${pragma} */\n`).join("");
  }

  /** The statements that stand for what dropped code did. */
  #ending(): string {
    const { mentioned, statements, kept } = this.#selection;
    const file = this.#file;
    const hasLostImport = statements.some((part) => isImport(part.node) && !kept.has(part));
    const staysModule = file.commonJsModuleIndicator ? hasLostImport : isModule(file);
    return this.#assignments.statementFor(mentioned) + (staysModule ? "export {};\n" : "");
  }

  print(keepsDocs: boolean): FileInterface {
    const file = this.#file;
    const { statements, kept } = this.#selection;
    const isScript = isJavaScript(file.fileName);
    const keepsComment = (comment: string): boolean =>
      comment.startsWith("/**") && (keepsDocs || (isScript && comment.includes("@")));
    const printer = new Printer(file.text, keepsComment);
    const sites = referenceSites(file).flatMap(({ literal, reference }) => (literal ? reference : []));
    const references = new Map(sites.map((reference) => [reference.start, reference]));
    const written: Statement[] = [];
    const write = (node: Node, pieces: readonly Piece[], names: readonly string[]): void => {
      const isFree = (at: number): boolean => !pieces.some(({ start, end }) => start <= at && at < end);
      const inComments = isScript
        ? sites.filter(({ start }) => node.pos <= start && start < node.end && isFree(start))
        : [];
      const all = [
        ...pieces,
        ...inComments.map(({ start, end }) => ({ start, end, text: file.text.slice(start, end) })),
      ];
      printer.write(
        node.pos,
        node.end,
        all.map((piece) => ({ ...piece, reference: references.get(piece.start) })),
      );
      written.push({ end: printer.text.length, names });
    };

    printer.text = this.#pragmas();
    written.push({ end: printer.text.length, names: [] });
    for (const part of statements.filter(({ node }) => !(node.flags & NodeFlags.Reparsed))) {
      const { node, index, narrows } = part;
      const isDefault = modifierOf(node, SyntaxKind.DefaultKeyword) !== undefined;
      if (kept.has(part)) write(node, this.#piecesOf(index), narrows || isDefault ? [] : declaredNames(node));
      else if (isScript && node.jsDoc?.length)
        write(node, [{ start: node.getStart(file), end: node.end, text: ";" }], []);
    }
    if (isScript) write(file.endOfFileToken, [], []);
    printer.text += this.#ending();
    written.push({ end: printer.text.length, names: [] });

    // To import a name that a module declares and does not export is an error of its own.
    const isHidden = (part: Part): boolean =>
      !kept.has(part) && !isImport(part.node) && part.node.kind !== SyntaxKind.ImportEqualsDeclaration;
    const hidden = sortedSet(statements.filter(isHidden).flatMap(({ node }) => declaredNames(node)));
    const runtime = this.#hasJsx ? jsxRuntimeSite(file, this.#options) : [];
    const carrier = this.#carrier && (declaredNames(statements[this.#carrier.index]!.node)[0] ?? "an export");
    return {
      form: "cut",
      text: printer.text + (hidden.length > 0 ? `declare let ${hidden.join()};\n` : ""),
      statements: written,
      references: [...printer.references, ...runtime.map(({ reference }) => ({ ...reference, start: 0, end: 0 }))],
      uses: this.#uses.build(),
      infers: this.#infers,
      carriedBecause: carrier && `the type of ${carrier} is inferred from its code`,
      suppressesErrors: printer.hasSuppression || file.text.includes("@ts-nocheck"),
      ambient: ambientOf(file),
      isModule: isModule(file),
      hasDefaultExport: hasDefaultExport(file),
    };
  }
}

/** `keepsDocs` keeps the doc comments, which plugins may read. */
export function cut(file: SourceFile, options: CompilerOptions, keepsDocs: boolean): FileInterface {
  return new Cutter(file, options).print(keepsDocs);
}
