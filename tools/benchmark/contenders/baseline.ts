import fs from "node:fs";
import path from "node:path";
import { writeFile } from "../basics/files.ts";
import type { Workload } from "../workloads/workload.ts";
import { writeWarmUpTarget } from "./bazel.ts";
import { COMPILER_FOLDER } from "./tsc.ts";

// The compiler finds its libraries beside its real path. Leaving them out of the sandbox only favours the baseline.
const ROOT_BUILD_FILE = `package(default_visibility = ["//visibility:public"])

filegroup(name = "tsc", srcs = ["${COMPILER_FOLDER}/tsc"])

filegroup(
    name = "npm_types",
    srcs = glob(
        ["node_modules/**/*.d.*ts", "node_modules/**/package.json"],
        exclude = ["node_modules/typescript/**", "node_modules/@typescript/**"],
    ),
)

genrule(name = "base_config", srcs = ["tsconfig.base.json"], outs = ["base.json"], cmd = "cp $< $@")
`;

/** Rewrites an installed workload's Bazel files to use baseline.bzl. */
export function convertToBaseline({ compilerOptions, targets }: Workload, folder: string): void {
  fs.copyFileSync(new URL("baseline.bzl", import.meta.url), path.join(folder, "baseline.bzl"));
  for (const file of ["MODULE.bazel", ".bazelrc", ".bazelignore"]) writeFile(folder, file, "");
  writeFile(folder, "BUILD.bazel", ROOT_BUILD_FILE);
  writeFile(folder, "tsconfig.base.json", {
    compilerOptions: { ...compilerOptions, paths: pathsFromOutputTree(compilerOptions.paths) },
  });
  writeWarmUpTarget(folder, "//:baseline.bzl", "tsc_project");
  for (const { name, srcs, deps } of targets) {
    const buildFile = `load("//:baseline.bzl", "tsc_project")

tsc_project(
    name = "${name}",
    srcs = glob(["${srcs}"]),
    visibility = ["//visibility:public"],
    deps = ${JSON.stringify(deps.map((dep) => `//${dep}`))},
)
`;
    writeFile(folder, `${name}/BUILD.bazel`, buildFile);
  }
}

/** The base config is copied to bazel-out/CONFIGURATION/bin. Declarations of deps are there, and own sources above. */
function pathsFromOutputTree(paths: Record<string, string[]> = {}): Record<string, string[]> {
  const withSources = (places: string[]): string[] => places.flatMap((place) => [place, path.join("../../..", place)]);
  return Object.fromEntries(Object.entries(paths).map(([pattern, places]) => [pattern, withSources(places)]));
}
