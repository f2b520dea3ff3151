import { expect, test } from "vitest";
import { patchFiles } from "./patch.ts";

const FILES = { "a.d.ts": "old\n", "crlf.d.ts": "old\r\n", "cr.d.ts": "a\rb\n" };

const header = (from: string, to = from): string => `diff --git a/${from} b/${to}\n`;
const change = (name: string, from = "old", to = "new"): string =>
  `${header(name)}--- a/${name}\n+++ b/${name}\n@@ -1 +1 @@\n-${from}\n+${to}\n`;

function apply(text: string, root?: string): Record<string, string> {
  const files = new Map(Object.entries(FILES).map(([name, content]) => [name, Buffer.from(content)]));
  patchFiles(files, text, { shown: "p.patch", root });
  return Object.fromEntries(Array.from(files, ([name, content]) => [name, String(content)]));
}

test("changes files with either line end, and passes over those that the compiler does not read", () => {
  const files = apply(change("README.md") + change("a.d.ts") + change("crlf.d.ts"));
  expect(files).toEqual({ ...FILES, "a.d.ts": "new\n", "crlf.d.ts": "new\r\n" });
});

test("keeps a lone CR inside a line", () => {
  expect(apply(change("cr.d.ts", "a\rb", "a\rc"))["cr.d.ts"]).toBe("a\rc\n");
});

test("takes the paths of patch-package, which start above the package", () => {
  expect(apply(change("node_modules/p/a.d.ts"), "node_modules/p/")["a.d.ts"]).toBe("new\n");
  expect(() => apply(change("node_modules/q/a.d.ts"), "node_modules/p/")).toThrow("which is outside the package");
});

test("renames and deletes", () => {
  const rename = `${header("a.d.ts", "b/c.d.ts")}similarity index 100%\nrename from a.d.ts\nrename to b/c.d.ts\n`;
  const files = apply(`${rename}${header("crlf.d.ts")}deleted file mode 100644\nindex 1111111..0000000\n`);
  expect(files).toEqual({ "b/c.d.ts": "old\n", "cr.d.ts": FILES["cr.d.ts"] });
});

test.each([
  [change("a.d.ts", "other"), "p.patch does not fit a.d.ts. Make the patch again for this version."],
  [change("missing.d.ts"), "p.patch does not fit missing.d.ts."],
  [change("../beside/a.d.ts"), "which is outside the package"],
  ["no patch", "p.patch changes no file."],
])("refuses %j", (text, message) => {
  expect(() => apply(text)).toThrow(message);
});
