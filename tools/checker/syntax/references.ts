import {
  type ExportSpecifier,
  type ExternalModuleReference,
  type FileReference,
  type ImportAttributes,
  type ImportDeclaration,
  type ImportSpecifier,
  type ImportTypeNode,
  isCallExpression,
  isExportDeclaration,
  isImportDeclaration,
  isImportEqualsDeclaration,
  isModuleDeclaration,
  isStringLiteral,
  isStringLiteralLikeNode,
  type Node,
  type SourceFile,
  type StringLiteralLikeNode,
  SyntaxKind,
} from "typescript/ast";
import { type CompilerOptions, JsxEmit, ModuleKind } from "typescript/sync";
import type { Reference } from "../formats/cache.ts";
import type { Binding } from "../program/compiler.ts";
import { walk } from "./walk.ts";

export interface ReferenceSite {
  readonly reference: Reference;
  readonly literal?: StringLiteralLikeNode;
}

export const JSX_KINDS: ReadonlySet<SyntaxKind> = new Set([
  SyntaxKind.JsxOpeningElement,
  SyntaxKind.JsxSelfClosingElement,
  SyntaxKind.JsxOpeningFragment,
]);

function modeOf(literal: Node): Reference["mode"] {
  const { parent } = literal;
  if (parent.kind === SyntaxKind.ExternalModuleReference) return "require";
  if (isCallExpression(parent)) return parent.expression.kind === SyntaxKind.ImportKeyword ? "dynamic" : "require";
  const holder = parent.kind === SyntaxKind.LiteralType ? parent.parent : parent;
  for (const { name, value } of (holder as { attributes?: ImportAttributes }).attributes?.attributes ?? []) {
    if (name.text === "resolution-mode" && isStringLiteralLikeNode(value)) {
      return value.text === "require" ? "require" : "import";
    }
  }
  return "default";
}

function isInAmbientModule(literal: Node): boolean {
  for (let node = literal.parent; node.kind !== SyntaxKind.SourceFile; node = node.parent) {
    if (isModuleDeclaration(node) && isStringLiteral(node.name)) return true;
  }
  return false;
}

function isForEffect({ parent }: Node): boolean {
  if (isExportDeclaration(parent))
    return parent.exportClause?.kind === SyntaxKind.NamedExports && parent.exportClause.elements.length === 0;
  if (!isImportDeclaration(parent)) return false;
  const { name, namedBindings } = parent.importClause ?? {};
  return (
    !name && (!namedBindings || (namedBindings.kind === SyntaxKind.NamedImports && namedBindings.elements.length === 0))
  );
}

function directiveSite(kind: "path" | "types", { fileName, pos, end, resolutionMode }: FileReference): ReferenceSite {
  const mode = resolutionMode === ModuleKind.CommonJS ? "require" : resolutionMode ? "import" : "default";
  return { reference: { kind, text: fileName, mode, start: pos, end } };
}

/** Every place where a file writes the name of a module or file. */
export function referenceSites(file: SourceFile): ReferenceSite[] {
  const literalSites = (kind: Reference["kind"], nodes: readonly Node[]): ReferenceSite[] =>
    nodes.filter(isStringLiteralLikeNode).map((literal) => ({
      literal,
      reference: {
        kind,
        text: literal.text,
        mode: kind === "module" ? modeOf(literal) : "default",
        start: literal.getStart(file),
        end: literal.end,
        ...(!file.externalModuleIndicator && isInAmbientModule(literal) && { isInAmbientModule: true }),
        ...(isForEffect(literal) && { isForEffect: true }),
      },
    }));
  const sites = [
    ...file.referencedFiles.map((directive) => directiveSite("path", directive)),
    ...file.typeReferenceDirectives.map((directive) => directiveSite("types", directive)),
    ...literalSites("module", file.imports),
    ...literalSites("augmentation", file.moduleAugmentations),
  ];

  // The parser lists a JSDoc import once as written and once more as the node that it stands for.
  return [...new Map(sites.map((site) => [site.reference.start, site])).values()];
}

export function librariesOf(file: SourceFile): string[] {
  return file.libReferenceDirectives.map(({ fileName }) => fileName.toLowerCase());
}

