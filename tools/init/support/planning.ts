// Plans as init does, without Bazel. The compiler is real; tools/e2e has Bazel and the package managers.
import { execFileSync } from "node:child_process";
import { afterAll } from "vitest";
import { NativeCompiler, workspacePath } from "../../checker/index.ts";
import { type Files, writeFiles } from "../../e2e/support/files.ts";
import { COMPILER, temporaryFolder } from "../../testing/project.ts";
import { studyWithLocks } from "../adopt.ts";
import { NOTHING_EXISTS } from "../existing.ts";
import { HiddenNeeds } from "../hidden-needs.ts";
import { findLeftOut } from "../left-out.ts";
import { planBuildFiles } from "../plan.ts";
import { Repository } from "../repository.ts";
import { setupChanges } from "../setup.ts";
import { changesText, leftOutText } from "../summary.ts";
import { readWritten } from "../written.ts";

const compiler = new NativeCompiler(COMPILER);
afterAll(() => compiler.close());

export interface Planned {
  /** By label, `FILE... | TSCONFIG | DEP...` with the first-party deps. Targets without files are left out. */
  targets: Record<string, string>;
  /** Those that change. One that goes is null. */
  files: Record<string, string | null>;
  said: string;
  /** Writes the plan and then `edits`, and plans again. */
  again(edits?: Files): Planned;
}

export function plan(files: Files, root = temporaryFolder()): Planned {
  writeFiles(root, files);
  if (".gitignore" in files) execFileSync("git", ["init", "--quiet"], { cwd: root });
  const repository = new Repository(root);
  const studied = studyWithLocks(compiler, { repository, written: readWritten(repository), existing: NOTHING_EXISTS });
  const planned = planBuildFiles(studied, new HiddenNeeds(studied));
  const labels = new Map(Array.from(planned.targets, ([label, target]) => [target, label]));
  const targets = [...planned.targets].flatMap(([label, { sources, project, deps }]) => {
    const parts = [
      sources.map(({ path }) => workspacePath(path)),
      [[workspacePath(project.tsconfig ?? "/__workspace__"), ...project.args].join(" ")],
      Array.from(deps, (dep) => labels.get(dep)),
    ];
    return sources.length === 0
      ? []
      : [
          [
            label,
            parts
              .map((words) => words.sort().join(" "))
              .join(" | ")
              .trim(),
          ],
        ];
  });
  const changes = new Map([...setupChanges(repository, studied.installation, false), ...planned.changes]);
  const written = Object.fromEntries(Array.from(changes, ([path, text]) => [workspacePath(path), text ?? null]));
  return {
    targets: Object.fromEntries(targets),
    files: written,
    said: [...changesText(planned, changes, () => true, "Wrote"), ...leftOutText(findLeftOut(studied, planned))].join(
      "\n",
    ),
    again(edits = {}) {
      writeFiles(root, written);
      return plan(edits, root);
    },
  };
}

/** An npm workspace for each folder, named after it. */
export function workspaces(
  manifests: Record<string, object>,
  root: object = {},
  installed: Record<string, string> = {},
): Files {
  const folders = Object.keys(manifests);
  const packages = [
    ...folders.flatMap((name) => [
      [name, manifests[name]],
      [`node_modules/${name}`, { link: true, resolved: name }],
    ]),
    ...Object.entries(installed).map(([name, version]) => [`node_modules/${name}`, { version }]),
  ];
  return {
    "package.json": { workspaces: folders, ...root },
    "package-lock.json": {
      lockfileVersion: 3,
      packages: { "": { workspaces: folders, ...root }, ...Object.fromEntries(packages) },
    },
    ...Object.fromEntries(
      folders.map((name) => [`${name}/package.json`, { name, main: "src/index.ts", ...manifests[name] }]),
    ),
  };
}

export const EMPTY = "export {};";
export const importing = (...names: string[]): string => names.map((name) => `export * from "${name}";\n`).join("");
