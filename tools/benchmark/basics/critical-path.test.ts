import { expect, test } from "vitest";
import type { Action } from "../../dev/execution-log.ts";
import { criticalPath } from "./critical-path.ts";

function action(output: string, seconds: number, ...inputs: string[]): Action {
  return { mnemonic: "", label: "", runner: "", cacheHit: false, inputs, outputs: { [output]: "" }, seconds };
}

test("follows the slowest run of dependent actions, in whatever order they were logged", () => {
  const actions = [action("top", 1, "fast", "slow"), action("fast", 1, "a.ts"), action("slow", 3), action("apart", 2)];
  expect(criticalPath(actions)).toEqual({ seconds: 4, actions: 2 });
});
