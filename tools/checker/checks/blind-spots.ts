// Warnings for what would otherwise turn into `any`, or into the wrong file, without a word.
import { isDeclaration, isJson, workspacePath } from "../inputs/paths.ts";
import { isUnresolved, type LoadedProgram, undeclaredNames, unresolvedReferences } from "../program/loaded.ts";
import type { Check, Finding } from "./check.ts";

function warning(code: string, message: string, advice: string, span?: Finding["span"]): Finding {
  return { severity: "warning", code, message, span, remedy: { kind: "advice", text: advice } };
}

function unresolvedInDependencies({ program, mounts, references }: LoadedProgram): Finding[] {
  return [...program.files].flatMap((path) => {
    const mounted = mounts.files.get(path);
    const names = mounted?.file.unresolved ?? [];
    if (!mounted || names.length === 0) return [];
    const found = new Set(
      program
        .referencesOf([path])
        .get(path)!
        .flatMap((reference) => (isUnresolved(reference) ? [] : `"${reference.text}"`)),
    );
    const missing = names.filter((name) => !found.has(name) && program.declarersOf([name])[0]!.length === 0);
    if (missing.length === 0) return [];

    const [span] = [...references].flatMap(([file, all]) =>
      all.filter((found) => found.file === path).map(({ start, end }) => ({ file, start, end })),
    );
    const { label } = mounted.caches[0].read();
    const message = `${mounted.file.source} names ${missing.join(", ")}, which ${label} cannot find, so some of its types are any.`;
    return warning("unresolved-type", message, `Add what is missing to the deps of ${label}.`, span);
  });
}

function unresolvedInSkippedFiles(loaded: LoadedProgram): Finding[] {
  const { config, program, sources, unit } = loaded;
  const skipped = config.skipsDeclarationFiles ? sources.filter(isDeclaration) : [];
  const imports = unresolvedReferences(loaded)
    .filter(([file, { kind }]) => skipped.includes(file) && kind === "module")
    .map(([file, { text, start, end }]) => [`"${text}"`, { file, start, end }] as const);
  const names = program.summarize(skipped).flatMap((summary, index) => {
    const { path: file, text } = unit.sources.get(skipped[index]!)!;
    return undeclaredNames(program, text, summary.names).map((name) => {
      const start = Math.max(text.search(new RegExp(`(?<![\\w$])${name.replaceAll("$", "\\$")}(?![\\w$])`)), 0);
      return [name, { file, start, end: start + name.length }] as const;
    });
  });
  return [...imports, ...names].map(([name, span]) => ({
    severity: "warning",
    code: "unresolved-type",
    message: `${name} cannot be found, so it is any. skipLibCheck hides the error.`,
    span,
    remedy: { kind: "find-dep" },
  }));
}

function sharedSources({ unit, mounts, program }: LoadedProgram): Finding[] {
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
  ...sharedSources(loaded),
];
