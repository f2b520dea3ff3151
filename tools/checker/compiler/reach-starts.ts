// The names by which a target's sources take something from a dependency: imports, and globals.
import {
  isIdentifier,
  isImportDeclaration,
  isImportEqualsDeclaration,
  type Node,
  type SourceFile,
  SyntaxKind,
} from "typescript/ast";
import type { Failure, ResolvedReference, Span } from "../program/compiler.ts";
import { targetsOf } from "../program/loaded.ts";
import type { OpenProgram } from "./open-program.ts";
import { namesIn, type Use } from "./reach.ts";
import { ambientOf, isModule } from "./syntax/ambient.ts";
import { referenceSites } from "./syntax/references.ts";
import { walk } from "./syntax/walk.ts";

/** The globals of the ambient files on the way, and the members there in which a name fails. */
function ambientNames(
  open: OpenProgram,
  failures: readonly Failure[],
  isOnTheWay: (file: string) => boolean,
): Set<string> {
  const { tree, isPlainModule } = open.plan;
  const names = new Set<string>();
  const candidates = [...open.files].filter((file) => tree.files.has(file) && !isPlainModule(file) && isOnTheWay(file));
  for (const file of open.parsed(candidates)) {
    const ambient = ambientOf(file, isModule(file));
    if (!ambient) continue;
    for (const name of ambient.globals) names.add(name);
    const offsets = failures.flatMap(({ span }) => (span.file === file.fileName ? span.start : []));
    walk(file, (node) => {
      if (!offsets.some((offset) => node.pos <= offset && offset < node.end)) return false;
      const { name } = node as { name?: Node };
      if (name && isIdentifier(name)) names.add(name.text);
      return true;
    });
  }
  return names;
}

function startsIn(file: SourceFile, imports: readonly ResolvedReference[], globals: ReadonlySet<string>): Use[] {
  const uses: Use[] = [];
  // Of a module that is imported whole, only the members that are used count.
  const wholeModules = new Map<string, Span>();
  for (const { literal, reference } of referenceSites(file)) {
    if (!literal || !imports.some(({ start }) => start === reference.start)) continue;
    const from = { file: file.fileName, start: reference.start, end: reference.end };
    const { parent } = literal;
    if (isImportDeclaration(parent)) {
      const { name, namedBindings } = parent.importClause ?? {};
      if (namedBindings?.kind === SyntaxKind.NamespaceImport) wholeModules.set(namedBindings.name.text, from);
      const elements = namedBindings?.kind === SyntaxKind.NamedImports ? namedBindings.elements : [];
      for (const node of [name, ...elements.map((element) => element.name)]) if (node) uses.push({ node, from });
    } else if (isImportEqualsDeclaration(parent.parent)) wholeModules.set(parent.parent.name.text, from);
    else {
      const holder = parent.kind === SyntaxKind.LiteralType ? parent.parent : parent;
      uses.push(...namesIn(holder, file).map((node) => ({ node, from })));
    }
  }
  if (wholeModules.size + globals.size === 0) return uses;

  walk(file, (node) => {
    if (!isIdentifier(node)) return !isImportDeclaration(node) && !isImportEqualsDeclaration(node);
    const isGlobal = globals.has(node.text);
    const from =
      wholeModules.get(node.text) ?? (isGlobal && { file: file.fileName, start: node.getStart(file), end: node.end });
    if (!from) return false;
    uses.push({ node, from });
    for (let left: Node = node; ; left = left.parent) {
      const { kind, name, right } = left.parent as Node & { name?: Node; right?: Node };
      const member = kind === SyntaxKind.QualifiedName ? right : kind === SyntaxKind.PropertyAccessExpression && name;
      if (!member || member === left) return false;
      uses.push({ node: member, from });
    }
  });
  return uses;
}

export function reachStarts(
  open: OpenProgram,
  references: ReadonlyMap<string, readonly ResolvedReference[]>,
  failures: readonly Failure[],
  isOnTheWay: (file: string) => boolean,
): Use[] {
  const { tree } = open.plan;
  const globals = ambientNames(open, failures, isOnTheWay);

  // What an npm package lacks matters only by way of a dependency. Imported directly, it is as `tsc` has it.
  const isStart = (file: string): boolean => tree.files.has(file) && isOnTheWay(file);
  return [...references].flatMap(([source, all]) => {
    const imports = all.filter((reference) => reference.kind === "module" && targetsOf(reference).some(isStart));
    const text = tree.read(source)!;
    const named = new Set([...globals].filter((name) => text.includes(name)));
    return imports.length + named.size === 0 ? [] : startsIn(open.parsed([source])[0]!, imports, named);
  });
}
