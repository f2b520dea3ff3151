// A name that fails to resolve is `any`. Where no check reports it, dependents must get the real type or a warning.
import { leadingTo } from "../inputs/collections.ts";
import { isDeclaration, isJavaScript } from "../inputs/paths.ts";
import type { Config, Failure } from "./compiler.ts";
import { type DependencyFailure, isUnresolved, type Loading, type Shortfall } from "./loaded.ts";

/** Whether the tsconfig leaves a file's errors unreported. */
export function isSkipped(file: string, config: Config): boolean {
  if (config.skipsChecking) return true;
  return isDeclaration(file) ? config.skipsDeclarationFiles : isJavaScript(file) && !config.checksJavaScript;
}

/** Those in the target's own files whose errors are not reported, or may be suppressed by a comment. */
export function hiddenFailures({ program, sources, config }: Loading, isChecked: boolean): readonly Failure[] {
  const hidesErrors = (file: string): boolean =>
    !isChecked || isSkipped(file, config) || program.syntaxOf(file).suppressesErrors;
  return program.failuresIn(sources.filter(hidesErrors));
}

export function dependencyFailures(loading: Loading, doubts: Shortfall["doubts"]): DependencyFailure[] {
  const { program, owners, packages } = loading;
  const lacksSomething = (file: string): boolean =>
    program.declarersOf(program.summarize([file])[0]!.names.all).some((files) => files.length === 0) ||
    program.referencesOf([file]).get(file)!.some(isUnresolved);
  const doubtful = [...program.files].filter((path) => {
    const owner = owners.of(path);
    if (doubts.has(path)) return true;
    if (owner.kind !== "target" || !(owner.file.isDoubtful ?? owner.file.isUnread)) return false;

    // No program has seen an outline or unread JavaScript, and most of them lack nothing.
    const isUnseen = owner.file.isUnread ?? (owner.file.references && owner.file.carriedBecause === undefined);
    return !isUnseen || lacksSomething(path);
  });
  return program.failuresIn(doubtful).flatMap((failure) => {
    const { span, name } = failure;
    const parts = doubts.get(span.file);

    // What an npm package cannot find in the dependency's program either is as `tsc` has it.
    if (packages.packageOf(span.file) && !parts?.has(name)) return [];
    const isOwnFault = loading.mounts.files.get(span.file)?.file.isDoubtful === true;
    return { ...failure, part: parts?.get(name) ?? (isOwnFault ? undefined : parts?.values().next().value) };
  });
}

/** Tells the files outside the target whose types may be built on one of some files. */
export function builtOn(loading: Loading, files: readonly string[]): (file: string) => boolean {
  const { program, owners, mounts, packages } = loading;
  const inNpm = new Set(files.flatMap((file) => packages.packageOf(file) ?? []));
  const firstParty = [...program.files].filter((file) => owners.of(file).kind === "target");
  const cached = (path: string): ReturnType<typeof mounts.files.get> => mounts.files.get(path);
  const unlinked = firstParty.filter((path) => cached(path)!.file.isUnread ?? cached(path)!.file.references);
  const linking = leadingTo(files.length === 0 ? [] : [...files, ...unlinked], firstParty, (path) =>
    Object.values(cached(path)!.file.links ?? {}).flat(),
  );

  // No link shows who uses a global or an npm package.
  const isEverywhere = inNpm.size > 0 || [...linking].some((path) => cached(path)?.file.ambient);
  return (file) => {
    const owner = owners.of(file);
    if (owner.kind === "package") return [...packages.reachOf(owner.package)].some((other) => inNpm.has(other));
    return owner.kind === "target" && (isEverywhere || linking.has(file));
  };
}
