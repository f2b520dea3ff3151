// Every `deps` list is emptied, and one command must bring back exactly what was there.
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { writeBazelFiles, writeTsconfigs } from "../benchmark/workloads/build-files.ts";
import { generatedWorkload } from "../benchmark/workloads/generated.ts";
import { CHECK_ASPECT, OPT_IN_ASPECT, PROJECT, scratchFolder, sharedWorkspace } from "./support/index.ts";

const FIXER = "@rules_tscheck//tools/fix";
const workspace = sharedWorkspace();

/** Copies a module's packages into the shared one, which has the same npm packages. Returns a reader of their deps. */
function adopt(folder: string, packages: string[], aspect: string): () => string[][] {
  const inPackages = packages.flatMap((name) =>
    fs.readdirSync(path.join(folder, name)).map((file) => `${name}/${file}`),
  );
  const atRoot = fs.readdirSync(folder).filter((file) => /^(?:BUILD\.bazel|tsconfig.*\.json)$/.test(file));
  workspace.write(
    Object.fromEntries([...atRoot, ...inPackages].map((file) => [file, fs.readFileSync(path.join(folder, file))])),
  );
  workspace.append(".bazelrc", `\nbuild --aspects=${aspect}\nbuild --output_groups=+check\n`);
  return () =>
    packages.map(
      (name) =>
        workspace
          .read(`${name}/BUILD.bazel`)
          .split("deps =")[1]
          .match(/(?<=")[@/][^"]+/g)
          ?.sort() ?? [],
    );
}

function emptyDeps(packages: string[]): void {
  const emptied = (file: string): string => workspace.read(file).replace(/deps = \[[^\]]*\]/, "deps = []");
  workspace.write(Object.fromEntries(packages.map((name) => [`${name}/BUILD.bazel`, emptied(`${name}/BUILD.bazel`)])));
}

test("the example gets its deps back, but not from a dry run, and a second run changes nothing", async () => {
  const checked = ["cli", "data_models", "data_persistence", "inventory_management", "order_processing"];
  const packages = [...checked, "legacy_reports"];
  const readDeps = adopt(path.join(PROJECT, "examples/inventory"), packages, OPT_IN_ASPECT);
  const original = readDeps();
  emptyDeps(packages);

  expect((await workspace.run(FIXER, ["--dry-run"])).stdout).toContain("//data_models: add @npm//zod");
  expect(readDeps().flat()).toEqual([]);

  const first = await workspace.run(FIXER, ["//..."]);
  expect(first.exitCode, first.output).toBe(0);

  // No checked target needs the legacy one.
  expect(readDeps()).toEqual([...original.slice(0, checked.length), []]);
  expect((await workspace.build("//...", { aspect: null })).exitCode).toBe(0);
  expect((await workspace.run(FIXER, ["//..."])).stdout).toContain(
    "Edits made: 0. Errors that the check still reports: 0.",
  );
});

test("a hundred targets get exactly their deps back", async () => {
  const workload = generatedWorkload("layered", 100);
  const folder = scratchFolder();
  workload.writeSources(folder);
  writeTsconfigs(workload, folder);
  writeBazelFiles(workload, folder, PROJECT);
  const packages = workload.targets.map(({ name }) => name);
  const readDeps = adopt(folder, packages, CHECK_ASPECT);
  const original = readDeps();
  emptyDeps(packages);

  const result = await workspace.run(FIXER, ["//..."]);
  expect(result.stdout, result.output).toContain("Errors that the check still reports: 0.");
  expect(readDeps()).toEqual(original);
  expect((await workspace.build("//...", { aspect: null })).exitCode).toBe(0);
});
