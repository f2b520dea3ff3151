import { isFunctionLikeDeclaration, type Node, type SourceFile } from "typescript/ast";
import { isJavaScript } from "../../inputs/paths.ts";
import { walk } from "./walk.ts";

/** The bodies of functions with a written return type. No type outside them depends on what they hold. */
export function needlessBodies(file: SourceFile): Set<Node> {
  const bodies = new Set<Node>();
  if (isJavaScript(file.fileName)) return bodies;
  walk(file, (node) => {
    if (isFunctionLikeDeclaration(node) && node.type && node.body) bodies.add(node.body);
    return !bodies.has(node);
  });
  return bodies;
}
