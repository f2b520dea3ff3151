import { expect, test } from "vitest";
import { findCycles } from "./cycles.ts";
import { Libraries } from "./libraries.ts";
import type { MissingName } from "./owners.ts";
import { fromLink, NpmPackages } from "./packages.ts";
import { planEdits } from "./plan.ts";

const FILE = "/__workspace__/app/a.ts";
const add = (target, dep, ...reasons) => ({ action: "add", target, dep, reasons, isGuess: false }) as const;
const importOf = (text) => ({ importer: FILE, reference: { kind: "module", mode: "default", text } }) as const;

test("an import with no owner or two is left undecided", () => {
  const missing = (what, choices): MissingName => ({
    gap: { target: "//a", file: FILE, isError: true, kind: "import", reference: importOf(what).reference },
    what,
    choices,
  });
  const plan = planEdits([], [missing("x", []), missing("y", [["//b"], ["//c"]]), missing("z", [["//d"]])]);
  expect(plan.stages.flat()).toMatchObject([add("//a", "//d", "z")]);
  expect(plan.undecided).toEqual([
    "//a: no target or npm package provides x.",
    "//a: y has several owners: //b, //c. Add one.",
  ]);
});

test("a cycle counts the planned edges, and those that exist", () => {
  const libraries = new Libraries([{ target: "//b", rule: "//b", below: ["//c"] }]);
  expect(findCycles(libraries, [add("//a", "//b"), add("//c", "//a"), add("//d", "//a")])).toEqual([
    { members: ["//a", "//b", "//c"], edits: [add("//a", "//b"), add("//c", "//a")] },
  ]);
});

test("the closest link is chosen, with its types", () => {
  const links = ["//:node_modules/x", "//app:node_modules/x", "//other:node_modules/x", "//:node_modules/@types/x"];
  expect(new NpmPackages([], links.map(fromLink)).forImport(importOf("x/sub"))).toEqual([
    ["//app:node_modules/x", "//:node_modules/@types/x"],
  ]);
});

test("a built-in module belongs to @types/node", () => {
  const hub = new NpmPackages(
    [{ hub: "npm", root: "", workspaces: [""], packages: [{ name: "@types/node", importer: "" }] }],
    [],
  );
  expect(hub.forImport(importOf("fs/promises"))).toEqual([["@npm//@types/node"]]);
});
