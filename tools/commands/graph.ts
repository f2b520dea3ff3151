// Directed graphs, given as a function from a node to those that it points at.
export type Edges<Node> = (node: Node) => Iterable<Node>;

/** The starts, and all that they lead to. */
export function reachable<Node>(starts: Iterable<Node>, edges: Edges<Node>): Set<Node> {
  const seen = new Set(starts);
  for (const node of seen) for (const next of edges(node)) seen.add(next);
  return seen;
}

/** The largest sets of two or more nodes that all lead to each other, by Kosaraju's method. It does not recurse. */
export function cyclesOf<Node>(nodes: Iterable<Node>, edges: Edges<Node>): Node[][] {
  const finished: Node[] = [];
  const sources = new Map<Node, Node[]>();
  const entered = new Set<Node>();
  const stack = Array.from(nodes, (node) => ({ node, isDone: false }));
  for (let top = stack.pop(); top; top = stack.pop()) {
    const { node, isDone } = top;
    if (isDone) finished.push(node);
    if (entered.has(node)) continue;
    entered.add(node);
    stack.push({ node, isDone: true });
    for (const next of edges(node)) {
      sources.set(next, (sources.get(next) ?? []).concat([node]));
      stack.push({ node: next, isDone: false });
    }
  }

  const placed = new Set<Node>();
  const components = finished.toReversed().map((node) => {
    if (placed.has(node)) return [];
    const members = [...reachable([node], (member) => (sources.get(member) ?? []).filter((from) => !placed.has(from)))];
    for (const member of members) placed.add(member);
    return members;
  });
  return components.filter((members) => members.length > 1);
}
