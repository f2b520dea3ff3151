import { expect, test } from "vitest";
import { progressIn } from "./progress.ts";

const event = (kind: string, label: string, aspect: string): string =>
  `${JSON.stringify({ id: { [`target${kind}`]: { label, aspect } } })}\n`;

test("a target is done when all its aspects are, and half a line is not read", () => {
  const events = [
    ...["//a", "//b"].flatMap((label) => ["labels", "check"].map((aspect) => event("Configured", label, aspect))),
    ...["//a", "//b"].map((label) => event("Completed", label, "labels")),
    event("Completed", "//a", "check"),
    event("Completed", "//b", "check").slice(0, 30),
  ];
  expect(progressIn(events.join(""))).toBe("1 of 2 targets done");
  expect(progressIn("")).toBe("loading, and fetching npm packages");
});
