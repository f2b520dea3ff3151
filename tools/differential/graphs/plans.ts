// What is left to chance in a generated graph. generate.ts writes the files.
import fc from "fast-check";
import { oneOf } from "../chance.ts";
import { type Code, codeArbitrary } from "./code.ts";
import { EFFECTS, EFFECTS_ACROSS_ENVIRONMENTS } from "./effects.ts";
import { DECLARABLE_ORIGINS, LACKING_ORIGINS, ORIGINS } from "./origins.ts";
import { DECLARABLE_RELAYS, RELAYS } from "./relays.ts";

export const TARGETS = 4;

export interface Setting {
  mode: "annotated" | "checked" | "unchecked";
  variant: number;
  usesAliases: boolean;
  /** Whether it depends on the target before it, even if it imports nothing from there. */
  listsPrevious: boolean;
  /** These three count only where environments differ. */
  strictness: number;
  hasHost: boolean;
  hasDom: boolean;
}

export interface Stop {
  relay: string;
  /** How many targets further up it is. */
  rise: number;
  claimsString: boolean;
}

/** A value that travels from target to target, and is used rightly or wrongly at each stop. */
export interface Flow {
  origin: string;
  start: number;
  isString: boolean;
  /** Part of its files' names. */
  salt: number;
  /** Whether the origin's global files are in the lowest target. */
  hasGlobalsBelow: boolean;
  /** If set, the origin's target lacks the deps for it, and this hides the errors. */
  hiddenBy: "@ts-expect-error" | "@ts-ignore" | "@ts-nocheck" | undefined;
  stops: Stop[];
}

export interface PlacedEffect {
  effect: string;
  at: number;
  pick: number;
  /** Starts its files' paths, and so decides their place among the root files. */
  prefix: string;
}

export interface Plan {
  /** The `types` of all targets, or "differing" where each has its own `types` and `lib`. */
  types: string[] | "differing" | undefined;
  /** From the lowest target up. Their order as root files is another. */
  names: string[];
  settings: Setting[];
  flows: Flow[];
  effects: PlacedEffect[];
  /** Modules of the lowest target, which the two highest probe. */
  code: Code[];
}

export const settingArbitrary: fc.Arbitrary<Setting> = fc.record({
  mode: oneOf(["checked", "checked", "unchecked", "annotated"] as const),
  variant: fc.nat(3),
  usesAliases: fc.boolean(),
  listsPrevious: oneOf([false, true, true]),
  strictness: oneOf([0, 0, 0, 1, 2]),
  hasHost: fc.boolean(),
  hasDom: fc.boolean(),
});

function flows(origins: string[], relays: string[], hiders: Flow["hiddenBy"][] = [undefined]): fc.Arbitrary<Flow> {
  const stop = fc.record({ relay: oneOf(relays), rise: oneOf([1, 1, 1, 0, 2]), claimsString: fc.boolean() });
  return fc.record({
    origin: oneOf(origins),
    start: fc.nat(1),
    isString: fc.boolean(),
    salt: fc.nat(1),
    hasGlobalsBelow: fc.boolean(),
    hiddenBy: oneOf(hiders),
    stops: fc.array(stop, { minLength: 1, maxLength: 3, size: "max" }),
  });
}

export const flowArbitrary = flows(Object.keys(ORIGINS), Object.keys(RELAYS));
const lackingFlow = flows(LACKING_ORIGINS, Object.keys(RELAYS), ["@ts-ignore", "@ts-expect-error", "@ts-nocheck"]);

function placed(effects: string[]): fc.Arbitrary<PlacedEffect> {
  return fc.record({
    effect: oneOf(effects),
    at: fc.nat(TARGETS - 1),
    pick: fc.noBias(fc.nat(5)),
    prefix: oneOf(["", "a/", "z", "Z"]),
  });
}

export const effectArbitrary = placed(Object.keys(EFFECTS));

function plans(
  types: Plan["types"][],
  flow: fc.Arbitrary<Flow>,
  mostFlows: number,
  effects: string[],
): fc.Arbitrary<Plan> {
  return fc.record({
    types: oneOf(types),
    names: oneOf([
      ["t0", "t1", "t2", "t3"],
      ["t3", "t2", "t1", "t0"],
      ["t1", "t3", "t0", "t2"],
      ["t-1", "t", "t_0", "t.2"],
    ]),
    settings: fc.array(settingArbitrary, { minLength: TARGETS, maxLength: TARGETS }),
    flows: fc.array(flow, { maxLength: mostFlows, size: "max" }),
    effects: fc.array(placed(effects), { maxLength: 5, size: "max" }),
    code: types.includes("differing") ? fc.constant([]) : fc.array(codeArbitrary, { maxLength: 3, size: "max" }),
  });
}

const SHARED_TYPES = [undefined, ["host"], ["first", "host"]];

export const PLANS = {
  whole: plans(SHARED_TYPES, flowArbitrary, 6, Object.keys(EFFECTS)),
  // One warning excuses a whole target, so these have few flows.
  lacking: plans(
    [undefined, undefined, ["host"]],
    fc.oneof(flowArbitrary, lackingFlow, lackingFlow),
    2,
    Object.keys(EFFECTS),
  ),
  differing: plans(["differing"], flows(DECLARABLE_ORIGINS, DECLARABLE_RELAYS), 3, EFFECTS_ACROSS_ENVIRONMENTS),
};

export const planArbitrary = fc.oneof(PLANS.whole, PLANS.whole, PLANS.lacking, PLANS.differing);
