// Code from which a primitive type is inferred has its real type, whatever names in it fail.
import { isFunctionLikeDeclaration, isIdentifier, isVariableDeclaration, type Node, SyntaxKind } from "typescript/ast";
import type { Checker } from "typescript/sync";

const PRIMITIVE = /^(?:Promise<)?(?:bigint|boolean|never|number|string|undefined|void)>?$/;

/** The body of a function, or the value of a variable, if a primitive type is inferred from it. */
export function primitiveCodeOf(declaration: Node, checker: Checker): Node | undefined {
  if ((declaration as { type?: Node }).type) return undefined;
  if (isVariableDeclaration(declaration) && isIdentifier(declaration.name)) {
    const type = checker.getTypeAtLocation(declaration.name);
    return PRIMITIVE.test(checker.typeToString(type)) ? declaration.initializer : undefined;
  }
  if (!isFunctionLikeDeclaration(declaration) || declaration.kind === SyntaxKind.Constructor) return undefined;
  const returned = checker.getReturnTypeOfSignature(checker.getSignatureFromDeclaration(declaration));
  return PRIMITIVE.test(checker.typeToString(returned)) ? declaration.body : undefined;
}
