// Within one file: which declarations are built on a name that fails, here or in what the file imports.
import {
  isExportDeclaration,
  isFunctionLikeDeclaration,
  isImportDeclaration,
  isImportEqualsDeclaration,
  isInterfaceDeclaration,
  isModuleBlock,
  isModuleDeclaration,
  isStringLiteral,
  isVariableDeclaration,
  isVariableStatement,
  type ModuleDeclaration,
  type Node,
  type SourceFile,
  SyntaxKind,
} from "typescript/ast";
import type { Checker } from "typescript/sync";
import { memoized } from "../../basics/collections.ts";
import { isJavaScript } from "../../basics/paths.ts";
import type { Failure, Span } from "../../program/compiler.ts";
import { isGlobalBlock, isModule } from "../syntax/ambient.ts";
import { primitiveCodeOf } from "./primitive.ts";
import { Taint } from "./taint.ts";
import { namesDeclaredBy, type Use, usesIn } from "./uses.ts";

export interface Surroundings {
  readonly checker: Checker;
  /** The failures in this file. */
  readonly failures: readonly Failure[];
  readonly module: Taint;
  readonly globals: Taint;
  /** The members that global interfaces and augmentations add. Their users never name the interface. */
  readonly properties: Taint;
  /** Whether a global comes from a standard library or an npm package, whatever adds to it. */
  isStandard(name: string): boolean;
  /** By where its specifier starts. */
  importAt(start: number): Taint;
}

interface Scope {
  /** The innermost first. */
  readonly taints: readonly Taint[];
  readonly kind: "augmentation" | "global" | "module";
}

/** `local` is undefined for `export *`; `path` is empty for the whole module. */
interface Binding {
  readonly node: Node;
  readonly local: string | undefined;
  readonly path: readonly string[];
}

function bindingsOf(statement: Node): Binding[] {
  if (isImportEqualsDeclaration(statement)) return [{ node: statement.name, local: statement.name.text, path: [] }];
  const clause = isImportDeclaration(statement) ? statement.importClause : undefined;
  const named = isExportDeclaration(statement) ? statement.exportClause : clause?.namedBindings;
  const bindings: Binding[] = clause?.name ? [{ node: clause.name, local: clause.name.text, path: ["default"] }] : [];
  if (!named) return isExportDeclaration(statement) ? [{ node: statement, local: undefined, path: [] }] : bindings;
  if (named.kind === SyntaxKind.NamespaceImport || named.kind === SyntaxKind.NamespaceExport)
    return [...bindings, { node: named, local: named.name.text, path: [] }];
  for (const node of named.elements)
    bindings.push({ node, local: node.name.text, path: [(node.propertyName ?? node.name).text] });
  return bindings;
}

function specifierOf(statement: Node): Node | undefined {
  if (isImportDeclaration(statement) || isExportDeclaration(statement)) return statement.moduleSpecifier;
  const reference = isImportEqualsDeclaration(statement) ? statement.moduleReference : undefined;
  return reference?.kind === SyntaxKind.ExternalModuleReference ? reference.expression : undefined;
}

export class FileSpread {
  readonly #file: SourceFile;
  readonly #around: Surroundings;
  readonly #imported = new Taint();
  readonly #usesIn = memoized((node: Node) => usesIn(node, this.#file, false));
  /** Whether a declaration here is built on a failure. */
  isAffected = false;

  constructor(file: SourceFile, around: Surroundings) {
    this.#file = file;
    this.#around = around;
  }

