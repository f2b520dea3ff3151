import { expect, test } from "vitest";
import { generatedWorkload } from "../benchmark/workloads/generated.ts";
import { installWorkload } from "../benchmark/workloads/install.ts";
import { copyOfExample, newWorkspace, type Workspace } from "./support/index.ts";

const FIXER = "@rules_tscheck//tools/fix";

/** Empties the deps of some packages, and has the fixer's own Bazel commands use the test's server. */
function emptyDeps(workspace: Workspace, packages: string[]): () => string[] {
  workspace.append(".bazelrc", `\nstartup --output_base=${workspace.outputBase}\n`);
  const files = packages.map((name) => `${name}/BUILD.bazel`);
  for (const file of files) workspace.write({ [file]: workspace.read(file).replace(/deps = \[[^\]]*\]/, "deps = []") });
  return () => files.map((file) => workspace.read(file));
}

test("the example gets its deps back, but not from a dry run, and a second run changes nothing", async () => {
  const example = copyOfExample("inventory", []);
  const packages = ["cli", "data_models", "data_persistence", "inventory_management", "order_processing"];
  const original = packages.map((name) => example.read(`${name}/BUILD.bazel`));
  const read = emptyDeps(example, packages);
  const emptied = read();

  expect((await example.run(FIXER, ["--dry-run"])).stdout).toContain("//data_models: add @npm//zod");
  expect(read()).toEqual(emptied);

  const first = await example.run(FIXER, ["//..."]);
  expect(first.exitCode, first.output).toBe(0);
  expect(read()).toEqual(original);
  expect((await example.run(FIXER, ["//..."])).stdout).toContain(
    "Edits made: 0. Errors that the check still reports: 0.",
  );
  expect(read()).toEqual(original);
  await example.shutdown();
}, 300_000);

test("a hundred targets get exactly their deps back", async () => {
  const workload = generatedWorkload("layered", 100);
  const workspace = newWorkspace({}, []);
  await installWorkload(workload, workspace.root);
  const read = emptyDeps(
    workspace,
    workload.targets.map(({ name }) => name),
  );

  const result = await workspace.run(FIXER, ["//..."]);
  expect(result.stdout, result.output).toContain("Errors that the check still reports: 0.");
  expect(
    read().map((text) =>
      text
        .split("deps =")[1]
        .match(/(?<=")[@/][^"]+/g)
        ?.sort(),
    ),
  ).toEqual(
    workload.targets.map(({ deps, packages }) =>
      [...deps.map((dep) => `//${dep}`), ...packages.map((name) => `@npm//${name}`)].sort(),
    ),
  );
  await workspace.shutdown();
}, 300_000);
