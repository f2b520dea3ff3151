import fc from "fast-check";
import { test } from "vitest";
import { sharedChecker } from "../support/project.ts";
import { equalsWholeProgram, runs, warmEqualsFresh } from "./support/properties.ts";

const checker = sharedChecker();
const timeout = 300_000 * Number(process.env.TSCHECK_FUZZ ?? 1);

test("generated graphs get the errors of whole-program tsc", { timeout }, async () => {
  await fc.assert(equalsWholeProgram(checker), runs(40));
});

test("after each edit, a warm worker's outputs are those of a fresh build", { timeout }, async () => {
  await fc.assert(warmEqualsFresh(checker), runs(3));
});
