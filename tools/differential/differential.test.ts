// A few cases of each kind, the same on every run. `npm run soak` tries many.
import fc from "fast-check";
import { afterAll, test } from "vitest";
import { agreesWithTsc } from "./graphs/trial.ts";
import { editedGraphEqualsFresh } from "./histories/graph-edits.ts";
import { editedTangleEqualsFresh } from "./histories/tangle-edits.ts";
import { Bench, propertyOf } from "./trial.ts";

const bench = new Bench();
afterAll(() => bench.close());

test.each([
  ["generated graphs get the errors of tsc", agreesWithTsc, 100],
  ["after each edit of a graph, warm workers give the bytes of a fresh one", editedGraphEqualsFresh, 3],
  ["after each edit of a large target, warm workers give the bytes of a fresh one", editedTangleEqualsFresh, 10],
])("%s", { timeout: 300_000 }, async (_, trial, numRuns) => {
  await fc.assert(propertyOf(trial, bench), {
    seed: 1,
    numRuns,
    unbiased: true,
    endOnFailure: true,
    includeErrorInReport: true,
  });
});
