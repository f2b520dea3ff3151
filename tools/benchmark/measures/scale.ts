// Whether time and cache bytes grow in step with the number of targets, and a worker's memory not at all.
import fs from "node:fs";
import path from "node:path";
import { editFile } from "../basics/files.ts";
import { sampleMemory } from "../basics/memory.ts";
import { median, peaks, sum } from "../basics/statistics.ts";
import type { Arena } from "../contenders/arena.ts";
import type { BazelContender } from "../contenders/bazel.ts";
import { megabytes, timings } from "../report/format.ts";
import { step } from "../report/progress.ts";
import { addExport } from "../workloads/edits.ts";
import { generatedWorkload } from "../workloads/generated.ts";
import type { Workload } from "../workloads/workload.ts";
import type { Outcome } from "./measure.ts";
import type { Options } from "./options.ts";

const FACTOR = 10;
const STRETCHES = 8;

interface Size {
  name: string;
  product: BazelContender;
  seconds: number[];
  cacheBytes: number;
  /** The peak of the largest worker, with its compiler, in each stretch of a cold check. */
  workerBytes: number[];
  /** The same while those workers check every target again. Later targets load more, so only this shows a leak. */
  bytesAgain: number[];
}

export async function measureScale(arena: Arena, options: Options): Promise<Outcome> {
  const small = await warmUp(arena, generatedWorkload("layered", options.targets));
  const large = await warmUp(arena, generatedWorkload("layered", options.targets * FACTOR));
  for (let run = 1; run <= options.runs; run++) {
    for (const { name, product, seconds } of [small, large]) {
      await product.reset();
      seconds.push(await step(`scale: run ${run} of ${options.runs}, ${name}`, () => product.check()));
    }
  }

  const peak = Math.max(...large.workerBytes, ...large.bytesAgain);
  const growth = Math.max(...large.bytesAgain) / Math.max(...large.workerBytes);
  return {
    title: "scale",
    rows: [
      ["", "cold", "caches", "largest worker with its compiler, from start to end", "and after a new export"],
      ...[small, large].map(({ name, seconds, cacheBytes, workerBytes, bytesAgain }) => [
        name,
        timings(seconds),
        megabytes(cacheBytes),
        ...[workerBytes, bytesAgain].map((series) => series.map(megabytes).join(", ")),
      ]),
    ],
    goals: [
      {
        name: `${large.name} over ${small.name}, time`,
        value: median(large.seconds) / median(small.seconds),
        atMost: 12,
      },
      { name: `${large.name} over ${small.name}, cache bytes`, value: large.cacheBytes / small.cacheBytes, atMost: 11 },
      { name: `${large.name}: worker with its compiler, GB`, value: peak / 1e9, atMost: 1 },
      { name: `${large.name}: worker's peak, second round over first`, value: growth, atMost: 1.1 },
    ],
  };
}

async function warmUp(arena: Arena, workload: Workload): Promise<Size> {
  const product = await arena.product(workload);
  const sample = async (): Promise<number[]> => {
    const samples = await sampleMemory(await product.parentProcess(), () => product.check());
    const series = samples.map(({ largestChild }) => largestChild);

    // No worker runs while Bazel analyses.
    return peaks(series.slice(series.findIndex((bytes) => bytes > 0)), STRETCHES);
  };
  let [workerBytes, bytesAgain]: [number[], number[]] = [[], []];
  await step(`scale: sampling the memory of ${workload.name}`, async () => {
    await product.reset();
    workerBytes = await sample();
    editFile(product.folder, workload.editedFile, (text) => addExport(text, 1));
    bytesAgain = await sample();
  });
  const caches = workload.targets.map(({ name }) => path.join(product.folder, "bazel-bin", name, `${name}.tscache`));
  return {
    name: workload.name,
    product,
    seconds: [],
    cacheBytes: sum(caches.map((cache) => fs.statSync(cache).size)),
    workerBytes,
    bytesAgain,
  };
}
