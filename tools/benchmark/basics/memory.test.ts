import { expect, test } from "vitest";
import { memoryBelow } from "./memory.ts";

test("counts each worker with its compiler, but neither the server nor strangers", () => {
  const processes = ["10 1 900 java", "11 10 100 node", "12 11 200 tsc", "13 10 250 node", "20 1 999 other"];
  expect(memoryBelow(10, processes.join("\n"))).toEqual({ total: 550 * 1024, largestChild: 300 * 1024 });
});
