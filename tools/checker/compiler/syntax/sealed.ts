// Code is sealed where no type outside it can depend on what it holds.
import {
  type ClassLikeDeclaration,
  isCallExpression,
  isExpressionStatement,
  isFunctionLikeDeclaration,
  isPropertyDeclaration,
  isVariableDeclaration,
  type Node,
  type SourceFile,
  SyntaxKind,
} from "typescript/ast";
import { isJavaScript } from "../../basics/paths.ts";
import type { Edit } from "../../program/compiler.ts";
import { walk } from "./walk.ts";

const SUPPRESSION = /@ts-(?=ignore|expect-error|nocheck)/g;

/** A property with neither a type nor a value gets its type from the constructor. */
function infersProperties(owner: Node): boolean {
  return (owner as ClassLikeDeclaration).members.some(
    (member) => isPropertyDeclaration(member) && !member.type && !member.initializer,
  );
}

/** The body of a function whose result is not inferred, the value of a variable with a type, or a call at the top of a file. */
export function isSealed(node: Node): boolean {
  const parent = node.parent as Node | undefined;
  if (!parent) return false;
  if (isFunctionLikeDeclaration(parent)) {
    if (parent.body !== node) return false;
    if (parent.kind === SyntaxKind.Constructor) return !infersProperties(parent.parent);
    return parent.type !== undefined || parent.kind === SyntaxKind.SetAccessor;
  }
  if (isVariableDeclaration(parent) || isPropertyDeclaration(parent))
    return parent.initializer === node && parent.type !== undefined;
  return isExpressionStatement(parent) && isCallExpression(node) && parent.parent.kind === SyntaxKind.SourceFile;
}

/** Empties what is sealed, and disarms the comments that suppress errors. Every offset stays the same. */
export function exposingEdits(file: SourceFile): Edit[] {
  const sealed: Edit[] = [];
  walk(file, (node) => {
    if (isJavaScript(file.fileName) || file.isDeclarationFile) return false;
    if (!isSealed(node)) return true;
    const start = node.getStart(file);
    const text = (node.kind === SyntaxKind.Block ? "{}" : "0").padEnd(node.end - start);
    if (text.length === node.end - start) sealed.push({ start, end: node.end, text });
    return false;
  });
  const comments = Array.from(file.text.matchAll(SUPPRESSION), ({ index }) => index)
    .filter((offset) => !sealed.some(({ start, end }) => start <= offset && offset < end))
    .map((start) => ({ start, end: start + 1, text: " " }));
  return [...sealed, ...comments];
}

/** Whether a comment may suppress an error outside what is sealed. */
export function suppressesErrors(file: SourceFile): boolean {
  if (!file.text.includes("@ts-")) return false;
  let offsets = Array.from(file.text.matchAll(SUPPRESSION), ({ index }) => index);
  if (isJavaScript(file.fileName) || file.text.includes("@ts-nocheck")) return offsets.length > 0;
  walk(file, (node) => {
    if (!offsets.some((offset) => node.pos <= offset && offset < node.end)) return false;
    if (!isSealed(node)) return true;

    // A comment ahead of sealed code may be meant for more that follows on the same line.
    const start = isExpressionStatement(node.parent) ? node.pos : node.getStart(file);
    offsets = offsets.filter((offset) => offset < start || offset >= node.end);
    return false;
  });
  return offsets.length > 0;
}
