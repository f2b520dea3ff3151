import fs from "node:fs";
import path from "node:path";
import type { Files } from "./files.ts";
import { PROJECT } from "./programs.ts";
import { rule } from "./starlark.ts";

/** Makes Bazel 7 as strict as the later versions that users run. */
export const FUTURE_FLAGS: string[] = [
  "common --noenable_workspace",
  "common --incompatible_use_plus_in_repo_names",
  "common --incompatible_disallow_empty_glob",
  "common --incompatible_disallow_struct_provider_syntax",
  "common --incompatible_struct_has_no_methods",
  "common --incompatible_top_level_aspects_require_providers",
  "common --incompatible_disable_target_provider_fields",
  "common --incompatible_no_implicit_watch_label",
  "common --incompatible_disable_native_repo_rules",
  "build --nolegacy_external_runfiles",
  "build --incompatible_strict_action_env",
];

/** The inventory example's lock, which pins zod, commander and @types/node. */
export function readPinned(name: "package.json" | "package-lock.json"): string {
  return fs.readFileSync(path.join(PROJECT, "examples/inventory", name), "utf8");
}

export function npmHub(name: string, lock: string): string {
  return `${rule("npm.packages", { name, lock })}use_repo(npm, "${name}")\n`;
}

/** A module that depends on this checkout, and has the pinned packages as `@npm`. */
export function consumerFiles(): Files {
  return {
    "BUILD.bazel": "",
    "MODULE.bazel": [
      rule("bazel_dep", { name: "rules_tscheck" }),
      rule("local_path_override", { module_name: "rules_tscheck", path: PROJECT }),
      'npm = use_extension("@rules_tscheck//rules:extensions.bzl", "npm")\n',
      npmHub("npm", "//:package-lock.json"),
    ].join("\n"),
    "package.json": readPinned("package.json"),
    "package-lock.json": readPinned("package-lock.json"),
  };
}

/** Adds the settings of every test workspace to its own. The repository cache stays at its default, which servers share. */
export function withTestSettings(files: Files, outputBase: string, extraLines: string[]): Files {
  const lines = [
    // Here as well as on the command line, so that a Bazel which the fixer starts finds the same server.
    `startup --output_base="${outputBase}"`,
    // A server lives for minutes, too few for the optimizing compiler to repay the cores that it takes.
    "startup --host_jvm_args=-XX:TieredStopAtLevel=1",
    // In case the test run is killed before it can stop the server.
    "startup --max_idle_secs=900",
    "common --color=no --curses=no --noshow_progress",
    ...extraLines,
  ];
  return {
    ".bazelversion": fs.readFileSync(path.join(PROJECT, ".bazelversion")),
    ...files,
    ".bazelrc": `${lines.join("\n")}\n${files[".bazelrc"] ?? ""}`,
  };
}
