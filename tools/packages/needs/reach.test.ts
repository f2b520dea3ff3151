import { expect, test } from "vitest";
import { outlineOf } from "./outline.ts";
import { Reach } from "./reach.ts";

test.each<[string, boolean, object, string[]]>([
  ["an index", true, {}, ["index.d.ts"]],
  ["`types`", true, { types: "lib/a.d.ts" }, ["lib/a.d.ts"]],
  ["`exports` with declarations beside", true, { exports: "./a.js" }, ["a.js", "a.d.ts"]],
  ["a test beside the script", false, {}, ["index.js", "index.test.ts"]],
  ["declarations of another format", false, {}, ["index.js", "index.d.mts"]],
  ["declarations of its format", true, { exports: "./a.mjs" }, ["a.mjs", "a.d.mts"]],
  ["a condition that may be off", false, { exports: { source: "./a.ts", default: "./b.js" } }, ["a.ts", "b.js"]],
  ["a file that `exports` hides", false, { exports: { "./a": "./a.js" } }, ["index.d.ts"]],
])("whether %s settles an import, so that no copy further up counts: %s", (_, settles, manifest, names) => {
  const files = [["package.json", JSON.stringify(manifest)], ...names.map((name) => [name, ""])];
  const outline = outlineOf(
    files.map(([name, text]) => [name, Buffer.from(text)]),
    false,
  );
  expect(new Reach(outline).types(".")).toBe(settles);
});
