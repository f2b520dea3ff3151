// What remote execution pays for each target: a checker that starts anew, beside `tsc` on the same sources and deps.
import fs from "node:fs";
import path from "node:path";
import { editFile } from "../basics/files.ts";
import { median } from "../basics/statistics.ts";
import type { Arena } from "../contenders/arena.ts";
import { runTsc } from "../contenders/tsc.ts";
import { timings } from "../report/format.ts";
import { step } from "../report/progress.ts";
import { editBody } from "../workloads/edits.ts";
import { generatedWorkload } from "../workloads/generated.ts";
import type { Outcome } from "./measure.ts";
import type { Options } from "./options.ts";

// Runs are short, so more of them cost little and steady the median.
const REPEATS = 3;

export async function measureOneShot(arena: Arena, options: Options): Promise<Outcome> {
  const workload = generatedWorkload("layered", options.targets);
  const target = `p${Math.floor(options.targets / 2)}`;
  const project = `${target}/tsconfig.build.json`;
  const product = await arena.product(workload);
  await step(`one-shot: building the deps of ${target}`, async () => {
    await product.check([], `//${target}`);
    await runTsc(product.folder, ["--build", project]);
  });

  const action: number[] = [];
  const tsc: number[] = [];
  for (let run = 1; run <= options.runs * REPEATS; run++) {
    editFile(product.folder, `${target}/f0.ts`, (text) => editBody(text, run));
    const actions = await product.loggedCheck(["--strategy=TsCheck=local"], `//${target}`);
    const check = actions.find(({ mnemonic, label }) => mnemonic === "TsCheck" && label.endsWith(`:${target}`));
    if (!check) throw new Error(`An edit in ${target} did not run its TsCheck action.`);
    action.push(check.seconds);

    // With its earlier output, tsc would check only the edited file.
    fs.rmSync(path.join(product.folder, "tsc-out", target), { recursive: true });
    tsc.push(await step(`one-shot: run ${run}, tsc`, () => runTsc(product.folder, ["--project", project])));
  }
  return {
    title: `${target} of ${workload.name}, alone`,
    rows: [
      ["", "time"],
      ["TsCheck, one-shot", timings(action)],
      ["tsc", timings(tsc)],
    ],
    goals: [{ name: "one-shot action over tsc", value: median(action) / median(tsc), atMost: 1.5 }],
  };
}
