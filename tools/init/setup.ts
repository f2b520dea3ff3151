// The files at the root that turn the check on. Each is only ever added to.
import { ROOT, sortedSet, workspacePath, parentOf, isInside } from "../checker/index.ts";
import type { Installation, Lock } from "./installation.ts";
import { nameOf, type Repository } from "./repository.ts";
import { call, labelOf, loadOf, paragraphs } from "./starlark.ts";

/** By path, the whole new text of a file. */
export type Changes = ReadonlyMap<string, string>;

export const MODULE_FILE = `${ROOT}/MODULE.bazel`;
export const ASPECT_FILE = `${ROOT}/tscheck.bzl`;

const BASELINE = "tscheck-baseline.json";
const EXTENSION = 'use_extension("@rules_tscheck//rules:extensions.bzl", "npm")';

function moduleLines(module: string, locks: readonly Lock[]): string {
  if (locks.length === 0) return "";
  const bound = /^(\w+)\s*=\s*use_extension\(\s*"@rules_tscheck\/\/rules:extensions\.bzl",\s*"npm"/m.exec(module)?.[1];
  const variable = bound ?? (/^npm\s*=/m.test(module) ? "tscheck_npm" : "npm");
  return [
    ...(bound ? [] : [`${variable} = ${EXTENSION}\n`]),
    ...locks.map(({ hub, path }) =>
      call(`${variable}.packages`, { name: hub, lock: labelOf(parentOf(path), nameOf(path)) }),
    ),
    `use_repo(${variable}, ${sortedSet(locks.map(({ hub }) => `"${hub}"`)).join(", ")})\n`,
  ].join("");
}

const BAZELRC = `# Type-check every TypeScript target that is built.
build --aspects=//:tscheck.bzl%check
build --output_groups=+check

# Show the errors of every target, not of the first that fails.
build --keep_going
`;

function aspectText(typescript: number | undefined, hasBaseline: boolean): string {
  const settings = [
    ...(hasBaseline ? [`baseline = "//:${BASELINE}"`] : []),
    ...(typescript !== undefined && typescript <= 5 ? ["config_version = 5"] : []),
  ];
  const definition = `check = ts_check_aspect(${settings.join(", ")})\n`;
  return paragraphs(
    '"""The settings of the type check. .bazelrc names this aspect."""\n',
    loadOf(["ts_check_aspect"]),
    definition,
  );
}

/** Whether .bazelrc, or a file that it imports, asks for the check. */
function isCheckOn(repository: Repository): boolean {
  const bazelrc = repository.read(`${ROOT}/.bazelrc`) ?? "";
  const imports = Array.from(bazelrc.matchAll(/^(?:try-)?import\s+%workspace%(\S+)/gm), ([, path]) => ROOT + path);
  const texts = [bazelrc, ...imports.map((path) => repository.read(path) ?? "")];
  return texts.some((text) => /^[^#\n]*(?:--output_groups[= ]\S*\bcheck\b|--aspects[= ]@rules_tscheck\b)/m.test(text));
}

export function setupChanges(repository: Repository, { locks, workspaces, typescript }: Installation): Changes {
  const changes = new Map<string, string>();
  const append = (path: string, added: string): void => {
    if (added !== "") changes.set(path, paragraphs(repository.read(path) ?? "", added));
  };
  const appendLines = (path: string, lines: readonly string[]): void => {
    const text = repository.read(path) ?? "";
    const present = new Set(text.split("\n").map((line) => line.trim().replace(/^\/|\/$/g, "")));
    const added = lines.filter((line) => !present.has(line.replace(/^\//, "")));
    const end = text.includes("\r\n") ? "\r\n" : "\n";
    if (added.length > 0) changes.set(path, text + (/(?:^|\n)$/.test(text) ? "" : end) + added.join(end) + end);
  };

  const undeclared = locks.filter(({ isDeclared }) => !isDeclared);
  append(MODULE_FILE, moduleLines(repository.read(MODULE_FILE) ?? "", undeclared));

  if (!isCheckOn(repository)) {
    if (!repository.has(ASPECT_FILE)) append(ASPECT_FILE, aspectText(typescript, false));
    append(`${ROOT}/.bazelrc`, BAZELRC);
  }

  // Bazel takes no patterns here, and a later install must not break the build.
  const expected = locks.length === 0 ? [] : Array.from(workspaces, (folder) => `${folder}/node_modules`);
  const folders = [...expected, ...repository.installFolders].filter((folder) => isInside(folder, ROOT));
  appendLines(`${ROOT}/.bazelignore`, sortedSet(folders.map(workspacePath)));
  if (repository.isInGit) appendLines(`${ROOT}/.gitignore`, ["/bazel-*"]);
  return changes;
}

/** Gives the aspect that this run wrote an empty baseline, so that one command records the errors. */
export function baselineChanges(repository: Repository, { typescript }: Installation): Changes {
  if (repository.has(`${ROOT}/${BASELINE}`)) return new Map();
  const buildFile = repository.buildFiles.get(ROOT) ?? `${ROOT}/BUILD.bazel`;
  return new Map([
    [`${ROOT}/${BASELINE}`, ""],
    [buildFile, paragraphs(repository.read(buildFile) ?? "", `exports_files(["${BASELINE}"])\n`)],
    [ASPECT_FILE, aspectText(typescript, true)],
  ]);
}