  /** One pass, which adds to the taints around the file. A declaration may name a later one, so it can take several. */
  run(): void {
    const { module, globals } = this.#around;
    const taints = [this.#imported, globals];
    const scope: Scope = isModule(this.#file)
      ? { taints: [module, ...taints], kind: "module" }
      : { taints: taints.toReversed(), kind: "global" };
    const { statements } = this.#file;
    for (const statement of [...statements.filter(specifierOf), ...statements]) this.#statement(statement, scope);
  }

  /** Where the file takes something from outside that is built on a failure: an import, or else the name. */
  *contacts(): Generator<[Span, Failure[]]> {
    const file = this.#file;
    const spanOf = (node: Node): Span => ({ file: file.fileName, start: node.getStart(file), end: node.end });
    const wholeModules = new Map<string, Node>();
    const others: Node[] = [];
    for (const statement of file.statements) {
      const specifier = specifierOf(statement);
      if (!specifier) others.push(statement);
      for (const { local, path } of specifier ? bindingsOf(statement) : []) {
        if (path.length > 0) yield [spanOf(specifier!), this.#moduleAt(specifier!).at(path).all()];
        else if (local !== undefined) wholeModules.set(local, specifier!);
      }
    }
    for (const use of others.flatMap((statement) => usesIn(statement, file, true))) {
      const specifier = use.kind === "name" ? wholeModules.get(use.text) : undefined;
      const failures = this.#failuresOf(use, [specifier ? this.#imported : this.#around.globals]);
      if (failures.length > 0) yield [spanOf(specifier ?? use.node), failures];
    }
  }

  #moduleAt(specifier: Node): Taint {
    return this.#around.importAt(specifier.getStart(this.#file));
  }

  #within({ pos, end }: Node): Failure[] {
    return this.#around.failures.filter(({ span }) => pos <= span.start && span.start < end);
  }

  #failuresOf({ kind, node, text, path }: Use, scopes: readonly Taint[]): Failure[] {
    if (kind === "module") return this.#moduleAt(node).at(path).all();
    const isGlobalObject = kind === "name" && ["globalThis", "self", "window"].includes(text) && path.length > 0;
    if (isGlobalObject) return this.#around.globals.at(path).all();
    return (kind === "name" ? scopes : [this.#around.properties]).flatMap(
      (scope) => scope.members.get(text)?.at(path).all() ?? [],
    );
  }

  #behind(node: Node, { taints }: Scope): Failure[] {
    return [...this.#within(node), ...this.#usesIn(node).flatMap((use) => this.#failuresOf(use, taints))];
  }

  #statement(statement: Node, scope: Scope): void {
    const specifier = specifierOf(statement);
    if (specifier || isExportDeclaration(statement)) return this.#bind(statement, specifier, scope);
    if (isModuleDeclaration(statement)) return this.#block(statement, scope);
    for (const declaration of isVariableStatement(statement) ? statement.declarationList.declarations : [statement]) {
      // A variable's JSDoc stands before its statement.
      const whole = isJavaScript(this.#file.fileName) ? statement : declaration;
      if (this.#behind(whole, scope).length === 0) continue;
      const parts = whole === declaration ? this.#openParts(declaration, scope) : [whole];
      const failures = parts.flatMap((part) => this.#behind(part, scope));
      this.isAffected ||= failures.length > 0;
      const [home] = scope.taints;
      for (const name of namesDeclaredBy(declaration, this.#file))
        (name === "" ? home! : home!.member(name)).add(failures);
    }
  }

  #bind(statement: Node, specifier: Node | undefined, { taints }: Scope): void {
    const home = isExportDeclaration(statement) || isImportEqualsDeclaration(statement) ? taints[0]! : this.#imported;
    for (const { node, local, path } of bindingsOf(statement)) {
      const found = new Taint();
      for (const source of specifier ? [this.#moduleAt(specifier)] : taints) found.merge(source.at(path));
      found.add([...this.#within(node), ...(specifier ? this.#within(specifier) : [])]);

      // What `export *` of a missing module lacks, each importer is told by the compiler.
      if (local === undefined) found.failures.clear();
      (local === undefined ? home : home.member(local)).merge(found);
      if (isImportEqualsDeclaration(statement)) this.#imported.member(local!).merge(found);
    }
  }

  #block(declaration: ModuleDeclaration, scope: Scope): void {
    const { name, body } = declaration;
    const { module, globals } = this.#around;
    const [home, kind]: [Taint, Scope["kind"]] = isGlobalBlock(declaration)
      ? [globals, "global"]
      : !isStringLiteral(name)
        ? [scope.taints[0]!.member(name.text), scope.kind]
        : isModule(this.#file)
          ? [this.#around.properties, "augmentation"]
          : [module, "module"];
    const inner = { taints: [home, ...scope.taints], kind };
    for (const statement of body ? (isModuleBlock(body) ? body.statements : [body]) : [])
      this.#statement(statement, inner);
  }

  /** The parts of a declaration that pass a failure on to those who name it. */
  #openParts(declaration: Node, scope: Scope): readonly Node[] {
    const { checker, properties, isStandard } = this.#around;
    if (isInterfaceDeclaration(declaration) && scope.kind !== "module") {
      for (const member of declaration.members) {
        for (const name of namesDeclaredBy(member, this.#file))
          properties.member(name).add(this.#behind(member, scope));
      }
      const isAddition = scope.kind === "augmentation" || isStandard(declaration.name.text);
      return isAddition ? (declaration.heritageClauses ?? []) : [declaration];
    }

    const initializer = isVariableDeclaration(declaration) && !declaration.type ? declaration.initializer : undefined;
    if (initializer && isFunctionLikeDeclaration(initializer)) return this.#openParts(initializer, scope);
    if (!primitiveCodeOf(declaration, checker)) return [declaration];
    return isFunctionLikeDeclaration(declaration)
      ? [...(declaration.typeParameters ?? []), ...declaration.parameters]
      : [];
  }
}
