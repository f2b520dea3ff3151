import { expect, test } from "vitest";
import { FileTree } from "./file-tree.ts";

function treeWith(links: Record<string, string>): FileTree {
  return new FileTree(new Map([["/w/c/x.ts", "text"]]), new Map(Object.entries(links)), new Map());
}

test("follows the outermost link first, and a link inside its target", () => {
  const tree = treeWith({ "/w/a": "/w/b", "/w/a/in": "/w/unused", "/w/b/in": "/w/c", "/w/y.ts": "/w/a/in/x.ts" });
  expect(["/w/a/in/x.ts", "/w/y.ts", "/w/a/z", "/"].map((path) => tree.realPath(path))).toEqual([
    "/w/c/x.ts",
    "/w/c/x.ts",
    "/w/b/z",
    "/",
  ]);
});

test.each([
  [{ "/w/a": "/w/b", "/w/b": "/w/a" }],
  [{ "/w/a": "/w/a/deeper" }],
  [{ "/w/a": "/w/b/x", "/w/b": "/w/a/y" }],
])("links in a circle lead to no file: %j", (links) => {
  expect(treeWith(links).isFile("/w/a/x.ts")).toBe(false);
});
