// Each test breaks the product on purpose, to show that the differential tests would notice.
import fc from "fast-check";
import { afterAll, afterEach, expect, test, vi } from "vitest";
import * as losses from "../compiler/syntax/losses.ts";
import * as privateMembers from "../compiler/syntax/private-members.ts";
import * as edits from "../program/edits.ts";
import * as loadLists from "../program/load-lists.ts";
import * as unusedInputs from "../program/unused-inputs.ts";
import { InputFiles } from "../request/input-files.ts";
import * as keys from "../reuse/keys.ts";
import * as newExports from "../reuse/new-exports.ts";
import { agreesWithTsc } from "./support/graphs/trial.ts";
import { editedGraphEqualsFresh } from "./support/histories/graph-edits.ts";
import { editedTangleEqualsFresh } from "./support/histories/tangle-edits.ts";
import { Bench, propertyOf, type Trial } from "./support/trial.ts";

const bench = new Bench();
afterAll(() => bench.close());
afterEach(() => vi.restoreAllMocks());

async function firstFailure<Case>(trial: Trial<Case>): Promise<string> {
  const parameters = { seed: 1, numRuns: 200, unbiased: true, endOnFailure: true };
  return String((await fc.check(propertyOf(trial, bench), parameters)).errorInstance);
}

test.each([
  [
    "loading no globals",
    () => vi.spyOn(loadLists, "additionsOf").mockReturnValue({ anchors: [], lists: [], listOf: {} }),
  ],
  ["trusting elided types", () => vi.spyOn(losses, "lossIn").mockReturnValue(undefined)],
  [
    "dropping the types of private members",
    () => vi.spyOn(privateMembers, "exposePrivateMembers").mockReturnValue(undefined),
  ],
  ["leaving imports to the dependent's options", () => vi.spyOn(edits, "pin").mockReturnValue([])],
])("the comparison with tsc fails on %s", async (_, sabotage) => {
  sabotage();
  expect(await firstFailure(agreesWithTsc)).toMatch(/^Error: (?:missed|false)/);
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
  ["leaves out the options", () => vi.spyOn(keys, "contextKey").mockReturnValue("")],
  ["leaves out the global scope", () => vi.spyOn(keys, "scopeKey").mockReturnValue("")],
  ["leaves out where imports lead", () => vi.spyOn(keys, "layoutKey").mockReturnValue("")],
  ["leaves out the interfaces of imports", () => vi.spyOn(keys, "shapeOf").mockReturnValue("")],
  ["takes every edit for a new name that nobody uses", () => vi.spyOn(newExports, "addedNames").mockReturnValue([])],
])("the edits of a large target catch a key that %s", { timeout: 300_000 }, async (_, sabotage) => {
  sabotage();
  expect(await firstFailure(editedTangleEqualsFresh)).toMatch(/^Error: stale/);
});
