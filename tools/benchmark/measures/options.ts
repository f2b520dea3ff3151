import path from "node:path";
import { parseArgs } from "node:util";
import { PROJECT } from "../basics/files.ts";
import { CONTENDERS, type ContenderName } from "../contenders/contender.ts";

const MEASURES = ["layered", "effect", "apps", "one-shot", "memory", "scale", "chain"] as const;
const USUAL_MEASURES = "layered,effect,apps,one-shot,memory";
export type MeasureName = (typeof MEASURES)[number];

export const SCENARIOS = [
  "cold",
  "body-edit",
  "faulty-edit",
  "large-edit",
  "large-faulty-edit",
  "new-export",
  "app-edit",
] as const;
export type Scenario = (typeof SCENARIOS)[number];

export interface Options {
  measures: MeasureName[];
  contenders: ContenderName[];
  scenarios: Scenario[];
  runs: number;
  targets: number;
  flags: string[];
  chart: string | undefined;
}

export const USAGE: string = `usage: npm run bench -- [OPTION...]

  --measures=A,B    layered   every contender on the generated workload
                    effect    every contender on the sources of effect and its siblings
                    apps      beside tsc on each tsconfig, on a pnpm monorepo of Next.js, Expo and tRPC
                    one-shot  one action without a worker, beside plain tsc
                    memory    a worker's memory over 200 edits to effect
                    These two run only when they are named:
                    scale     ten times the targets: time, cache bytes, worker memory
                    chain     an annotated chain of twice the targets: the critical path
  --contenders=A,B  ${CONTENDERS.join(", ")}; for the first three
  --scenarios=A,B   ${SCENARIOS.join(", ")}; likewise
  --runs=N          timed runs of each, after one that is not timed (3)
  --targets=N       the size of the generated workload (100)
  --flag=FLAG       a Bazel flag for rules_tscheck's builds; may be repeated
  --chart=FILE      where to draw the chart; a run with no options draws docs/benchmark.svg
  --quick           about two minutes: --measures=layered,one-shot --targets=16 --runs=1`;

/** Returns undefined for `--help`, and throws on a wrong option. */
export function parseOptions(args: string[]): Options | undefined {
  const { values } = parseArgs({
    args,
    options: {
      chart: { type: "string" },
      contenders: { type: "string" },
      flag: { type: "string", multiple: true },
      help: { type: "boolean" },
      measures: { type: "string" },
      quick: { type: "boolean" },
      runs: { type: "string" },
      scenarios: { type: "string" },
      targets: { type: "string" },
    },
  });
  if (values.help) return undefined;
  const chosen = { ...(values.quick && { measures: "layered,one-shot", runs: "1", targets: "16" }), ...values };
  return {
    measures: choices("measures", chosen.measures ?? USUAL_MEASURES, MEASURES),
    contenders: choices("contenders", chosen.contenders, CONTENDERS),
    scenarios: choices("scenarios", chosen.scenarios, SCENARIOS),
    runs: count("runs", chosen.runs ?? "3"),
    targets: count("targets", chosen.targets ?? "100"),
    flags: chosen.flag ?? [],
    // A partial run must not replace the published chart.
    chart: chosen.chart ?? (args.length === 0 ? path.join(PROJECT, "docs/benchmark.svg") : undefined),
  };
}

function choices<Name extends string>(option: string, list: string | undefined, known: readonly Name[]): Name[] {
  const names = list?.split(",") ?? [...known];
  const unknown = names.find((name) => !known.includes(name as Name));
  if (unknown !== undefined) throw new Error(`--${option} has no "${unknown}". Choose from ${known.join(", ")}.`);
  return known.filter((name) => names.includes(name));
}

function count(option: string, text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new Error(`--${option}=${text} is not a positive whole number.`);
  return Number(text);
}
