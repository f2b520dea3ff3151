import { expect, test } from "vitest";
import { BoundedMap } from "./bounded-map.ts";

const fill = (map, keys): void => [...keys].forEach((key) => map.obtain(key, () => ({ value: key, weight: 1 })));
const kept = (map): string => [..."abcdefg"].filter((key) => map.get(key)).join("");

test("the least recently used entries go", () => {
  const map = new BoundedMap(3);
  fill(map, "abcad");
  expect(kept(map)).toBe("acd");
});

test("what the last two rounds used stays, and no more", () => {
  const map = new BoundedMap(1);
  for (const keys of ["ab", "cd", "efg"]) {
    map.startRound();
    fill(map, keys);
  }
  expect(kept(map)).toBe("cdefg");
});
