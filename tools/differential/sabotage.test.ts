// Each test breaks the product on purpose, to show that the differential tests would notice.
import fc from "fast-check";
import { afterAll, afterEach, expect, test, vi } from "vitest";
import * as effects from "../checker/cut/effects.ts";
import * as endings from "../checker/cut/endings.ts";
import { Selection } from "../checker/cut/selection.ts";
import * as edits from "../checker/program/edits.ts";
import * as forms from "../checker/program/forms.ts";
import * as loadLists from "../checker/program/load-lists.ts";
import * as unusedInputs from "../checker/program/unused-inputs.ts";
import { InputFiles } from "../checker/request/input-files.ts";
import * as keys from "../checker/reuse/keys.ts";
import * as newExports from "../checker/reuse/new-exports.ts";
import { agreesWithTsc } from "./graphs/trial.ts";
import { editedGraphEqualsFresh } from "./histories/graph-edits.ts";
import { editedTangleEqualsFresh } from "./histories/tangle-edits.ts";
import { Bench, propertyOf, type Trial } from "./trial.ts";

const bench = new Bench();
afterAll(() => bench.close());
afterEach(() => vi.restoreAllMocks());

/** `start` skips the cases that are known to pass. The search goes on from there, should the generators change. */
async function firstFailure<Case>(trial: Trial<Case>, start = 0): Promise<string> {
  const parameters = { seed: 1, path: `${start}`, numRuns: 200, unbiased: true, endOnFailure: true };
  return String((await fc.check(propertyOf(trial, bench), parameters)).errorInstance);
}

test.each([
  [
    "loading no globals",
    () => vi.spyOn(loadLists, "additionsOf").mockReturnValue({ anchors: [], lists: [], listOf: {} }),
  ],
  ["forgetting what dropped code assigns to", () => vi.spyOn(effects, "assignedIn").mockReturnValue([]), 32],
  ["forgetting that a body uses this", () => vi.spyOn(effects, "makesThisMatter").mockReturnValue(false)],
  ["taking every function to return", () => vi.spyOn(endings, "completes").mockReturnValue(true), 22],
  ["dropping what narrows a variable", () => vi.spyOn(Selection.prototype, "read").mockReturnValue()],
  ["reading sources under other options", () => vi.spyOn(forms, "withForms").mockImplementation((unit) => unit), 25],
  ["leaving imports to the dependent's options", () => vi.spyOn(edits, "pin").mockReturnValue([])],
])("the comparison with tsc fails on %s", async (_, sabotage, start?) => {
  sabotage();
  expect(await firstFailure(agreesWithTsc, start)).toMatch(/^Error: (?:missed|false)/);
});

test.each([
  [
    "calling every cache unused",
    () =>
      vi
        .spyOn(unusedInputs, "unusedCaches")
        .mockImplementation(({ unit }) => [...unit.caches.values()].map((cache) => cache.execPath)),
  ],
  ["remembering inputs by path", () => vi.spyOn(InputFiles.prototype, "version").mockImplementation((path) => path)],
])("the comparison with a fresh build fails on %s", async (_, sabotage) => {
  sabotage();
  expect(await firstFailure(editedGraphEqualsFresh)).toMatch(/^Error: stale/);
});

test.each([
  ["leaves out the options", () => vi.spyOn(keys, "contextKey").mockReturnValue(""), 56],
  ["leaves out the global scope", () => vi.spyOn(keys, "scopeKey").mockReturnValue(""), 22],
  ["leaves out where imports lead", () => vi.spyOn(keys, "layoutKey").mockReturnValue("")],
  ["leaves out the interfaces of imports", () => vi.spyOn(keys, "shapeOf").mockReturnValue("")],
  ["takes every edit for a new name that nobody uses", () => vi.spyOn(newExports, "addedNames").mockReturnValue([])],
])("the edits of a large target catch a key that %s", { timeout: 300_000 }, async (_, sabotage, start?) => {
  sabotage();
  expect(await firstFailure(editedTangleEqualsFresh, start)).toMatch(/^Error: stale/);
});
