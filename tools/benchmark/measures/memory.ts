// Whether a worker's memory stays flat through a working day.
import { editFile } from "../basics/files.ts";
import { memoryNow } from "../basics/memory.ts";
import { peaks } from "../basics/statistics.ts";
import type { Arena } from "../contenders/arena.ts";
import { megabytes } from "../report/format.ts";
import { step } from "../report/progress.ts";
import { editBody } from "../workloads/edits.ts";
import { effectWorkload } from "../workloads/effect.ts";
import type { Outcome } from "./measure.ts";

const EDITS = 200;
const STRETCHES = 8;
const ONE_WORKER = ["--worker_max_instances=TsCheck=1"];

export async function measureMemory(arena: Arena): Promise<Outcome> {
  const workload = effectWorkload();
  const product = await arena.product(workload);
  const target = `//${workload.targets[0]!.name}`;
  const series: number[] = [];
  await step(`memory: ${EDITS} edits`, async () => {
    await product.check(ONE_WORKER, target);
    const server = await product.parentProcess();
    for (let edit = 1; edit <= EDITS; edit++) {
      editFile(product.folder, edit % 10 === 0 ? workload.largeFile! : workload.editedFile, (text) =>
        editBody(text, edit),
      );
      await product.check(ONE_WORKER, target);
      series.push((await memoryNow(server)).largestChild);
    }
  });
  const stretches = peaks(series, STRETCHES);
  const growth = Math.max(...stretches.slice(STRETCHES / 2)) / Math.max(...stretches.slice(0, STRETCHES / 2));
  return {
    title: `${EDITS} edits to ${workload.name}`,
    rows: [
      ["", `peak in each ${EDITS / STRETCHES} edits`],
      ["one worker with its compiler", stretches.map(megabytes).join(", ")],
    ],
    goals: [{ name: `${EDITS} edits: worker's peak, second half over first`, value: growth, atMost: 1.1 }],
  };
}
