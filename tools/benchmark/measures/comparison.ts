// Every contender on one workload. They take turns, so that a slow spell of the machine falls on all of them.
import { editFile } from "../basics/files.ts";
import { sampleMemory } from "../basics/memory.ts";
import { median } from "../basics/statistics.ts";
import type { Arena } from "../contenders/arena.ts";
import { BazelContender } from "../contenders/bazel.ts";
import { type Contender, type ContenderName, TITLES } from "../contenders/contender.ts";
import { megabytes, timings } from "../report/format.ts";
import { step } from "../report/progress.ts";
import { addExport, breakBody, editBody, PLANTED_CODE } from "../workloads/edits.ts";
import type { Workload } from "../workloads/workload.ts";
import type { Goal, Outcome } from "./measure.ts";
import type { Options, Scenario } from "./options.ts";

interface Edit {
  change: (text: string, serial: number) => string;
  isInLargeFile?: boolean;
}

const EDITS: Record<Exclude<Scenario, "cold">, Edit> = {
  "body-edit": { change: editBody },
  "faulty-edit": { change: breakBody },
  "large-edit": { change: editBody, isInLargeFile: true },
  "large-faulty-edit": { change: breakBody, isInLargeFile: true },
  "new-export": { change: addExport },
};

/** The most that rules_tscheck's time may be, over another contender's. */
export type Limits = Partial<Record<`${Scenario | "memory"} over ${ContenderName}`, number>>;

interface Entry {
  name: ContenderName;
  contender: Contender;
  seconds: Map<Scenario, number[]>;
  peakBytes: number;
  /** How many targets each edit has checked again. Only Bazel tells. */
  rechecked: Partial<Record<Scenario, number>>;
}

/** The time of a check that fails means something only if it fails for the planted error. */
async function expectPlantedError(contender: Contender): Promise<void> {
  const failure = await contender.check().then(() => "It passed.", String);
  if (!failure.includes(PLANTED_CODE))
    throw new Error(`A check did not report the planted ${PLANTED_CODE}. ${failure}`);
}

async function timeScenario(
  { name, contender }: Entry,
  workload: Workload,
  scenario: Scenario,
  run: number,
): Promise<number> {
  const title = `${workload.name}: run ${run}, ${scenario}, ${TITLES[name]}`;
  if (scenario === "cold") {
    await contender.reset();
    return step(title, () => contender.check());
  }
  const { change, isInLargeFile } = EDITS[scenario];
  const file = isInLargeFile ? workload.largeFile! : workload.editedFile;
  editFile(contender.folder, file, (text) => change(text, run));
  if (change !== breakBody) return step(title, () => contender.check());

  const seconds = await step(title, () => expectPlantedError(contender));
  editFile(contender.folder, file, (text) => editBody(text, -run));

  // Whole-program `tsc` keeps nothing, and so need not see the repair.
  if (name !== "tsc") await contender.check();
  return seconds;
}

export async function compare(workload: Workload, limits: Limits, arena: Arena, given: Options): Promise<Outcome> {
  // Only a workload with a large file has the edits to it, and the faulty ones.
  const isShared = (scenario: Scenario): boolean => ["cold", "body-edit", "new-export"].includes(scenario);
  const options = {
    ...given,
    scenarios: given.scenarios.filter((scenario) => workload.largeFile ?? isShared(scenario)),
  };
  const entries: Entry[] = [];
  for (const name of options.contenders) {
    await step(`${workload.name}: warming up ${TITLES[name]}`, async () => {
      entries.push(
        await warmUp(name, await arena.contender(name, workload), workload, options.scenarios.filter(isShared)),
      );
    });
  }
  for (let run = 1; run <= options.runs; run++) {
    for (const scenario of options.scenarios) {
      // One tsc per target takes as long for any edit to a body.
      for (const entry of entries.filter(({ name }) => name !== "baseline" || isShared(scenario))) {
        const seconds = await timeScenario(entry, workload, scenario, run);
        entry.seconds.set(scenario, [...(entry.seconds.get(scenario) ?? []), seconds]);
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
    panels: options.scenarios.filter(isShared).map((scenario) => ({
      title: `${workload.name}: ${scenario.replace("-", " ")}`,
      bars: entries.map(({ name, seconds }) => ({
        label: TITLES[name],
        seconds: median(seconds.get(scenario)!),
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
    editFile(contender.folder, workload.editedFile, (text) => EDITS[scenario].change(text, 0));
    const actions = await contender.loggedCheck();
    rechecked[scenario] = actions.filter(({ mnemonic }) => mnemonic === "TsCheck" || mnemonic === "Tsc").length;
  }
  const peakBytes = Math.max(...samples.map(({ total }) => total));
  return { name, contender, seconds: new Map(), peakBytes, rechecked };
}

function rowsOf(entries: Entry[], scenarios: Scenario[]): string[][] {
  const cell = ({ seconds, rechecked }: Entry, scenario: Scenario): string =>
    (seconds.has(scenario) ? timings(seconds.get(scenario)!) : "") +
    (scenario in rechecked ? `, ${rechecked[scenario]} checked` : "");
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
      .filter((other) => other !== product && other.seconds.has(scenario))
      .map(({ name, seconds }) => ({
        name: `${scenario} over ${TITLES[name]}`,
        value: median(product.seconds.get(scenario)!) / median(seconds.get(scenario)!),
        atMost: limits[`${scenario} over ${name}`],
      })),
  );
  for (const { name, peakBytes } of entries.filter((other) => limits[`memory over ${other.name}`])) {
    goals.push({
      name: `peak memory over ${TITLES[name]}`,
      value: product.peakBytes / peakBytes,
      atMost: limits[`memory over ${name}`],
    });
  }
  const afterBodyEdit = product.rechecked["body-edit"];
  if (afterBodyEdit !== undefined)
    goals.push({ name: "TsCheck actions after a body edit", value: afterBodyEdit, atMost: 1 });
  return goals;
}
