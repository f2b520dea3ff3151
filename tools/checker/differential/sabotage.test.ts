// Each test breaks the product on purpose, to show that the differential tests would notice.
import fc from "fast-check";
import { afterEach, expect, test, vi } from "vitest";
import * as losses from "../compiler/syntax/losses.ts";
import * as privateMembers from "../compiler/syntax/private-members.ts";
import * as edits from "../program/edits.ts";
import { Needs } from "../program/needs.ts";
import * as unusedInputs from "../program/unused-inputs.ts";
import { InputFiles } from "../request/input-files.ts";
import { sharedChecker } from "../support/project.ts";
import { smallCompiler } from "../support/small-compiler.ts";
import { sharedOracle } from "./support/oracle.ts";
import { agreesWithTsc, warmEqualsFresh } from "./support/properties.ts";

const compiler = smallCompiler();
const checker = sharedChecker(compiler);
const oracle = sharedOracle(compiler);
afterEach(() => vi.restoreAllMocks());

async function firstFailure(property: fc.IAsyncProperty<never>): Promise<string> {
  const { errorInstance } = await fc.check(property, { seed: 1, numRuns: 200, endOnFailure: true });
  return String(errorInstance);
}

test.each([
  ["loading no globals", () => vi.spyOn(Needs.prototype, "of").mockReturnValue({ paths: [], libraries: {} })],
  ["trusting elided types", () => vi.spyOn(losses, "lossIn").mockReturnValue(undefined)],
  [
    "dropping the types of private members",
    () => vi.spyOn(privateMembers, "exposePrivateMembers").mockReturnValue(undefined),
  ],
  ["leaving imports to the dependent's options", () => vi.spyOn(edits, "pin").mockReturnValue([])],
])("the comparison with tsc fails on %s", async (_, sabotage) => {
  sabotage();
  expect(await firstFailure(agreesWithTsc(checker, oracle))).toMatch(/^Error: (?:missed|false)/);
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
  expect(await firstFailure(warmEqualsFresh(checker, compiler))).toMatch(/AssertionError.*to deeply equal/);
});
