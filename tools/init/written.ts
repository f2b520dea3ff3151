// The repository's BUILD files as text, and which of their rules are init's to update.
import { parentOf, ROOT, shortLabel, workspacePath } from "../checker/index.ts";
import { packageOf } from "../commands/edit.ts";
import { nameOf, type Repository } from "./repository.ts";
import type { Role } from "./roles.ts";
import {
  argument,
  type Call,
  entriesIn,
  hasComment,
  type Item,
  type Node,
  readCalls,
  stringIn,
  termsOf,
} from "./starlark/read.ts";
import { labelOf, type Patterns } from "./starlark/write.ts";

export const MARK = "# Updated by init.";
export const CYCLE_NOTE = /^# Checked as part of .*, since they form a cycle\.$/;

const KINDS = ["filegroup", "ts_config", "ts_library"];
const ROLE_NAME = /^(test_globals|globals|tests|tools)(?:_|$)/;
const TRACES_OF_INIT = {
  "tscheck.bzl": "The settings of the type check.",
  ".bazelrc": "# Type-check every TypeScript",
};

export interface WrittenRule {
  readonly folder: string;
  readonly name: string;
  readonly label: string;
  readonly call: Call;
  readonly isManaged: boolean;
}

export interface WrittenFile {
  readonly path: string;
  readonly text: string;
  readonly calls: readonly Call[];
  readonly rules: readonly WrittenRule[];
}

export const folderOf = (label: string): string => `${ROOT}/${packageOf(label)}`.replace(/\/$/, "");
export const targetNameOf = (label: string): string => label.replace(label.includes(":") ? /^[^:]*:/ : /^.*\//, "");
export const fileOf = (label: string): string => `${folderOf(label)}/${targetNameOf(label)}`;

/** A label of the BUILD file in `folder`, as any other would write it. */
export const absolute = (folder: string, label: string): string =>
  /^(?:@|\/\/)/.test(label) ? shortLabel(label) : labelOf(folder, label.replace(/^:/, ""));

export const isKept = (item: Item | undefined): boolean =>
  [...(item?.above ?? []), item?.beside ?? ""].some((comment) => /#\s*keep\b/i.test(comment));

export const isMarked = ({ comments }: Call): boolean => comments.some(({ text }) => text.trim() === MARK);

export function roleOf({ name, call }: WrittenRule): Role {
  const named = ROLE_NAME.exec(name)?.[1] as Role | undefined;
  if (call.callee === "filegroup") return named ?? "library";
  if (argument(call.args, "recheck")) return "recheck";
  if (argument(call.args, "testonly")) return named === "test_globals" ? named : "tests";
  return named === "globals" || named === "tools" ? named : "library";
}

export function callsIn(path: string, text: string): Call[] {
  const calls = readCalls(text);
  if (!calls)
    throw new Error(`${workspacePath(path)} has brackets that do not pair up. Repair it, and run this again.`);
  return calls;
}

/** Before there were marks, init's rules were those with the names and the plain `srcs` that it gave. */
function hasShapeOfInit(repository: Repository, folder: string, calls: readonly Call[], call: Call): boolean {
  const name = stringIn(call, "name")!;
  if (call.callee === "ts_config")
    return (
      name ===
      stringIn(call, "src")
        ?.replace(/\.json$/, "")
        .replace(/[^\w+-]/g, "_")
    );
  const srcs = argument(call.args, "srcs");
  const isPlain = termsOf(srcs).every((term) => term[0]!.text === "glob" || term[0]!.text === "[");
  if (!srcs || !isPlain || hasComment(srcs)) return false;
  if (call.callee === "filegroup") return call.comments.some(({ text }) => CYCLE_NOTE.test(text));

  const has = (file: string): boolean => repository.files.has(`${folder}/${file}`);
  const isHome = folder === ROOT || has("package.json") || stringIn(call, "tsconfig")?.startsWith("//") === false;
  const hasManifest = repository.files.has(`${repository.packageOf(`${folder}/`)}/package.json`);
  if (!isHome || hasManifest !== (argument(call.args, "package_json") !== undefined)) return false;
  const base = nameOf(folder === ROOT ? String(repository.manifest(ROOT).name ?? "root") : folder);
  const isAfter = (stem: string): boolean =>
    `${name}_`.startsWith(`${stem.replace(/[^\w.+-]/g, "_").replace(/^_+/, "")}_`);
  if (ROLE_NAME.test(name)) return true;
  if (!argument(call.args, "visibility")) return false;
  if (isAfter(base)) return true;

  // A folder that has moved keeps the names in its BUILD file.
  const libraries = calls.filter((other) => other.callee === "ts_library").map((other) => stringIn(other, "name"));
  return has("package.json") && !libraries.includes(base) && formerNames(repository).some(isAfter);
}

/** The names of the workspace folders that init has listed in .bazelignore, and that are gone. */
export function formerNames(repository: Repository): string[] {
  const installs = repository.ignoredByBazel.filter((path) => nameOf(path) === "node_modules");
  return installs.flatMap((path) => (repository.has(`${parentOf(path)}/package.json`) ? [] : nameOf(parentOf(path))));
}

/** By folder. */
export function readWritten(repository: Repository): Map<string, WrittenFile> {
  const files = Array.from(repository.buildFiles, ([folder, path]) => {
    const text = repository.read(path)!;
    return { folder, path, text, calls: readCalls(text) ?? (text.includes(MARK) ? callsIn(path, text) : []) };
  });
  const isUnmarked =
    !files.some(({ calls }) => calls.some(isMarked)) &&
    Object.entries(TRACES_OF_INIT).some(([name, trace]) => repository.read(`${ROOT}/${name}`)?.includes(trace));
  return new Map(
    files.map(({ folder, ...file }) => {
      const rules = file.calls.flatMap((call) => {
        const name = stringIn(call, "name");
        if (name === undefined) return [];
        const isManaged =
          KINDS.includes(call.callee) &&
          !isKept(argument(call.args, "srcs")) &&
          (isUnmarked ? hasShapeOfInit(repository, folder, file.calls, call) : isMarked(call));
        return { folder, name, label: labelOf(folder, name), call, isManaged };
      });
      return [folder, { ...file, rules }];
    }),
  );
}

export type Written = ReadonlyMap<string, WrittenFile>;

export const managedIn = (written: Written): WrittenRule[] =>
  [...written.values()].flatMap(({ rules }) => rules.filter(({ isManaged }) => isManaged));

/** The term of a rule's `srcs` that is init's glob. */
export function globOf(call: Call): Node[] | undefined {
  const callee = isMarked(call) ? "ts_glob" : "glob";
  return termsOf(argument(call.args, "srcs")).find(([first, rest]) => first!.text === callee && rest?.items);
}

export function patternsOf(call: Call): Patterns {
  const args = globOf(call)?.[1]?.items ?? [];
  return { include: entriesIn(args[0]), exclude: entriesIn(argument(args, "exclude")) };
}

/** The file that a rule's `tsconfig` stands for. */
export function tsconfigOf(written: Written, { folder, call }: WrittenRule): string | undefined {
  const value = stringIn(call, "tsconfig");
  if (value === undefined) return undefined;
  const label = absolute(folder, value);
  const config = written.get(folderOf(label))?.rules.find((rule) => rule.label === label);
  return fileOf(config ? absolute(config.folder, stringIn(config.call, "src") ?? config.name) : label);
}
