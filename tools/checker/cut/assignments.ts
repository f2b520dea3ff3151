// A closure narrows a `let` only if no function assigns to it. So the assignments of dropped code must still show.
import {
  isFunctionLikeDeclaration,
  isVariableStatement,
  type Node,
  NodeFlags,
  type SourceFile,
  SyntaxKind,
} from "typescript/ast";
import { sortedSet } from "../basics/names.ts";
import { declaredNames, type Scopes, VALUE } from "../syntax/scopes.ts";
import { assignedIn, type Assignment } from "./effects.ts";

const SCOPES_OF_CODE = new Set([SyntaxKind.Block, SyntaxKind.CaseBlock, SyntaxKind.ModuleBlock]);

const isLet = (node: Node): boolean => isVariableStatement(node) && Boolean(node.declarationList.flags & NodeFlags.Let);

function isNested({ parent }: Node): boolean {
  for (let outer = parent; outer.kind !== SyntaxKind.SourceFile; outer = outer.parent)
    if (SCOPES_OF_CODE.has(outer.kind) || isFunctionLikeDeclaration(outer)) return true;
  return false;
}

export class DroppedAssignments {
  readonly #file: SourceFile;
  readonly #scopes: Scopes;
  readonly #topLets: ReadonlySet<string>;
  readonly #assigned = new Map<string, Assignment>();

  constructor(file: SourceFile, scopes: Scopes) {
    this.#file = file;
    this.#scopes = scopes;
    this.#topLets = new Set(file.statements.filter(isLet).flatMap(declaredNames));
  }

  /** Notes code that is to go. Returns false if it cannot, since it assigns to a variable of a function or block around it. */
  takeOver(root: Node): boolean {
    if (this.#topLets.size === 0 && !isNested(root)) return true;
    const outer = assignedIn(root).flatMap(([name, assignment]) => {
      const scope = this.#scopes.find(name.text, VALUE, name)?.scope;
      const isTop = scope === this.#file;
      return scope && (isTop || scope.pos < root.pos || scope.end > root.end)
        ? { name: name.text, assignment, isTop }
        : [];
    });
    if (!outer.every(({ isTop }) => isTop)) return false;
    for (const { name, assignment } of outer)
      if (this.#assigned.get(name) !== "plain") this.#assigned.set(name, assignment);
    return true;
  }

  /** A statement that assigns as the dropped code did, to those of some names. */
  statementFor(names: ReadonlySet<string>): string {
    const assignments = sortedSet(this.#assigned.keys())
      .filter((name) => names.has(name) && this.#topLets.has(name))
      .map((name) => (this.#assigned.get(name) === "plain" ? `${name}=0;` : `${name}++;`));
    return assignments.length > 0 ? `()=>{${assignments.join("")}};\n` : "";
  }
}
