// What the user's own rules describe, as Bazel sees them.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { ancestorsOf, isInside, parentOf, shortLabel, workspacePath } from "../checker/index.ts";
import { word } from "../commands/bazel.ts";
import type { Invocation } from "../commands/command.ts";
import { isLocal } from "../commands/edit.ts";
import { buildWithAspect } from "../commands/outputs.ts";
import { linksIn, type NpmPackage } from "../fix/packages.ts";
import { SKETCHES, surveysOf } from "../fix/surveyor.ts";
import { RULES } from "./starlark/write.ts";
import { fileOf, folderOf, roleOf, type Written, type WrittenFile } from "./written.ts";

export interface Existing {
  /** The sources that a target has, each with a label that any target may list in deps, if there is one. */
  readonly owners: ReadonlyMap<string, string | undefined>;
  /** The labels of all rules and files in the packages that have a rule of the user's. */
  readonly labels: ReadonlySet<string>;
  /** By tsconfig, a ts_config that any target may use. */
  readonly configs: ReadonlyMap<string, string>;
  /** Folders where a new BUILD file would take files from the package around it. */
  readonly usedFolders: ReadonlySet<string>;
  /** Packages that get no new target: they are another rule set's, or Bazel cannot load them. */
  readonly closedFolders: ReadonlySet<string>;
  /** The npm packages of rules_js. */
  readonly links: readonly NpmPackage[];
}

export const NOTHING_EXISTS: Existing = {
  owners: new Map(),
  labels: new Set(),
  configs: new Map(),
  usedFolders: new Set(),
  closedFolders: new Set(),
  links: [],
};

interface Rule {
  readonly name: string;
  readonly attribute?: readonly { readonly name: string; readonly stringValue?: string }[];
}

/** Whether it has no more than init writes. */
function isInitsAlone({ text, calls, rules }: WrittenFile): boolean {
  const own = rules.flatMap(({ call, isManaged, name }) =>
    isManaged || (call.callee === "genrule" && /_types(?:_\d+)?$/.test(name)) ? call : [],
  );
  const known = calls.filter(
    (call) => own.includes(call) || ["exports_files", "licenses", "load", "package"].includes(call.callee),
  );
  const rest = known.reduceRight((left, { start, end }) => left.slice(0, start) + left.slice(end), text);
  return rest.replace(/#.*/g, "").trim() === "";
}

export async function readExisting(invocation: Invocation, written: Written): Promise<Existing> {
  const folders = [...written].flatMap(([folder, file]) => (isInitsAlone(file) ? [] : folder));
  if (folders.length === 0) return NOTHING_EXISTS;
  const { bazel, flags, scratch } = invocation;

  // `//...` would enter node_modules, which .bazelignore may not name yet.
  const packages = folders.map((folder) => `//${workspacePath(folder)}`);

  // A recheck owns no file, whoever wrote it.
  const passedOver = [...written.values()]
    .flatMap(({ rules }) => rules)
    .filter((rule) => rule.isManaged || roleOf(rule) === "recheck");
  const managed = passedOver.filter(({ folder }) => folders.includes(folder));
  const ours = `set(${managed.map(({ label }) => word(label)).join(" ")})`;
  const all = `(set(${packages.map((name) => word(`${name}:*`)).join(" ")}) except ${ours})`;
  const patternFile = join(scratch, "patterns");
  writeFileSync(
    patternFile,
    [...packages.map((name) => `${name}:all`), ...managed.map(({ label }) => `-${label}`)].join("\n"),
  );
  const quietly = { bazel, flags: [...flags, `--target_pattern_file=${patternFile}`], say: (): void => {} };
  const build = await buildWithAspect(quietly, SKETCHES, []);
  const isManaged = new Set(passedOver.map(({ label }) => label));
  const surveys = surveysOf(build).filter(({ rule }) => isLocal(rule) && !isManaged.has(rule));

  const ask = async (expression: string): Promise<string[]> => (await bazel.query(expression)).filter(isLocal);
  const visible = new Set(
    (await ask(`attr(visibility, "//visibility:public|//:__subpackages__", ${all})`)).map(shortLabel),
  );
  const owners = new Map<string, string | undefined>();
  for (const label of await ask(`labels(srcs, kind("ts_|js_", ${all}))`)) owners.set(fileOf(label), undefined);
  for (const { sources, rule, isLibrary } of surveys) {
    for (const path of sources)
      owners.set(path, owners.get(path) ?? (isLibrary && visible.has(rule) ? rule : undefined));
  }

  const lines = await bazel.query(`kind("^ts_config rule", ${all})`, [
    "--output=streamed_jsonproto",
    "--proto:output_rule_attrs=src",
  ]);
  const configs = lines.flatMap((line) => {
    const { name, attribute } = (JSON.parse(line) as { rule: Rule }).rule;
    const src = attribute?.find((found) => found.name === "src")?.stringValue;
    return src && visible.has(shortLabel(name)) ? [[fileOf(src), shortLabel(name)] as const] : [];
  });

  const files = await ask(`kind("source file", ${all}) except (labels(srcs, ${ours}) except labels(srcs, ${all}))`);
  const loaded = new Set(files.map(folderOf));
  const withSources = new Set(surveys.map(({ rule }) => folderOf(rule)));
  const broken = new Set(Array.from(build.broken, folderOf));
  const isClosed = (folder: string): boolean =>
    !managed.some((rule) => rule.folder === folder) &&
    (!loaded.has(folder) ||
      broken.has(folder) ||
      (withSources.has(folder) && !written.get(folder)!.text.includes(RULES)));
  return {
    owners,
    labels: new Set((await ask(`${all} except kind("source file", labels(srcs, ${ours}))`)).map(shortLabel)),
    configs: new Map(configs),
    usedFolders: new Set(
      files.flatMap((label) =>
        [parentOf(fileOf(label)), ...ancestorsOf(parentOf(fileOf(label)))].filter((folder) =>
          isInside(folder, folderOf(label)),
        ),
      ),
    ),
    closedFolders: new Set(folders.filter(isClosed)),
    links: await linksIn(bazel, all),
  };
}
