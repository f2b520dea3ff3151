// A name that fails to resolve is `any`. Where no check reports it, dependents must get the real type or a warning.
import { append, memoized } from "../basics/collections.ts";
import { isDeclaration, isJavaScript, isJson } from "../basics/paths.ts";
import type { Config, Failure, Spread } from "./compiler.ts";
import { type DependencyFailure, isUnresolved, type Loading, type Shortfall, targetsOf } from "./loaded.ts";

/** Whether the tsconfig leaves a file's errors unreported. */
export function isSkipped(file: string, config: Config): boolean {
  if (config.skipsChecking) return true;
  return isDeclaration(file) ? config.skipsDeclarationFiles : isJavaScript(file) && !config.checksJavaScript;
}

/** The failures in those of the target's files whose errors are not reported, or may be suppressed by a comment. */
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

/** How far some failures reach into the target's sources. */
export function spreadOf(loading: Loading, failures: readonly Failure[]): Spread {
  const { program, owners, mounts, packages, sources } = loading;
  if (failures.length === 0) return { reached: new Map(), affected: new Set() };
  const cached = [...program.files].filter((file) => owners.of(file).kind === "target" && !isJson(file));
  const firstParty = [...sources, ...cached];
  const inNpm = new Set(failures.flatMap(({ span }) => packages.packageOf(span.file) ?? []));
  const npmFiles = [...packages.loadedFiles].flatMap(([installed, files]) =>
    inNpm.size > 0 && [...packages.reachOf(installed)].some((other) => inNpm.has(other)) ? files : [],
  );

  // A cache's links spare parsing its files, but they lead to no npm file and to no ambient module.
  const importers = memoized((trustsLinks: boolean) => {
    const byFile = new Map<string, string[]>();
    const linksOf = (path: string): string[] | undefined => {
      const file = trustsLinks && owners.of(path).kind === "target" ? mounts.files.get(path)!.file : undefined;
      return file && !file.isUnread && !file.references ? Object.values(file.links ?? {}).flat() : undefined;
    };
    const files = [...firstParty, ...npmFiles];
    const references = program.referencesOf(files.filter((file) => !linksOf(file)));
    for (const file of files) {
      for (const target of linksOf(file) ?? references.get(file)!.flatMap(targetsOf)) append(byFile, target, file);
    }
    return byFile;
  });
  const isLinkedTo = (file: string): boolean =>
    !packages.packageOf(file) && !mounts.files.get(file)?.file.ambient?.modules.length;
  return program.spread(failures, {
    firstParty,
    references: loading.references,
    importersOf: (file) => importers(isLinkedTo(file)).get(file) ?? [],
  });
}
