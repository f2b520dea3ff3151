import { append } from "../checker/index.ts";

/** `Map.groupBy`, which Node 20 lacks. */
export function groupBy<Item, Key>(items: Iterable<Item>, keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) append(groups, keyOf(item), item);
  return groups;
}

/** The items that share the highest score. */
export function best<Item>(items: readonly Item[], score: (item: Item) => number): Item[] {
  const highest = items.reduce((high, item) => Math.max(high, score(item)), -Infinity);
  return items.filter((item) => score(item) === highest);
}

/** The items that pass the test, or all of them if none does. */
export function preferring<Item>(items: readonly Item[], test: (item: Item) => boolean): Item[] {
  return best(items, (item) => Number(test(item)));
}
