import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { beforeEach, expect, onTestFinished, test } from "vitest";
import { writeFiles } from "../e2e/support/files.ts";
import { patchFolder } from "./patch.ts";

let home: string;

beforeEach(() => {
  home = fs.mkdtempSync(path.join(os.tmpdir(), "tscheck-"));
  onTestFinished(() => fs.rmSync(home, { recursive: true }));
  writeFiles(home, { "p/a.d.ts": "old\n", "p/crlf.d.ts": "old\r\n", "beside/a.d.ts": "old\n" });
});

const header = (from: string, to = from): string => `diff --git a/${from} b/${to}\n`;
const change = (name: string, from = "old"): string =>
  `${header(name)}--- a/${name}\n+++ b/${name}\n@@ -1 +1 @@\n-${from}\n+new\n`;
const apply = (text: string): void => patchFolder(path.join(home, "p"), text, "p.patch");
const textOf = (name: string): string => fs.readFileSync(path.join(home, name), "utf8");

test("changes files with either line end, and passes over those that the compiler does not read", () => {
  apply(change("README.md") + change("a.d.ts") + change("crlf.d.ts"));
  expect([textOf("p/a.d.ts"), textOf("p/crlf.d.ts")]).toEqual(["new\n", "new\r\n"]);
});

test("renames and deletes", () => {
  const rename = `${header("a.d.ts", "b/c.d.ts")}similarity index 100%\nrename from a.d.ts\nrename to b/c.d.ts\n`;
  apply(`${rename}${header("crlf.d.ts")}deleted file mode 100644\nindex 1111111..0000000\n`);
  expect(fs.readdirSync(path.join(home, "p"))).toEqual(["b"]);
  expect(textOf("p/b/c.d.ts")).toBe("old\n");
});

test.each([
  [change("a.d.ts", "other"), "p.patch does not fit a.d.ts. Make the patch again for this version."],
  [change("missing.d.ts"), "p.patch does not fit missing.d.ts."],
  [change("../beside/a.d.ts"), "which is outside the package"],
  [change("link/a.d.ts"), "p.patch does not fit link/a.d.ts."],
  ["no patch", "p.patch changes no file."],
])("refuses %j, and changes nothing beside the package", (text, message) => {
  fs.symlinkSync("../beside", path.join(home, "p/link"));
  expect(() => apply(text)).toThrow(message);
  expect(textOf("beside/a.d.ts")).toBe("old\n");
});
