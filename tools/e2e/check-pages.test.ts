// Runs the examples on the manual's pages about checks and reports.
import { expect, test } from "vitest";
import { CHECK_ASPECT, runProgram, sharedWorkspace } from "./support/index.ts";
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
  const printed = writeExamples(page).blocks("text");
  const { output, findings } = await workspace.build(targets, { aspect });
  expect(findings, output).toHaveLength(count);
  expect(printed).not.toEqual([]);
  for (const text of printed) expect(output).toContain(text);
});

test("docs/reports.md shows the real JSON, tests that pass, and a merge that works", async () => {
  const { blocks } = writeExamples("reports");
  const [build, merge] = blocks("sh");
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
  await runProgram("sh", ["-c", merge.replace("bazel-bin/", "bazel-bin/stock bazel-bin/units")], workspace.root);
  expect(JSON.parse(workspace.read("tscheck.sarif")).runs).toMatchObject([{ results: [{ ruleId: "TS2322" }] }]);
});
