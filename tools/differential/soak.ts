// `npm run soak`: tries many generated cases, a process for each core, and counts those that show a fault.
import { fork } from "node:child_process";
import { once } from "node:events";
import os from "node:os";
import { parseArgs } from "node:util";
import fc from "fast-check";
import { agreesWithTsc } from "./graphs/trial.ts";
import { editedGraphEqualsFresh } from "./histories/graph-edits.ts";
import { editedTangleEqualsFresh } from "./histories/tangle-edits.ts";
import { Bench, Disagreement, propertyOf, type Trial } from "./trial.ts";

const TRIALS: Record<string, Trial<unknown>> = {
  graphs: agreesWithTsc,
  histories: editedTangleEqualsFresh,
  "graph-histories": editedGraphEqualsFresh,
};

const USAGE = `Usage: npm run soak -- KIND COUNT [--seed FIRST] [--jobs N]   Tries the cases FIRST, FIRST + 1, ...
       npm run soak -- KIND --shrink SEED                     Prints a small form of one that fails.
KIND is one of ${Object.keys(TRIALS).join(", ")}.`;

const LONGEST_SHRINKING_MS = 60_000;

interface Result {
  seed: number;
  problems: string[];
}

async function failureOf(trial: Trial<unknown>, bench: Bench, seed: number, shrinks: boolean): Promise<unknown> {
  const limit = shrinks ? { interruptAfterTimeLimit: LONGEST_SHRINKING_MS } : { endOnFailure: true };
  const details = await fc.check(propertyOf(trial, bench), { seed, numRuns: 1, unbiased: true, ...limit });
  return details.errorInstance ?? undefined;
}

async function withBench(use: (bench: Bench) => Promise<void>): Promise<void> {
  const bench = new Bench();
  await use(bench).finally(() => bench.close());
}

async function trySeeds(trial: Trial<unknown>, seeds: number[], bench: Bench): Promise<void> {
  for (const seed of seeds) {
    const error = await failureOf(trial, bench, seed, false);
    const problems = error instanceof Disagreement ? error.problems : error ? [`crash: ${error}`] : [];
    await new Promise((sent) => process.send({ seed, problems }, sent));
  }
}

/** Returns whether every case was tried, and none failed. */
async function soak(kind: string, count: number, first: number, jobs: number): Promise<boolean> {
  const results: Result[] = [];
  const started = Date.now();
  const shares = Array.from({ length: jobs }, (_, share) => {
    const child = fork(import.meta.filename, [
      kind,
      `${count}`,
      `--seed=${first}`,
      `--jobs=${jobs}`,
      `--share=${share}`,
    ]);
    child.on("message", (result: Result) => {
      results.push(result);
      if (result.problems.length > 0) console.log(`seed ${result.seed}: ${result.problems.slice(0, 3).join("; ")}`);
    });
    return once(child, "close");
  });
  await Promise.all(shares);

  const failed = results.filter(({ problems }) => problems.length > 0);
  const kinds = failed.flatMap(({ problems }) => [...new Set(problems.map((problem) => problem.split(":")[0]))]);
  const seconds = Math.round((Date.now() - started) / 1000);
  console.log(
    `${results.length} of ${count} ${kind} from seed ${first} tried in ${seconds} s; ${failed.length} failed.`,
  );
  for (const one of new Set(kinds.sort())) console.log(`  ${one}: ${kinds.filter((other) => other === one).length}`);
  return results.length === count && failed.length === 0;
}

const text = { type: "string" } as const;
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { seed: text, jobs: text, share: text, shrink: text },
});
const [kind, written = values.shrink && "1"] = positionals;
const trial = TRIALS[kind];
const numbers = [written, values.shrink ?? values.seed ?? Date.now() % 1e9, values.jobs ?? os.availableParallelism()];
const [count, first, jobs] = numbers.map(Number);

if (!trial || ![count, first, jobs].every(Number.isSafeInteger) || count < 1 || jobs < 1) {
  console.error(USAGE);
  process.exitCode = 2;
} else if (values.shrink) {
  await withBench(async (bench) => {
    const error = await failureOf(trial, bench, first, true);
    console.log(error instanceof Disagreement ? error.message : (error ?? "It does not fail."));
    process.exitCode = error ? 1 : 0;
  });
} else if (values.share) {
  const seeds = Array.from({ length: count }, (_, index) => first + index);
  await withBench((bench) =>
    trySeeds(
      trial,
      seeds.filter((seed) => (seed - first) % jobs === Number(values.share)),
      bench,
    ),
  );
} else {
  process.exitCode = (await soak(kind, count, first, jobs)) ? 0 : 1;
}
