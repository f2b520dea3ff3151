import { expect, test } from "vitest";
import { findCycles } from "./objections.ts";
import type { MissingName } from "./owners.ts";
import { fromIndex, fromLink, packagesForImport } from "./packages.ts";
import { planEdits } from "./plan.ts";

const add = (target, dep) => ({ action: "add", target, dep }) as const;
const importOf = (text) =>
  ({ importer: "/__workspace__/app/a.ts", reference: { kind: "module", mode: "default", text } }) as const;

test("an import with no owner or two is left undecided", () => {
  const missing = (what, choices): MissingName => ({ target: "//a", isGlobal: false, what, choices });
  expect(planEdits([], [missing("x", []), missing("y", [["//b"], ["//c"]]), missing("z", [["//d"]])])).toEqual({
    edits: [add("//a", "//d")],
    undecided: ["//a: no target or npm package provides x.", "//a: y has several owners: //b, //c. Add one."],
  });
});

test("a cycle counts the planned edges", () => {
  const cycles = findCycles(
    [{ label: "//b", below: ["//c"] }],
    [add("//a", "//b"), add("//c", "//a"), add("//d", "//a")],
  );
  expect([...cycles.values()]).toEqual([
    "it would make a cycle: //a -> //b -> //c -> //a",
    "it would make a cycle: //c -> //a -> //b -> //c",
  ]);
});

test("the closest link is chosen, with its types", () => {
  const links = ["//:node_modules/x", "//app:node_modules/x", "//other:node_modules/x", "//:node_modules/@types/x"];
  expect(packagesForImport(links.map(fromLink), importOf("x/sub"))).toEqual([
    ["//app:node_modules/x", "//:node_modules/@types/x"],
  ]);
});

test("a built-in module belongs to @types/node", () => {
  const hub = [fromIndex({ hub: "npm", name: "@types/node", root: "" })];
  expect(packagesForImport(hub, importOf("fs/promises"))).toEqual([["@npm//@types/node"]]);
});
