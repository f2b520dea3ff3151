// With annotated exports, no check needs to wait for another. A chain shows it best.
import { type CriticalPath, criticalPath } from "../basics/critical-path.ts";
import { writeFile } from "../basics/files.ts";
import type { Arena } from "../contenders/arena.ts";
import type { BazelContender } from "../contenders/bazel.ts";
import { seconds, timings } from "../report/format.ts";
import { step } from "../report/progress.ts";
import { generatedWorkload } from "../workloads/generated.ts";
import type { Outcome } from "./measure.ts";
import type { Options } from "./options.ts";

const ASPECT = `load("@rules_tscheck//rules:defs.bzl", "ts_check_aspect")

check = ts_check_aspect(require_annotations = True)
`;

interface Variant {
  name: string;
  product: BazelContender;
  cold: number[];
  path: CriticalPath;
}

export async function measureChain(arena: Arena, options: Options): Promise<Outcome> {
  const workload = generatedWorkload("chain", options.targets * 2, "annotated");
  const plain = await warmUp("default", await arena.product(workload));
  const annotated = await warmUp("require_annotations", requireAnnotations(await arena.product(workload)));
  for (let run = 1; run <= options.runs; run++) {
    for (const { name, product, cold } of [plain, annotated]) {
      await product.reset();
      cold.push(await step(`chain: run ${run} of ${options.runs}, ${name}`, () => product.check()));
    }
  }
  const ratio = annotated.path.seconds / plain.path.seconds;
  return {
    title: workload.name,
    rows: [
      ["", "cold", "critical path", "actions on it"],
      ...[plain, annotated].map(({ name, cold, path }) => [
        name,
        timings(cold),
        seconds(path.seconds),
        `${path.actions}`,
      ]),
    ],
    goals: [{ name: `${workload.name}: critical path with require_annotations over without`, value: ratio }],
  };
}

function requireAnnotations(product: BazelContender): BazelContender {
  writeFile(product.folder, "aspect.bzl", ASPECT);
  writeFile(product.folder, ".bazelrc", "build --aspects=//:aspect.bzl%check\nbuild --output_groups=+check\n");
  return product;
}

async function warmUp(name: string, product: BazelContender): Promise<Variant> {
  let path = criticalPath([]);
  await step(`chain: logging the actions, ${name}`, async () => {
    await product.reset();
    path = criticalPath(await product.loggedCheck());
  });
  return { name, product, cold: [], path };
}
