// Warnings for what would otherwise turn into `any`, or into the wrong file, without a word.
import { append } from "../basics/collections.ts";
import { installedName, sortedSet } from "../basics/names.ts";
import { isDeclaration, isJson, workspacePath } from "../basics/paths.ts";
import { hiddenFailures } from "../program/failures.ts";
import { typesName } from "../program/forms.ts";
import { type FileFailure, isUnresolved, type LoadedProgram, type Part } from "../program/loaded.ts";
import type { Check, Finding } from "./check.ts";
import { failuresMet } from "./failures-met.ts";

function warning(code: string, message: string, advice: string, span?: Finding["span"]): Finding {
  return { severity: "warning", code, message, span, remedy: { kind: "advice", text: advice } };
}

function adviceFor({ packages }: LoadedProgram, part: Part): string {
  if (part.kind === "lib") return `Add "${part.name}" to lib in the tsconfig`;
  if (part.kind === "package")
    return `Import "${installedName(packages.packageOf(part.file)!.folder)}", or the package that declares it`;
  return `Add "${typesName(part.name)}" to types in the tsconfig, and its package to deps`;
}

function unresolvedInDependencies(loaded: LoadedProgram): Finding[] {
  const { unit, mounts, failures } = loaded;
  const reached = failuresMet(loaded);
  const groups = new Map<string, FileFailure[]>();
  for (const failure of failures.filter((one) => reached.has(one))) {
    append(groups, `${failure.part?.name} ${failure.file}`, failure);
  }
  return Array.from(groups.values(), (group) => {
    const { file, part } = group[0]!;
    const mounted = mounts.files.get(file);
    const names = sortedSet(group.map(({ name }) => name)).join(", ");
    const owner = mounted?.caches[0].read().label;
    const cause = part ? `${unit.label} does not load` : `${owner} cannot find`;
    const message = `${mounted?.file.source ?? workspacePath(file)} names ${names}, which ${cause}, so some of its types are any.`;
    const advice = part
      ? `${adviceFor(loaded, part)}, or import only what does without it.`
      : `Add what is missing to the deps of ${owner}${mounted?.caches[0].isDeclared ? ", or write out the types of those exports" : ""}.`;
    return warning("unresolved-type", message, advice, reached.get(group[0]!));
  });
}

function unresolvedInSkippedFiles(loaded: LoadedProgram): Finding[] {
  if (!loaded.config.skipsDeclarationFiles || !loaded.sources.some(isDeclaration)) return [];
  const failures = hiddenFailures(loaded, true).filter(({ file }) => isDeclaration(file));
  const firstUses = new Map(failures.toReversed().map((failure) => [`${failure.name} ${failure.span.file}`, failure]));
  return Array.from(firstUses.values(), ({ name, span }) => ({
    severity: "warning",
    code: "unresolved-type",
    message: `${name} cannot be found, so it is any. skipLibCheck hides the error.`,
    span,
    remedy: { kind: "find-dep" },
  }));
}

function unresolvedInPackages({ workspaceImports, packages }: LoadedProgram): Finding[] {
  const messages = [...workspaceImports].flatMap(([file, references]) =>
    references.filter(isUnresolved).map(({ text }) => {
      const importer = installedName(packages.packageOf(file)!.folder);
      return `${importer} imports "${text}" from this repository, and no dep has that file, so some of its types are any.`;
    }),
  );
  return sortedSet(messages).map((message) => ({
    severity: "warning",
    code: "unresolved-type",
    message,
    span: undefined,
    remedy: { kind: "find-dep" },
  }));
}

export function sharedSourcesCheck({ unit, mounts, program }: LoadedProgram): Finding[] {
  return [...mounts.files].flatMap(([path, { caches }]) => {
    const labels = new Set([
      ...(unit.sources.has(path) ? [unit.label] : []),
      ...caches.map((cache) => cache.read().label),
    ]);
    if (labels.size < 2 || isJson(path) || isDeclaration(path) || !program.files.has(path)) return [];
    const message = `${workspacePath(path)} is in the srcs of ${[...labels].join(" and of ")}. Here it is read as part of the first.`;
    return warning("shared-source", message, "Keep it in one target, and let the others depend on that one.");
  });
}

export const blindSpotsCheck: Check = (loaded) => [
  ...unresolvedInDependencies(loaded),
  ...unresolvedInSkippedFiles(loaded),
  ...unresolvedInPackages(loaded),
];
