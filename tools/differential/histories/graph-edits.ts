// Histories of a generated graph, whose edits change what travels between targets.
import fc from "fast-check";
import { generate } from "../graphs/generate.ts";
import { effectArbitrary, flowArbitrary, type Plan, planArbitrary, settingArbitrary } from "../graphs/plans.ts";
import type { Trial } from "../trial.ts";
import { replay, type Turn, turnArbitrary } from "./replay.ts";

type Edit = (plan: Plan, original: Plan) => Plan;

function editFlow(change: (flow: Plan["flows"][number]) => Plan["flows"]): fc.Arbitrary<Edit> {
  return fc.nat(4).map((which) => (plan) => ({
    ...plan,
    flows: plan.flows.flatMap((flow, index) => (index === which % plan.flows.length ? change(flow) : flow)),
  }));
}

const editArbitrary = fc.oneof<fc.MaybeWeightedArbitrary<Edit>[]>(
  { weight: 4, arbitrary: editFlow((flow) => [{ ...flow, isString: !flow.isString }]) },
  editFlow((flow) => [{ ...flow, salt: 1 - flow.salt }]),
  editFlow((flow) => [{ ...flow, stops: flow.stops.slice(1) }]),
  editFlow(() => []),
  flowArbitrary.map((flow) => (plan) => ({ ...plan, flows: [...plan.flows, flow] })),
  effectArbitrary.map((effect) => (plan) => ({ ...plan, effects: [...plan.effects, effect] })),
  fc.constant((plan) => ({ ...plan, effects: plan.effects.slice(0, -1) })),
  fc
    .tuple(fc.nat(3), settingArbitrary)
    .map(([index, setting]) => (plan) => ({ ...plan, settings: plan.settings.with(index, setting) })),
  fc.constant((_, original) => original),
);

export const editedGraphEqualsFresh: Trial<[Plan, [Edit, Turn][]]> = {
  cases: fc.tuple(planArbitrary, fc.array(fc.tuple(editArbitrary, turnArbitrary), { minLength: 4, maxLength: 4 })),
  run(bench, [original, edits]) {
    let plan = original;
    const steps = edits.map(([edit, turn]) => ({ ...turn, graph: generate((plan = edit(plan, original))).graph }));
    return replay(bench, generate(original).graph, steps);
  },
};
