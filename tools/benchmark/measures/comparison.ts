// Every contender on one workload. They take turns, so that a slow spell of the machine falls on all of them.
import { editFile } from "../basics/files.ts";
import { sampleMemory } from "../basics/memory.ts";
import { median } from "../basics/statistics.ts";
import type { Arena } from "../contenders/arena.ts";
import { BazelContender } from "../contenders/bazel.ts";
import { secondsOfCompilerAlone } from "../contenders/compiler-alone.ts";
import { type Contender, type ContenderName, TITLES } from "../contenders/contender.ts";
import { megabytes, timings } from "../report/format.ts";
import { step } from "../report/progress.ts";
import { addExport, breakBody, editBody, PLANTED_CODE } from "../workloads/edits.ts";
import type { Workload } from "../workloads/workload.ts";
import type { Goal, Outcome } from "./measure.ts";
import type { Options, Scenario } from "./options.ts";

interface Edit {
  change: (text: string, serial: number) => string;
  file: "appFile" | "editedFile" | "largeFile";
}

const EDITS: Record<Exclude<Scenario, "cold">, Edit> = {
  "body-edit": { change: editBody, file: "editedFile" },
  "faulty-edit": { change: breakBody, file: "editedFile" },
  "large-edit": { change: editBody, file: "largeFile" },
  "large-faulty-edit": { change: breakBody, file: "largeFile" },
  "new-export": { change: addExport, file: "editedFile" },
  "app-edit": { change: editBody, file: "appFile" },
};

const MOST_OVER_COMPILER_ALONE = 1.5;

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
  const { change } = EDITS[scenario];
  const file = workload[EDITS[scenario].file]!;
  editFile(contender.folder, file, (text) => change(text, run));
  if (change !== breakBody) return step(title, () => contender.check());

  const seconds = await step(title, () => expectPlantedError(contender));
  editFile(contender.folder, file, (text) => editBody(text, -run));

  // Whole-program `tsc` keeps nothing, and so need not see the repair.
  if (name !== "tsc") await contender.check();
  return seconds;
}

const isShared = (scenario: Scenario): boolean => ["cold", "body-edit", "new-export", "app-edit"].includes(scenario);

/** Only a workload with a large file has the edits to it, and the faulty ones. One with apps has its body edit there. */
function hasScenario({ appFile, largeFile }: Workload, scenario: Scenario): boolean {
  if (scenario === "app-edit" || scenario === "body-edit") return (scenario === "app-edit") === (appFile !== undefined);
  return isShared(scenario) || largeFile !== undefined;
}

export async function compare(workload: Workload, limits: Limits, arena: Arena, given: Options): Promise<Outcome> {
  const options = {
    ...given,
    scenarios: given.scenarios.filter((scenario) => hasScenario(workload, scenario)),
    contenders: given.contenders.filter((name) => workload.include ?? (name === "rules_tscheck" || name === "tsc")),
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
  const goals = [...goalsOf(entries, options.scenarios, limits), ...(await overheadOf(entries, workload, options))];
  return {
    title: workload.name,
    rows: rowsOf(entries, options.scenarios),
    goals: goals.map((goal) => ({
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

/** The summed time of a cold build's checks, over what the compiler alone needs for the same targets. */
async function overheadOf(entries: Entry[], workload: Workload, { scenarios }: Options): Promise<Goal[]> {
  const product = entries.find(({ name }) => name === "rules_tscheck")?.contender;
  if (!(product instanceof BazelContender) || !scenarios.includes("cold")) return [];
  await product.reset();
  const checks = (await product.loggedCheck()).filter(
    ({ mnemonic }) => mnemonic === "TsCheck" || mnemonic === "TsDeclare",
  );
  const summed = checks.reduce((sum, { seconds }) => sum + seconds, 0);
  const alone = await secondsOfCompilerAlone(workload, product.folder);
  const name = `summed checks, ${summed.toFixed(1)} s, over the compiler alone, ${alone.toFixed(1)} s`;
  return [{ name, value: summed / alone, atMost: MOST_OVER_COMPILER_ALONE }];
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
    editFile(contender.folder, workload[EDITS[scenario].file]!, (text) => EDITS[scenario].change(text, 0));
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
