// Declarations drop the types of private members. Those still decide `object["member"]`, and whether Box<A> is
// assignable to Box<B>. So such members are made protected before declarations are written, and private again after.
import {
  type ClassDeclaration,
  type ClassLikeDeclaration,
  isClassDeclaration,
  isConstructorDeclaration,
  isIdentifier,
  isPrivateIdentifier,
  type Node,
  type SourceFile,
  SyntaxKind,
} from "typescript/ast";
import type { Edit } from "../../program/compiler.ts";
import { applyEdits } from "../../program/edits.ts";
import { modifierOf, walk, walkStatements } from "./walk.ts";

const HASH_STAND_IN = "__tscheck_hash_";

export interface ExposedSource {
  readonly text: string;
  readonly members: ReadonlySet<string>;
  /** `#name in object` narrows a type, and its stand-in does not. */
  readonly hasBrandCheck: boolean;
}

function pathOf(node: Node): string {
  if (node.kind === SyntaxKind.SourceFile) return "";
  return `${pathOf(node.parent)}.${(node as { name?: { text: string } }).name?.text ?? ""}`;
}

/** A class's members, with its constructor's parameters in place of the constructor. */
export function membersOf(owner: ClassLikeDeclaration): Node[] {
  return owner.members.flatMap<Node>((member) => (isConstructorDeclaration(member) ? member.parameters : member));
}

function forEachMember(file: SourceFile, visit: (member: Node, key: string, owner: ClassDeclaration) => void): void {
  walkStatements(file, (owner) => {
    if (!isClassDeclaration(owner)) return;
    for (const member of membersOf(owner)) {
      const name = (member as { name?: Node }).name?.getText(file).replace(/^["']|["']$/g, "");
      visit(member, `${pathOf(owner)} ${Boolean(modifierOf(member, SyntaxKind.StaticKeyword))} ${name}`, owner);
    }
  });
}

function replace(node: Node, file: SourceFile, text: string): Edit {
  return { start: node.getStart(file), end: node.end, text };
}

/** Undefined if the file has no member whose type would be lost. */
export function exposePrivateMembers(file: SourceFile): ExposedSource | undefined {
  const edits: Edit[] = [];
  const members = new Set<string>();
  const renamedClasses = new Set<ClassDeclaration>();
  forEachMember(file, (member, key, owner) => {
    const keyword = modifierOf(member, SyntaxKind.PrivateKeyword);
    const { name } = member as { name?: Node };
    if (keyword) {
      edits.push(replace(keyword, file, "protected"));
      members.add(key);
    } else if (name && isPrivateIdentifier(name) && owner.typeParameters) {
      renamedClasses.add(owner);
    }
  });
  let hasBrandCheck = false;
  for (const owner of renamedClasses) {
    walk(owner, (node) => {
      if (!isPrivateIdentifier(node)) return;
      hasBrandCheck ||= node.parent.kind === SyntaxKind.BinaryExpression;
      edits.push(replace(node, file, HASH_STAND_IN + node.text.slice(1)));
    });
  }
  return edits.length === 0 ? undefined : { text: applyEdits(file.text, edits), members, hasBrandCheck };
}

/** The edits that undo `exposePrivateMembers` in the declarations, or undefined if it has changed more. */
export function restorePrivateMembers(
  declarations: SourceFile,
  { members, hasBrandCheck }: ExposedSource,
): Edit[] | undefined {
  const edits: Edit[] = [];
  let standIns = declarations.text.split(HASH_STAND_IN).length - 1;
  forEachMember(declarations, (member, key) => {
    const keyword = modifierOf(member, SyntaxKind.ProtectedKeyword);
    const { name } = member as { name?: Node };
    if (keyword && members.has(key)) edits.push(replace(keyword, declarations, "private"));
    if (name && isIdentifier(name) && name.text.startsWith(HASH_STAND_IN)) {
      edits.push(replace(name, declarations, name.text.replace(HASH_STAND_IN, "#")));
      standIns--;
    }
  });
  return standIns === 0 && !hasBrandCheck ? edits : undefined;
}
