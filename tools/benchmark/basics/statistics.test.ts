import { expect, test } from "vitest";
import { median, peaks } from "./statistics.ts";

test("takes the median of odd and even counts, by value", () => {
  expect(median([10, 2, 9])).toBe(9);
  expect(median([10, 2, 9, 1])).toBe(5.5);
});

test("finds the peak of each stretch, even in a short series", () => {
  expect(peaks([1, 3, 2, 2], 2)).toEqual([3, 2]);
  expect(peaks([1, 2], 4)).toEqual([1, 1, 2, 2]);
});
