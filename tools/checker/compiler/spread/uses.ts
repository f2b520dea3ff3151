// The names by which code refers to other declarations, and the names that it declares.
import {
  isBinaryExpression,
  isExpressionStatement,
  isIdentifier,
  isImportTypeNode,
  isPropertyAccessExpression,
  isQualifiedName,
  type Node,
  type SourceFile,
  SyntaxKind,
} from "typescript/ast";
import { isJavaScript } from "../../basics/paths.ts";
import { isSealed } from "../syntax/sealed.ts";
import { modifierOf, walk } from "../syntax/walk.ts";

export interface Use {
  /** A name that is looked up in a scope, the name of a property, or a module specifier. */
  readonly kind: "name" | "property" | "module";
  readonly node: Node;
  readonly text: string;
  /** The members that follow it, as `b` and `c` follow `a` in `a.b.c`. */
  readonly path: readonly string[];
}

type Named = Node & { readonly name?: Node; readonly propertyName?: Node };

const NAMES_A_PROPERTY = new Set([
  SyntaxKind.BindingElement,
  SyntaxKind.JsxAttribute,
  SyntaxKind.PropertyAccessExpression,
  SyntaxKind.PropertyAssignment,
]);

function pathAfter(node: Node): string[] {
  const { parent } = node;
  if (isQualifiedName(parent) && parent.left === node) return [parent.right.text, ...pathAfter(parent)];
  if (isPropertyAccessExpression(parent) && parent.expression === node) return [parent.name.text, ...pathAfter(parent)];
  const qualifier = isImportTypeNode(parent.parent ?? parent) && (parent.parent as { qualifier?: Node }).qualifier;
  return qualifier && parent.kind === SyntaxKind.LiteralType ? qualifier.getText().split(/\s*\.\s*/) : [];
}

function kindOf(identifier: Node): Use["kind"] | undefined {
  const parent: Named & { readonly right?: Node } = identifier.parent;
  if (parent.kind === SyntaxKind.QualifiedName && parent.right === identifier) return "property";
  if (parent.propertyName === identifier) return "property";
  if (parent.name !== identifier || parent.kind === SyntaxKind.ShorthandPropertyAssignment) return "name";
  return NAMES_A_PROPERTY.has(parent.kind) ? "property" : undefined;
}

export function usesIn(root: Node, file: SourceFile, withSealed: boolean): Use[] {
  const specifiers = new Set<Node>(file.imports);
  const hasJsDocTypes = isJavaScript(file.fileName);
  const uses: Use[] = [];
  const visit = (node: Node): boolean => {
    const kind = isIdentifier(node) ? kindOf(node) : specifiers.has(node) ? "module" : undefined;
    if (!withSealed && !hasJsDocTypes && isSealed(node)) return false;
    if (kind) uses.push({ kind, node, text: (node as Node & { text: string }).text, path: pathAfter(node) });
    return true;
  };
  walk(root, visit, hasJsDocTypes);
  return uses;
}

/** The names that a declaration gives a meaning. "" stands for the whole module, as after `export =`. */
export function namesDeclaredBy(declaration: Named, file: SourceFile): string[] {
  if (declaration.kind === SyntaxKind.ExportAssignment)
    return [(declaration as { isExportEquals?: boolean }).isExportEquals ? "" : "default"];
  if (isExpressionStatement(declaration)) {
    const { expression } = declaration;
    const target = isBinaryExpression(expression) ? expression.left.getText(file) : "";
    return (
      /^(?:module\.)?exports\b\.?([\w$]*)|^([\w$]+)[.[]/
        .exec(target)
        ?.slice(1)
        .filter((name) => name !== undefined) ?? []
    );
  }
  const names = modifierOf(declaration, SyntaxKind.DefaultKeyword) ? ["default"] : [];
  if (declaration.name) walk(declaration.name, (node) => void (isIdentifier(node) && names.push(node.text)));
  return names;
}
