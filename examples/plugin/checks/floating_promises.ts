import type { ast, Plugin } from "@rules_tscheck/plugin";

const floatingPromises: Plugin = ({ files, checker, ts, report }) => {
  const calls: ast.Node[] = [];
  const visit = (node: ast.Node): void => {
    if (ts.isExpressionStatement(node) && ts.isCallExpression(node.expression)) calls.push(node.expression);
    node.forEachChild(visit);
  };
  files.forEach(visit);

  // Each call of the checker is a round trip to the compiler, so ask about all nodes at once.
  checker.getTypeAtLocation(calls).forEach((type, index) => {
    if (type.getSymbol()?.name === "Promise") report(calls[index]!, "Await this promise, or mark it with void.");
  });
};

export default floatingPromises;