function pragma(file: SourceFile, name: string): string | undefined {
  const leading = file.text.slice(0, file.statements[0]?.getStart(file));
  return new RegExp(`@${name}\\s+([^\\s*]+)`, "i").exec(leading)?.[1];
}

/** The package whose runtime a file's JSX imports without saying so. */
export function jsxImportSource(file: SourceFile, options: CompilerOptions): string | undefined {
  if (!file.fileName.endsWith("x") && !file.fileName.endsWith("js")) return undefined;
  const runtime = pragma(file, "jsxRuntime");
  const named = pragma(file, "jsxImportSource") ?? options.jsxImportSource;
  const isAutomatic =
    options.jsx === JsxEmit.ReactJSX || options.jsx === JsxEmit.ReactJSXDev || runtime === "automatic";
  return runtime === "classic" ? undefined : (named ?? (isAutomatic ? "react" : undefined));
}

/** What a file's JSX calls where it imports no runtime: for an element, and for a fragment. */
export function jsxFactories(file: SourceFile, options: CompilerOptions): [element: string, fragment: string] {
  const { jsxFactory, jsxFragmentFactory, reactNamespace = "React" } = options;
  const element = pragma(file, "jsx") ?? jsxFactory ?? `${reactNamespace}.createElement`;
  return [element, pragma(file, "jsxFrag") ?? jsxFragmentFactory ?? `${element.split(".", 1)[0]}.Fragment`];
}

export function jsxRuntimeSite(file: SourceFile, options: CompilerOptions): ReferenceSite[] {
  const source = jsxImportSource(file, options);
  let tag: Node | undefined;
  if (source !== undefined) walk(file, (node) => !(tag ??= JSX_KINDS.has(node.kind) ? node : undefined));
  if (!tag) return [];
  const text = `${source}/${options.jsx === JsxEmit.ReactJSXDev ? "jsx-dev-runtime" : "jsx-runtime"}`;
  return [{ reference: { kind: "jsx", text, mode: "default", start: tag.getStart(file), end: tag.end } }];
}

/** A name that an import or export statement takes from a module. `local` is absent for `export *`, and `name` for the whole module. */
export interface BindingSite {
  readonly node: Node;
  readonly local?: string;
  readonly name?: string;
}

export function bindingsOf(statement: Node): BindingSite[] {
  if (isImportEqualsDeclaration(statement)) return [{ node: statement.name, local: statement.name.text }];
  const clause = (statement as Partial<ImportDeclaration>).importClause;
  const named = isExportDeclaration(statement) ? statement.exportClause : clause?.namedBindings;
  const first = clause?.name ? [{ node: clause.name, local: clause.name.text, name: "default" }] : [];
  if (!named) return isExportDeclaration(statement) ? [{ node: statement }] : first;
  if (named.kind === SyntaxKind.NamespaceImport || named.kind === SyntaxKind.NamespaceExport)
    return [...first, { node: named, local: named.name.text }];
  const rest = Array.from<ImportSpecifier | ExportSpecifier>(named.elements);
  return [
    ...first,
    ...rest.map((node) => ({ node, local: node.name.text, name: (node.propertyName ?? node.name).text })),
  ];
}

/** The specifier of an import or export statement. */
export function specifierOf(statement: Node): StringLiteralLikeNode | undefined {
  const reference = isImportEqualsDeclaration(statement) ? statement.moduleReference : undefined;
  const specifier =
    (reference as Partial<ExternalModuleReference> | undefined)?.expression ??
    (statement as Partial<ImportDeclaration>).moduleSpecifier;
  return specifier && isStringLiteralLikeNode(specifier) ? specifier : undefined;
}

/** What a reference takes from its module, if its statement says. */
export function bindingsAt({ parent }: Node): Binding[] | undefined {
  const { qualifier } = parent.parent as Partial<ImportTypeNode>;
  if (qualifier) return [{ name: qualifier.getText().split(/[\s./]/, 1)[0]! }];
  const isImport = isImportDeclaration(parent);
  if (!isImport && !isExportDeclaration(parent)) return undefined;
  return bindingsOf(parent).map(({ local, name }) => ({
    ...(isImport && { local }),
    ...(name !== undefined && { name }),
  }));
}
