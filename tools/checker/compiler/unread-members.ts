// Undocumented: under `noUnusedLocals`, `object["member"]` in any file that was checked earlier counts as a use of a
// private member. So the error for one that its own file never reads depends on the other files, and on their order.
import {
  type ClassLikeDeclaration,
  isArrowFunction,
  isClassLikeDeclaration,
  isConstructorDeclaration,
  isFunctionLikeDeclaration,
  isPropertyAccessExpression,
  type Node,
  type SourceFile,
  SyntaxKind,
} from "typescript/ast";
import { isDeclaration } from "../basics/paths.ts";
import { assignmentTo } from "../cut/effects.ts";
import type { OpenProgram } from "./session/open-program.ts";
import { modifierOf, walk } from "../syntax/walk.ts";

const NEVER_READ = new Set([6133, 6138]);

const nameOf = (member: Node): Node | undefined => (member as { name?: Node }).name;
const isStatic = (member: Node): boolean => modifierOf(member, SyntaxKind.StaticKeyword) !== undefined;

/** With the parameters of the constructor, which may declare fields. */
const membersOf = ({ members }: ClassLikeDeclaration): Node[] =>
  members.flatMap((member): Node[] => [member, ...(isConstructorDeclaration(member) ? member.parameters : [])]);

/** The names of a class's private members, less those that another member plainly reads as `this.name`. */
function doubtfulNames(owner: ClassLikeDeclaration, file: SourceFile): Node[] {
  const read = new Set<string>();
  for (const member of owner.members) {
    const own = nameOf(member)?.getText(file);
    walk(member, (node) => {
      const isOfThis = isPropertyAccessExpression(node) && node.expression.kind === SyntaxKind.ThisKeyword;
      if (isOfThis && node.name.text !== own && !assignmentTo(node)) read.add(`${isStatic(member)} ${node.name.text}`);
      const hasOwnThis = isClassLikeDeclaration(node) || (isFunctionLikeDeclaration(node) && !isArrowFunction(node));
      return node === member || !hasOwnThis;
    });
  }
  return membersOf(owner).flatMap((member) => {
    const name = modifierOf(member, SyntaxKind.PrivateKeyword) && nameOf(member);
    return name && !read.has(`${isStatic(member)} ${name.getText(file)}`) ? name : [];
  });
}

function doubtfulStarts(open: OpenProgram, source: string): Set<number> {
  const starts = new Set<number>();
  if (isDeclaration(source) || !/\bprivate\b/.test(open.plan.tree.read(source)!)) return starts;
  const file = open.parsed([source])[0]!;
  walk(file, (node) => {
    if (isClassLikeDeclaration(node)) for (const name of doubtfulNames(node, file)) starts.add(name.getStart(file));
  });
  return starts;
}

/** Whether some sources, checked in this order and before all others, have an error for a private member that is never read. */
export function hasUnreadMember(open: OpenProgram, sources: readonly string[]): boolean {
  if (!open.options.noUnusedLocals) return false;
  const starts = new Map(sources.map((source) => [source, doubtfulStarts(open, source)]));
  const suspects = sources.filter((source) => starts.get(source)!.size > 0);
  if (suspects.length === 0) return false;

  // A hidden error counts too, since it decides whether its `@ts-expect-error` is unused. Every offset stays the same.
  const exposed = (source: string): string =>
    open.plan.tree.read(source)!.replaceAll("@ts-expect-error", " ts-expect-error");
  const texts = new Map(suspects.map((source) => [source, exposed(source)]));
  const diagnostics = open.variant({}, texts).getSemanticDiagnostics(suspects);
  return diagnostics.some(({ code, fileName, pos }) => NEVER_READ.has(code) && starts.get(fileName!)?.has(pos));
}
