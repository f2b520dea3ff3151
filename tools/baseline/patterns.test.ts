import { expect, test } from "vitest";
import { covers } from "./patterns.ts";

const LABELS = ["//:root", "//a", "//a:x", "//a/b", "//a/b:y", "//ab"];

test.each([
  ["//...", "", LABELS],
  ["//...:all", "a", LABELS],
  ["@//a/...", "", ["//a", "//a:x", "//a/b", "//a/b:y"]],
  ["//a:all", "", ["//a", "//a:x"]],
  ["//:*", "a", ["//:root"]],
  ["//a", "", ["//a"]],
  ["//a:a //a/b:y", "", ["//a", "//a/b:y"]],
  ["//a/x", "", []],
  ["//... -//a/... //a/b", "", ["//:root", "//a/b", "//ab"]],
  ["...", "a/b", ["//a/b", "//a/b:y"]],
  [":x b", "a", ["//a:x", "//a/b"]],
  ["b:all -b/y", "a", ["//a/b"]],
  ["@other//...", "", []],
])("%s, typed in the folder %j", (patterns, folder, expected) => {
  expect(LABELS.filter((label) => covers(patterns.split(" "), folder, label))).toEqual(expected);
});
