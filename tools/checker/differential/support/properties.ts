import fc from "fast-check";
import { expect } from "vitest";
import { ActionCache } from "../../support/action-cache.ts";
import { contentOf, type Graph, Project, temporaryFolder } from "../../support/project.ts";
import { Checker } from "../../verbs/checker.ts";
import { disagreements } from "./agreement.ts";
import { generate } from "./graphs.ts";
import type { Oracle } from "./oracle.ts";
import { flowArbitrary, type Plan, planArbitrary, settingArbitrary } from "./plans.ts";

/** Quick and repeatable by default. TSCHECK_FUZZ multiplies the runs, and takes a new seed unless TSCHECK_SEED has one. */
export function runs(quick: number): fc.Parameters<unknown> {
  const { TSCHECK_FUZZ, TSCHECK_SEED } = process.env;
  const seed = Number(TSCHECK_SEED ?? (TSCHECK_FUZZ ? Date.now() : 1));
  return { seed, numRuns: quick * Number(TSCHECK_FUZZ ?? 1), includeErrorInReport: true };
}

/** The files of a graph, to reproduce a failure with. */
function listing({ targets }: Graph): string {
  const lines = Object.entries(targets).flatMap(([name, { files, ...attributes }]) => [
    `=== ${name} ${JSON.stringify(attributes)}`,
    ...Object.entries(files).map(([file, content]) => `--- ${name}/${file}\n${contentOf(content)}`),
  ]);
  return lines.join("\n");
}

export function agreesWithTsc(checker: Checker, oracle: Oracle, plans = planArbitrary): fc.IAsyncProperty<[Plan]> {
  const folder = temporaryFolder();
  return fc.asyncProperty(plans, async (plan) => {
    const generated = generate(plan);
    const project = new Project(generated.graph, folder);
    const build = await project.build(checker);
    const problems = disagreements(generated, build, oracle.findings(generated, project));
    if (problems.length > 0) throw new Error(`${problems.join("\n")}\n${listing(generated.graph)}`);
  });
}

type Edit = (plan: Plan, original: Plan) => Plan;

function named(name: string, edit: Edit): Edit {
  return Object.assign(edit, { [fc.toStringMethod]: () => name });
}

function editFlow(name: string, change: (flow: Plan["flows"][number]) => Plan["flows"]): fc.Arbitrary<Edit> {
  return fc.nat(4).map((which) =>
    named(`${name} ${which}`, (plan) => ({
      ...plan,
      flows: plan.flows.flatMap((flow, index) => (index === which % plan.flows.length ? change(flow) : flow)),
    })),
  );
}

const editArbitrary = fc.oneof(
  { weight: 4, arbitrary: editFlow("retype", (flow) => [{ ...flow, isString: !flow.isString }]) },
  editFlow("rename", (flow) => [{ ...flow, salt: 1 - flow.salt }]),
  editFlow("shorten", (flow) => [{ ...flow, stops: flow.stops.slice(1) }]),
  editFlow("delete", () => []),
  flowArbitrary.map((flow) =>
    named(`add ${fc.stringify(flow)}`, (plan) => ({ ...plan, flows: [...plan.flows, flow] })),
  ),
  fc.tuple(fc.nat(3), settingArbitrary).map(([index, setting]) =>
    named(`set ${index} ${fc.stringify(setting)}`, (plan) => ({
      ...plan,
      settings: plan.settings.with(index, setting),
    })),
  ),
  fc.constant(named("revert", (_, original) => original)),
);

/** The warm side reruns only what Bazel would, `unused_inputs_list` included. */
export function warmEqualsFresh(warm: Checker, compiler: string): fc.IAsyncProperty<[Plan, Edit[]]> {
  const folder = temporaryFolder();
  return fc.asyncProperty(
    planArbitrary,
    fc.array(editArbitrary, { minLength: 4, maxLength: 4 }),
    async (original, edits) => {
      const actions = new ActionCache();
      let plan = original;
      await new Project(generate(plan).graph, folder).build(actions.before(warm));
      for (const edit of edits) {
        plan = edit(plan, original);
        const { graph } = generate(plan);
        const incremental = await new Project(graph, folder).build(actions.before(warm));
        const fresh = new Checker(compiler);
        try {
          expect(incremental.outputs).toEqual((await new Project(graph, folder).build(fresh)).outputs);
        } finally {
          fresh.close();
        }
      }
    },
  );
}
