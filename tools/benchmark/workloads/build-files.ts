import { writeFile } from "../basics/files.ts";
import { COMPILER_PACKAGE, type Target, type Workload } from "./workload.ts";

const moduleTail = (lock: string): string => `
npm = use_extension("@rules_tscheck//rules:extensions.bzl", "npm")
npm.packages(name = "npm", lock = "//:${lock}")
use_repo(npm, "npm")
`;

export function writeWorkspaces({ compilerOptions, packages, targets }: Workload, folder: string): void {
  writeFile(folder, "package.json", { private: true, dependencies: { [COMPILER_PACKAGE]: packages.typescript } });
  writeFile(folder, "pnpm-workspace.yaml", { packages: targets.map(({ name }) => name) });
  writeFile(folder, "tsconfig.base.json", { compilerOptions });
  for (const { name, deps, options, packages: listed } of targets) {
    const dependencies = Object.fromEntries([
      ...deps.map((dep) => [`@bench/${dep}`, "workspace:*"]),
      ...listed.map((each) => [each, packages[each]]),
    ]);
    writeFile(folder, `${name}/package.json`, {
      name: `@bench/${name}`,
      type: "module",
      exports: "./src/index.ts",
      dependencies,
    });
    writeFile(folder, `${name}/tsconfig.json`, {
      extends: "../tsconfig.base.json",
      compilerOptions: options,
      include: ["src"],
    });
  }
}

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
export function writeBazelFiles({ include, targets }: Workload, folder: string, rules: string): void {
  const lock = include ? "package-lock.json" : "pnpm-lock.yaml";
  const override = `local_path_override(module_name = "rules_tscheck", path = ${JSON.stringify(rules)})`;
  writeFile(folder, "MODULE.bazel", `bazel_dep(name = "rules_tscheck")\n${override}\n${moduleTail(lock)}`);
  writeFile(folder, "BUILD.bazel", `exports_files(["${lock}", "package.json", "tsconfig.base.json"])\n`);
  writeFile(
    folder,
    ".bazelignore",
    [
      "node_modules",
      "tsc-out",
      ...targets.flatMap(({ name, options }) => (options ? `${name}/node_modules` : [])),
      "",
    ].join("\n"),
  );
  writeFile(
    folder,
    ".bazelrc",
    "build --aspects=@rules_tscheck//rules:defs.bzl%check_aspect\nbuild --output_groups=+check\n",
  );
  for (const target of targets) writeFile(folder, `${target.name}/BUILD.bazel`, buildFile(target));
}

function buildFile({ name, deps, packages, srcs, options }: Target): string {
  const labels = [...deps.map((dep) => `//${dep}`), ...packages.map((npmPackage) => `@npm//${npmPackage}`)];
  const config = `ts_config(name = "tsconfig", src = "tsconfig.json", deps = ["//:tsconfig.base.json"])\n\n`;
  return `load("@rules_tscheck//rules:defs.bzl", ${options ? '"ts_config", ' : ""}"ts_library")

${options ? config : ""}ts_library(
    name = "${name}",
    srcs = glob(["${srcs}"]),
    ${options ? 'package_json = "package.json",\n    tsconfig = ":tsconfig"' : 'tsconfig = "//:tsconfig.base.json"'},
    visibility = ["//visibility:public"],
    deps = ${JSON.stringify(labels)},
)
`;
}
