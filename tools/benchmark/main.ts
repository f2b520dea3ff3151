// `npm run bench`. Progress goes to stderr, and the results, as Markdown, to stdout.
import os from "node:os";
import path from "node:path";
import { writeFile } from "./basics/files.ts";
import { Arena } from "./contenders/arena.ts";
import { measureChain } from "./measures/chain.ts";
import { compare, type Limits } from "./measures/comparison.ts";
import type { Goal, Measure, Outcome } from "./measures/measure.ts";
import { measureMemory } from "./measures/memory.ts";
import { measureOneShot } from "./measures/one-shot.ts";
import { type MeasureName, type Options, parseOptions, USAGE } from "./measures/options.ts";
import { measureScale } from "./measures/scale.ts";
import { drawChart } from "./report/chart.ts";
import { table } from "./report/format.ts";
import { appsWorkload } from "./workloads/apps.ts";
import { effectWorkload } from "./workloads/effect.ts";
import { generatedWorkload } from "./workloads/generated.ts";
import { COMMON_PACKAGES } from "./workloads/workload.ts";

const LAYERED_LIMITS: Limits = { "cold over tsc-b": 1.25, "body-edit over tsc-b": 1.25, "new-export over tsc-b": 1 };

const EFFECT_LIMITS: Limits = {
  "cold over tsc": 2,
  "body-edit over tsc": 0.25,
  "faulty-edit over tsc": 0.25,
  "large-edit over tsc": 0.25,
  "large-faulty-edit over tsc": 0.25,
  "new-export over tsc": 1,
  "memory over tsc": 2,
};

const APPS_LIMITS: Limits = { "cold over tsc": 2, "new-export over tsc": 1, "app-edit over tsc": 0.25 };

const MEASURES: Record<MeasureName, Measure> = {
  layered: (arena, options) => compare(generatedWorkload("layered", options.targets), LAYERED_LIMITS, arena, options),
  effect: (arena, options) => compare(effectWorkload(), EFFECT_LIMITS, arena, options),
  apps: (arena, options) => compare(appsWorkload(), APPS_LIMITS, arena, options),
  "one-shot": measureOneShot,
  memory: measureMemory,
  scale: measureScale,
  chain: measureChain,
};

async function measureAll(options: Options): Promise<Outcome[]> {
  const arena = new Arena(options.flags);
  // Ctrl-C also reaches the running command. Its failure then ends the run by way of the clean-up below.
  process.once("SIGINT", () => console.error("\nStopping the Bazel servers."));
  try {
    const outcomes: Outcome[] = [];
    for (const name of options.measures) {
      const outcome = await MEASURES[name](arena, options);
      console.log(`\n### ${outcome.title}\n\n${table(outcome.rows)}\n`);
      outcomes.push(outcome);
      await arena.stopServers();
    }
    return outcomes;
  } finally {
    await arena.close();
  }
}

function goalRow({ name, value, atMost }: Goal): string[] {
  const verdict = atMost === undefined ? "" : `at most ${atMost}: ${value <= atMost ? "met" : "MISSED"}`;
  return [name, Number.isInteger(value) ? `${value}` : value.toFixed(2), verdict];
}

function report(outcomes: Outcome[], { runs, chart }: Options): void {
  const goals = outcomes.flatMap((outcome) => outcome.goals);
  if (goals.length > 0)
    console.log(`### Ratios\n\n${table([["Measure", "Result", "Target"], ...goals.map(goalRow)])}\n`);

  const machine = `${os.availableParallelism()} cores of ${os.cpus()[0]?.model}, ${Math.round(os.totalmem() / 2 ** 30)} GiB, ${os.type()}`;
  const caption = `Medians of ${runs}. TypeScript ${COMMON_PACKAGES.typescript}. ${machine}.`;
  console.log(caption);

  const columns = outcomes.flatMap(({ panels }) => (panels ? [panels] : []));
  if (chart && columns.length > 0) {
    writeFile(path.dirname(chart), path.basename(chart), drawChart(columns, caption));
    console.error(`Drew ${chart}.`);
  }
}

try {
  const options = parseOptions(process.argv.slice(2));
  if (options) report(await measureAll(options), options);
  else console.log(USAGE);
} catch (error) {
  console.error(`\n${error instanceof Error ? error.message : error}`);
  process.exitCode = 1;
}
