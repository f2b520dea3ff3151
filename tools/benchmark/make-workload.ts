// Writes one workload, for profiling by hand: npx tsx tools/benchmark/make-workload.ts FOLDER layered 100
import { appsWorkload } from "./workloads/apps.ts";
import { effectWorkload } from "./workloads/effect.ts";
import { generatedWorkload, SHAPES } from "./workloads/generated.ts";
import { installWorkload } from "./workloads/install.ts";

const [folder, kind, count, annotated] = process.argv.slice(2);
const shape = SHAPES.find((candidate) => candidate === kind);

if (folder && (kind === "effect" || kind === "apps")) {
  await installWorkload(kind === "apps" ? appsWorkload() : effectWorkload(), folder);
} else if (
  folder &&
  shape &&
  /^[1-9]\d*$/.test(count ?? "") &&
  (annotated === undefined || annotated === "annotated")
) {
  await installWorkload(generatedWorkload(shape, Number(count), annotated), folder);
} else {
  console.error(`usage: make-workload.ts FOLDER (effect | apps | ${SHAPES.join("|")} TARGETS [annotated])`);
  process.exitCode = 2;
}
