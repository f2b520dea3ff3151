// Decides what stays of the labels that BUILD files have and a plan does not. Any may be the user's, so only those go
// that would break the build.
import { cyclesOf, isReadable, parentOf } from "../checker/index.ts";
import { groupBy } from "../commands/collections.ts";
import { isLocal } from "../commands/edit.ts";
import type { BuildFile } from "./build-file.ts";
import { ownFilesOf } from "./matching.ts";
import { closest } from "./repository.ts";
import { argument, entriesIn } from "./starlark/read.ts";
import { labelFrom } from "./starlark/write.ts";
import type { Study } from "./study.ts";
import type { Fates } from "./update.ts";
import { absolute, fileOf, folderOf, managedIn, targetNameOf, type Written, type WrittenRule } from "./written.ts";

/** The labels that the user's own text has, apart from the deps of a ts_library, which init mends. */
export function namedByHand(written: Written): Set<string> {
  return new Set(
    [...written].flatMap(([folder, { text, rules }]) => {
      const spans = rules.flatMap(({ call, isManaged }) =>
        isManaged ? call : call.callee === "ts_library" ? (argument(call.args, "deps") ?? []) : [],
      );
      return [...text.matchAll(/["']((?::|\/\/)[^"'\n]*)["']/g)]
        .filter(({ index }) => !spans.some(({ start, end }) => start <= index && index < end))
        .map(([, label]) => absolute(folder, label!));
    }),
  );
}

export function fatesOf(study: Study, files: ReadonlyMap<string, BuildFile>): (folder: string) => Fates {
  const { existing, installation, repository, sources, written } = study;
  const plans = [...files.values()].flatMap(({ folder, rules }) =>
    rules.map((rule) => ({ ...rule, folder, label: absolute(folder, String(rule.attributes.name)) })),
  );
  const planned = new Set(plans.map(({ label }) => label));
  const hasOwnFiles = (rule: WrittenRule): boolean => ownFilesOf(study, rule).length > 0;
  const named = namedByHand(written);
  const managed = new Set(managedIn(written).flatMap((rule) => (hasOwnFiles(rule) ? [] : rule.label)));
  const literal = new Set([...written.values()].flatMap(({ rules }) => rules.map(({ label }) => label)));
  const homes = new Set([...files.keys(), ...written.keys()]);
  const installed = new Set(installation.packages.all.map(({ label }) => label));

  const exists = (label: string): boolean => {
    if (!isLocal(label)) {
      const isOfLock = installation.locks.some(({ hub }) => label.startsWith(`@${hub}//`)) && !label.includes(":");
      return !isOfLock || installed.has(label);
    }
    const [folder, path] = [folderOf(label), fileOf(label)];
    if (planned.has(label) || managed.has(label)) return planned.has(label) || named.has(label);
    if (!homes.has(folder)) return ["BUILD", "BUILD.bazel"].some((name) => repository.has(`${folder}/${name}`));
    if (repository.read(path) !== undefined) return closest(homes, parentOf(path)) === folder;
    return literal.has(label) || existing.labels.has(label) || existing.closedFolders.has(folder);
  };

  // A package that has moved is known by the name that its target had.
  const successors = groupBy(plans, (plan) => plan.written?.name);
  const successorOf = (label: string): string | undefined => {
    const [only, other] = successors.get(targetNameOf(label)) ?? [];
    const hasMoved = isLocal(label) && (!homes.has(folderOf(label)) || only?.written?.label === label);
    return hasMoved && only?.kind === "ts_library" && !other && !label.includes(":") ? only.label : undefined;
  };
  const current = (label: string): string | undefined => (exists(label) ? label : successorOf(label));

  // An import may have turned around.
  const edges = new Map(
    plans.map(({ label, folder, attributes, written: rule }) => {
      const before = entriesIn(rule && argument(rule.call.args, "deps")).map(({ value }) => value);
      const deps = [...before, ...((attributes.deps ?? []) as string[])];
      return [label, deps.flatMap((dep) => current(absolute(folder, dep)) ?? [])];
    }),
  );
  const cycles = cyclesOf(edges.keys(), (label) => edges.get(label) ?? []);
  const closesCycle = (rule: WrittenRule, dep: string): boolean => {
    const { label } = plans.find((plan) => plan.written === rule) ?? rule;
    return dep === label || cycles.some((members) => members.includes(label) && members.includes(dep));
  };

  return (folder) => ({
    of(rule, attribute, text) {
      const label = absolute(folder, text);
      const next = current(label);
      if (next === undefined || (attribute === "deps" && rule.isManaged && closesCycle(rule, next))) return undefined;
      if (attribute === "srcs" && isReadable(label) && sources.byPath.has(fileOf(label))) return undefined;
      return next === label ? text : labelFrom(folder, next);
    },
    hasOwnFiles,
    isNamed: ({ label }) => named.has(label),
    exists: (file) => repository.has(`${folder}/${file}`) || files.get(folder)?.exported.has(file) === true,
  });
}
