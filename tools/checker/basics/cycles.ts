/** The strongly connected components of a graph, each after those that it leads to. It does not recurse. */
export function componentsOf<Item>(items: Iterable<Item>, next: (item: Item) => Iterable<Item>): Item[][] {
  const components: Item[][] = [];
  const open: Item[] = [];
  // For an open item, the lowest place in `open` that it is known to lead to.
  const lowest = new Map<Item, number>();
  const path: { item: Item; place: number; others: Iterator<Item> }[] = [];
  const enter = (item: Item): void => {
    lowest.set(item, open.length);
    path.push({ item, place: open.push(item) - 1, others: next(item)[Symbol.iterator]() });
  };
  const lower = (item: Item, other: Item): unknown => lowest.set(item, Math.min(lowest.get(item)!, lowest.get(other)!));

  for (const start of items) {
    if (!lowest.has(start)) enter(start);
    for (let top = path.at(-1); top; top = path.at(-1)) {
      const other = top.others.next();
      if (!other.done) {
        if (lowest.has(other.value)) lower(top.item, other.value);
        else enter(other.value);
        continue;
      }
      path.pop();
      if (lowest.get(top.item)! < top.place) lower(path.at(-1)!.item, top.item);
      else {
        const component = open.splice(top.place);
        for (const member of component) lowest.set(member, Infinity);
        components.push(component);
      }
    }
  }
  return components;
}

/** The largest sets of two or more items that all lead to each other. */
export function cyclesOf<Item>(items: Iterable<Item>, next: (item: Item) => Iterable<Item>): Item[][] {
  return componentsOf(items, next).filter((members) => members.length > 1);
}
