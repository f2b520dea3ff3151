import fs from "node:fs";
import path from "node:path";
import fc from "fast-check";
import { ActionCache } from "../../testing/action-cache.ts";
import { type Build, type Graph, Project } from "../../testing/project.ts";
import { Checker } from "../../checker/verbs/checker.ts";
import { oneOf } from "../chance.ts";
import { type Bench, Disagreement, listing } from "../trial.ts";

const MISHAPS = {
  lost: (file: string) => fs.rmSync(file),
  truncated: (file: string) => fs.truncateSync(file, fs.statSync(file).size >> 1),
  // The file keeps its length, and most often its syntax.
  altered: (file: string) =>
    fs.writeFileSync(file, fs.readFileSync(file, "latin1").replaceAll("number", "string"), "latin1"),
};

/** How one build of a history runs. */
export interface Turn {
  worker: number;
  /** What happens to the files of the store before it. */
  mishap: keyof typeof MISHAPS | undefined;
}

export const turnArbitrary: fc.Arbitrary<Turn> = fc.record({
  worker: oneOf([0, 1]),
  mishap: oneOf([...Array(40).fill(undefined), ...Object.keys(MISHAPS)]),
});

function filesIn(folder: string): string[] {
  const paths = fs.readdirSync(folder, { recursive: true, encoding: "utf8" }).map((name) => path.join(folder, name));
  return paths.filter((file) => fs.statSync(file).isFile());
}

function differences(warm: Build["outputs"], fresh: Build["outputs"]): [problem: string, excerpts: string][] {
  return Object.entries(fresh).flatMap(([target, outputs]) =>
    Object.entries(outputs).flatMap(([kind, text]): [string, string][] => {
      const other = warm[target][kind];
      if (other === text) return [];
      let at = 0;
      while (other[at] === text[at]) at++;
      const excerpt = (whole: string): string => whole.slice(Math.max(0, at - 200), at + 300);
      return [[`stale ${kind}: ${target}`, `### warm ${kind}\n${excerpt(other)}\n### fresh ${kind}\n${excerpt(text)}`]];
    }),
  );
}

/** A new process without a store, as under remote execution. */
async function freshBuild(project: Project, compiler: string, actions: ActionCache): Promise<Build> {
  const checker = new Checker(compiler);
  try {
    return await project.build(actions.before(checker));
  } finally {
    checker.close();
  }
}

/** Builds each graph in turn. The warm side reruns only what Bazel would, and must give the bytes of the fresh side. */
export async function replay(bench: Bench, first: Graph, steps: (Turn & { graph: Graph })[]): Promise<void> {
  const [warmActions, freshActions] = [new ActionCache(), new ActionCache({ trustsUnused: false })];
  await new Project(first, bench.folder).build(warmActions.before(bench.workers[0]));
  const story = [listing(first)];
  for (const [index, { graph, worker, mishap }] of steps.entries()) {
    story.push(`##### worker ${worker}, store ${mishap ?? "whole"}`, listing(graph, steps[index - 1]?.graph ?? first));
    if (mishap) filesIn(bench.store).forEach(MISHAPS[mishap]);
    const project = new Project(graph, bench.folder);
    const warm = await project.build(warmActions.before(bench.workers[worker]));
    const found = differences(warm.outputs, (await freshBuild(project, bench.compiler, freshActions)).outputs);
    if (found.length > 0) {
      throw new Disagreement(
        found.map(([problem]) => problem),
        [...story, ...found.map(([, excerpts]) => excerpts)].join("\n"),
      );
    }
  }
}
