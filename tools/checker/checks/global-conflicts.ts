import { isDeclaration } from "../inputs/paths.ts";
import { type Check, findingOf } from "./check.ts";

/** Duplicate names, and merged declarations that disagree. */
const CONFLICTS = new Set([2300, 2374, 2403, 2428, 2451, 2567, 2687, 2717]);

/** Two dependencies that know nothing of each other may declare one global in two ways. They first meet here. */
export const globalConflictsCheck: Check = ({ config, mounts, owners, program }) => {
  const direct = [...mounts.files].filter(
    ([path, { file }]) => file.ambient && program.files.has(path) && owners.isDirect(path),
  );
  const declared = direct.map(([path, { file, caches }]) => {
    const augmented = file.ambient!.augments.length === 0 ? [] : program.referencesOf([path]).get(path)!;
    const modules = augmented.flatMap(({ kind, file: target, text }) =>
      kind === "augmentation" ? (target ?? `"${text}"`) : [],
    );
    const names = [...file.ambient!.globals, ...file.ambient!.modules.map((name) => `"${name}"`), ...modules];
    return { path, source: file.source, cache: caches[0], names: new Set(names) };
  });
  const rivals = declared.filter(
    (one) =>
      one.cache.read().isChecked &&
      !(config.skipsDeclarationFiles && isDeclaration(one.source)) &&
      declared.some((other) => other.cache !== one.cache && [...one.names].some((name) => other.names.has(name))),
  );
  if (rivals.length === 0) return [];

  // A conflict within one target is that target's finding.
  const cacheOf = (path: string | undefined): unknown => mounts.files.get(path ?? "")?.caches[0];
  return program
    .dependencyDiagnostics(rivals.map(({ path }) => path))
    .filter(({ code, span, related }) => {
      const others = related.map((note) => cacheOf(note.span?.file));
      return (
        CONFLICTS.has(code) && (others.length === 0 || others.some((other) => other && other !== cacheOf(span?.file)))
      );
    })
    .map(findingOf);
};
