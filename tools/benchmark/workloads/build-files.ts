import { writeFile } from "../basics/files.ts";
import type { Target, Workload } from "./workload.ts";

const MODULE_TAIL = `
npm = use_extension("@rules_tscheck//rules:extensions.bzl", "npm")
npm.packages(name = "npm", lock = "//:package-lock.json")
use_repo(npm, "npm")
`;

export function writeManifest(workload: Workload, folder: string): void {
  writeFile(folder, "package.json", { private: true, dependencies: workload.packages });
}

/** Describes the workload to whole-program `tsc` (tsconfig.json) and to `tsc -b` (tsconfig.build.json). */
export function writeTsconfigs({ compilerOptions, include, targets }: Workload, folder: string): void {
  writeFile(folder, "tsconfig.base.json", { compilerOptions });
  writeFile(folder, "tsconfig.json", { extends: "./tsconfig.base.json", compilerOptions: { noEmit: true }, include });
  const references = targets.map(({ name }) => ({ path: `${name}/tsconfig.build.json` }));
  writeFile(folder, "tsconfig.build.json", { files: [], references });
  for (const { name, deps } of targets) {
    writeFile(folder, `${name}/tsconfig.build.json`, {
      extends: "../tsconfig.base.json",
      compilerOptions: { composite: true, emitDeclarationOnly: true, outDir: `../tsc-out/${name}` },
      references: deps.map((dep) => ({ path: `../${dep}/tsconfig.build.json` })),
    });
  }
}

/** Describes the workload to Bazel, as a user of the rules in the folder `rules` would. */
export function writeBazelFiles({ targets }: Workload, folder: string, rules: string): void {
  const override = `local_path_override(module_name = "rules_tscheck", path = ${JSON.stringify(rules)})`;
  writeFile(folder, "MODULE.bazel", `bazel_dep(name = "rules_tscheck")\n${override}\n${MODULE_TAIL}`);
  writeFile(folder, "BUILD.bazel", 'exports_files(["package-lock.json", "package.json", "tsconfig.base.json"])\n');
  writeFile(folder, ".bazelignore", "node_modules\ntsc-out\n");
  writeFile(
    folder,
    ".bazelrc",
    "build --aspects=@rules_tscheck//rules:defs.bzl%check_aspect\nbuild --output_groups=+check\n",
  );
  for (const target of targets) writeFile(folder, `${target.name}/BUILD.bazel`, buildFile(target));
}

function buildFile({ name, deps, packages, srcs }: Target): string {
  const labels = [...deps.map((dep) => `//${dep}`), ...packages.map((npmPackage) => `@npm//${npmPackage}`)];
  return `load("@rules_tscheck//rules:defs.bzl", "ts_library")

ts_library(
    name = "${name}",
    srcs = glob(["${srcs}"]),
    tsconfig = "//:tsconfig.base.json",
    visibility = ["//visibility:public"],
    deps = ${JSON.stringify(labels)},
)
`;
}
