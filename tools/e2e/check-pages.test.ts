// Runs the examples on the manual's pages about checks and reports.
import { expect, test } from "vitest";
import { CHECK_ASPECT, type Result, sharedWorkspace } from "./support/index.ts";
import { examplesOn, type PageExamples } from "./support/page-examples.ts";

const workspace = sharedWorkspace();

function writeExamples(page: string): PageExamples {
  const examples = examplesOn(`docs/${page}.md`);
  workspace.write(examples.files);
  return examples;
}

test.each([
  ["dependencies", "//deps_check:aspects.bzl%check", ["//cart", "//receipt"], 3],
  ["annotations", CHECK_ASPECT, ["//shipping"], 1],
  ["plugins", "//checks:aspects.bzl%check", ["//jobs", "//checks:all"], 2],
  ["reports", CHECK_ASPECT, ["//stock"], 1],
])("docs/%s.md shows what its examples print", async (page, aspect, targets, count) => {
  workspace.write({ "deps_check/BUILD.bazel": "" });
  const printed = writeExamples(page)
    .blocks("text")
    .filter((text) => !text.startsWith("Errors  Warnings"));
  const { output, findings } = await workspace.build(targets, { aspect });
  expect(findings, output).toHaveLength(count);
  expect(printed).not.toEqual([]);
  for (const text of printed) expect(output).toContain(text);
});

/** Runs a block that is one `bazel run`. */
function runAsShown(block: string, ...more: string[]): Promise<Result> {
  const [target, , ...args] = block.trim().split(" ").slice(2);
  return workspace.run(target, [...args, ...more]);
}

test("docs/reports.md shows the real JSON, tests that pass, and what the command prints", async () => {
  const { blocks } = writeExamples("reports");
  const [command, build] = blocks("sh");
  const result = await workspace.test(["//stock", "//units:all"], {
    aspect: CHECK_ASPECT,
    flags: [/--output_groups=\S+/.exec(build)![0]],
  });
  expect(result.exitCode, result.output).toBe(0);
  expect(result.output).toContain("2 tests pass");
  expect(JSON.parse(workspace.readOutput("stock/stock.tscheck.json").toString())).toEqual(
    JSON.parse(blocks("json")[0]),
  );

  workspace.write({ "tscheck.sarif": "" });
  const { stdout, output } = await runAsShown(command, `--aspects=${CHECK_ASPECT}`);
  expect(stdout, output).toBe(blocks("text")[1]);
  expect(JSON.parse(workspace.read("tscheck.sarif")).runs).toMatchObject([{ results: [{ ruleId: "TS2322" }] }]);
});

test("docs/baseline.md shows what recording prints and writes", async () => {
  const { blocks } = writeExamples("baseline");
  workspace.append(".bazelrc", "build --aspects=//debt:aspects.bzl%check --output_groups=+check\n");
  const { stdout, output } = await runAsShown(blocks("sh")[0]);
  expect(stdout, output).toBe(blocks("text")[0]);
  expect(workspace.read("debt/tscheck-baseline.json")).toBe(blocks("json")[0]);
  expect((await workspace.build("//ledger", { aspect: null })).exitCode).toBe(0);
});
