// The files at the root that turn the check on. Each is only ever added to.
import { formatBaseline, ROOT, sortedSet, workspacePath, parentOf, isInside } from "../checker/index.ts";
import { type Installation, type Lock, MODULE_FILE } from "./installation.ts";
import { nameOf, type Repository } from "./repository.ts";
import { call, labelOf, loadOf, paragraphs } from "./starlark/write.ts";

/** By path, the whole new text of a file, or undefined if it is to go. */
export type Changes = ReadonlyMap<string, string | undefined>;

const ASPECT_FILE = `${ROOT}/tscheck.bzl`;

export const BASELINE = "tscheck-baseline.json";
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

const NO_LINKS = `# Without the links bazel-bin and bazel-out, which test runners, linters and tsc would follow.
# For them back, write "normal" here. \`bazel info bazel-bin\` names the folder.
build --experimental_convenience_symlinks=clean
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

/** The lines of .bazelrc and of the files that it imports, without comments. */
function bazelFlags(repository: Repository): string {
  const bazelrc = repository.read(`${ROOT}/.bazelrc`) ?? "";
  const imports = Array.from(bazelrc.matchAll(/^(?:try-)?import\s+%workspace%(\S+)/gm), ([, path]) => ROOT + path);
  return [bazelrc, ...imports.map((path) => repository.read(path) ?? "")].join("\n").replace(/#.*/g, "");
}

/** `hasOtherRules` says that Bazel serves for more than the check, so that people may use its links. */
export function setupChanges(
  repository: Repository,
  { locks, workspaces, typescript }: Installation,
  hasOtherRules: boolean,
): Changes {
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

  const flags = bazelFlags(repository);
  const isCheckOn = /--output_groups[= ]\S*\bcheck\b|--aspects[= ]@rules_tscheck\b/.test(flags);
  const keepsLinks = hasOtherRules || /convenience_symlinks|symlink_prefix/.test(flags);
  append(`${ROOT}/.bazelrc`, paragraphs(isCheckOn ? "" : BAZELRC, keepsLinks ? "" : NO_LINKS));
  if (!isCheckOn && !repository.has(ASPECT_FILE)) {
    // Added after the first check, a baseline would run it again.
    const addsBaseline = !repository.has(`${ROOT}/${BASELINE}`);
    append(ASPECT_FILE, aspectText(typescript, addsBaseline));
    if (addsBaseline) changes.set(`${ROOT}/${BASELINE}`, formatBaseline(new Map()));
  }

  // Bazel takes no patterns here, and a later install must not break the build.
  const expected = locks.length === 0 ? [] : Array.from(workspaces, (folder) => `${folder}/node_modules`);
  const folders = [...expected, ...repository.installFolders].filter(
    (folder) => isInside(folder, ROOT) && !repository.isIgnored(folder),
  );
  appendLines(`${ROOT}/.bazelignore`, sortedSet(folders.map(workspacePath)));
  if (repository.isInGit) appendLines(`${ROOT}/.gitignore`, ["/bazel-*"]);
  return changes;
}
