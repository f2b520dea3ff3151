// Every contender on one workload. They take turns, so that a slow spell of the machine falls on all of them.
import type { Arena } from "../contenders/arena.ts";
import { BazelContender } from "../contenders/bazel.ts";
import { type Contender, type ContenderName, TITLES } from "../contenders/contender.ts";
import { editFile } from "../files.ts";
import { sampleMemory } from "../memory.ts";
import type { Options, Scenario } from "../options.ts";
import { megabytes, timings } from "../report/format.ts";
import { step } from "../report/progress.ts";
import { median } from "../statistics.ts";
import { addExport, editBody } from "../workloads/edits.ts";
import type { Workload } from "../workloads/workload.ts";
import type { Goal, Outcome } from "./measure.ts";

const EDITS = { "body-edit": editBody, "new-export": addExport };

/** The most that rules_tscheck's time may be, over another contender's. */
export type Limits = Partial<Record<`${Scenario} over ${ContenderName}`, number>>;

interface Entry {
  name: ContenderName;
  contender: Contender;
  seconds: Record<Scenario, number[]>;
  peakBytes: number;
  /** How many targets each edit has checked again. Only Bazel tells. */
  rechecked: Partial<Record<Scenario, number>>;
}

export async function compare(workload: Workload, limits: Limits, arena: Arena, options: Options): Promise<Outcome> {
  const entries: Entry[] = [];
  for (const name of options.contenders) {
    await step(`${workload.name}: warming up ${TITLES[name]}`, async () => {
      entries.push(await warmUp(name, await arena.contender(name, workload), workload, options.scenarios));
    });
  }
  for (let run = 1; run <= options.runs; run++) {
    for (const scenario of options.scenarios) {
      for (const { name, contender, seconds } of entries) {
        if (scenario === "cold") await contender.reset();
        else editFile(contender.folder, workload.editedFile, (text) => EDITS[scenario](text, run));
        const title = `${workload.name}: run ${run} of ${options.runs}, ${scenario}, ${TITLES[name]}`;
        seconds[scenario].push(await step(title, () => contender.check()));
      }
    }
  }
  return {
    title: workload.name,
    rows: rowsOf(entries, options.scenarios),
    goals: goalsOf(entries, options.scenarios, limits).map((goal) => ({
      ...goal,
      name: `${workload.name}: ${goal.name}`,
    })),
    panels: options.scenarios.map((scenario) => ({
      title: `${workload.name}: ${scenario.replace("-", " ")}`,
      bars: entries.map(({ name, seconds }) => ({
        label: TITLES[name],
        seconds: median(seconds[scenario]),
        highlighted: name === "rules_tscheck",
      })),
    })),
  };
}

/** A run that is not timed, and so can afford to sample memory and log actions. */
async function warmUp(
  name: ContenderName,
  contender: Contender,
  workload: Workload,
  scenarios: Scenario[],
): Promise<Entry> {
  await contender.reset();
  const samples = await sampleMemory(await contender.parentProcess(), () => contender.check());
  const rechecked: Entry["rechecked"] = {};
  for (const scenario of scenarios) {
    if (scenario === "cold" || !(contender instanceof BazelContender)) continue;
    editFile(contender.folder, workload.editedFile, (text) => EDITS[scenario](text, 0));
    const actions = await contender.loggedCheck();
    rechecked[scenario] = actions.filter(({ mnemonic }) => mnemonic === "TsCheck" || mnemonic === "Tsc").length;
  }
  const peakBytes = Math.max(...samples.map(({ total }) => total));
  return { name, contender, seconds: { cold: [], "body-edit": [], "new-export": [] }, peakBytes, rechecked };
}

function rowsOf(entries: Entry[], scenarios: Scenario[]): string[][] {
  const cell = ({ seconds, rechecked }: Entry, scenario: Scenario): string =>
    timings(seconds[scenario]) + (scenario in rechecked ? `, ${rechecked[scenario]} checked` : "");
  return [
    ["", ...scenarios, "peak memory, without Bazel's server"],
    ...entries.map((entry) => [
      TITLES[entry.name],
      ...scenarios.map((scenario) => cell(entry, scenario)),
      megabytes(entry.peakBytes),
    ]),
  ];
}

function goalsOf(entries: Entry[], scenarios: Scenario[], limits: Limits): Goal[] {
  const product = entries.find(({ name }) => name === "rules_tscheck");
  if (!product) return [];
  const goals: Goal[] = scenarios.flatMap((scenario) =>
    entries
      .filter((other) => other !== product)
      .map(({ name, seconds }) => ({
        name: `${scenario} over ${TITLES[name]}`,
        value: median(product.seconds[scenario]) / median(seconds[scenario]),
        atMost: limits[`${scenario} over ${name}`],
      })),
  );
  const afterBodyEdit = product.rechecked["body-edit"];
  if (afterBodyEdit !== undefined)
    goals.push({ name: "TsCheck actions after a body edit", value: afterBodyEdit, atMost: 1 });
  return goals;
}
