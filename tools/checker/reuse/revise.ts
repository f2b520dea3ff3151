// Brings the results of an earlier request up to date. A source's results hold while its text stays the same, and the
// interfaces that it reaches: the rule by which Bazel reruns targets.
import { isJavaScript } from "../basics/paths.ts";
import type { Diagnostic, Program, ResolvedReference } from "../program/compiler.ts";
import { hidesErrors } from "../program/failures.ts";
import { type Loading, mayAddToScope } from "../program/loaded.ts";
import { filesOf, shownReferences, Sight } from "./graph.ts";
import { shapeOf, targetsKey } from "./keys.ts";
import { movedFiles } from "./moved-files.ts";
import { addedNames, maySeeNames } from "./new-exports.ts";
import type { ProgramRecord, Results, TargetRecord } from "./record.ts";

/** A partial check may end in a whole one, so it is not begun for more than this share of the text. */
const LARGEST_REDONE_SHARE = 0.5;

export interface Revision {
  readonly loading: Loading;
  readonly before: TargetRecord;
  readonly now: Omit<ProgramRecord, "dependsOnOrder">;
  readonly versionOf: (file: string) => string;
}

interface Changes {
  /** The sources that must be checked again for their own text or imports. */
  readonly edited: string[];
  /** The files that importers see otherwise than before. */
  readonly reshaped: string[];
  hasNewNames: boolean;
}

export function groupByFile(files: readonly string[], diagnostics: readonly Diagnostic[]): Map<string, Diagnostic[]> {
  const groups = new Map(files.map((file) => [file, [] as Diagnostic[]]));
  for (const diagnostic of diagnostics) groups.get(diagnostic.span?.file ?? "")?.push(diagnostic);
  return groups;
}

/** The names that a source's interface has gained, if importers can tell nothing else. */
function gainOf({ loading, before, versionOf }: Revision, source: string): string[] | undefined {
  const old = before.sources[source];
  const references = old?.references[before.layout];
  if (!references || old.version.split(" ")[1] !== versionOf(source).split(" ")[1]) return undefined;
  const { shown } = loading.program.syntaxOf(source);
  const current = new Set(loading.references.get(source)!.map((reference) => targetsKey([reference])));
  if (!shownReferences(old.syntax.shown, references).every((one) => current.has(targetsKey([one])))) return undefined;
  if (shapeOf(old.syntax.shown) === shapeOf(shown)) return [];
  return isJavaScript(source) ? undefined : addedNames(old.syntax.shown, shown);
}

function findChanges(revision: Revision, sight: Sight): Changes {
  const { loading, before, now, versionOf } = revision;
  const { sources, references, program } = loading;
  const edited = sources.filter((source) => {
    const old = before.sources[source]?.references[before.layout];
    if (!old || before.sources[source]!.version !== versionOf(source)) return true;
    return before.layout !== now.layout && targetsKey(old) !== targetsKey(references.get(source)!);
  });
  const reshaped = Object.keys(now.others).filter((file) => now.others[file] !== before.others[file]);
  const changes = { edited: [...edited], reshaped, hasNewNames: false };
  for (const source of edited) {
    const names = gainOf(revision, source);
    if (names?.length === 0) continue;
    if (!names || sight.isSeenFromOutside(source)) {
      reshaped.push(source);
      continue;
    }
    changes.hasNewNames = true;
    for (const importer of sight.importersOf(source)) {
      const sees = (reference: ResolvedReference): boolean =>
        filesOf(reference).includes(source) && maySeeNames(importer, program.textOf(importer), reference, names);
      const seeing = references.get(importer)!.filter(sees);
      if (seeing.length > 0) changes.edited.push(importer);
      if (shownReferences(program.syntaxOf(importer).shown, seeing).length > 0) reshaped.push(importer);
    }
  }
  return changes;
}

/** By source, the results that still hold. Undefined if the whole target must be checked. */
export function keptResults(revision: Revision): Map<string, Results> | undefined {
  const { loading, before, now } = revision;
  const { sources, tree, program } = loading;
  const hidesOrderError = Object.values(before.sources).some(({ results }) => results.hidden?.hasOrderError);
  const moved = movedFiles(before.files, now.files);
  if (before.dependsOnOrder || hidesOrderError || before.scope !== now.scope) return undefined;
  if (moved.some((file) => !tree.files.has(file))) return undefined;

  const sight = new Sight(loading, Object.keys(now.others));
  const { edited, reshaped, hasNewNames } = findChanges(revision, sight);
  const reordered = [...sight.builtOn(moved)];
  const exposing = [...sight.exposing([...reshaped, ...reordered])];
  if (exposing.some((file) => mayAddToScope(loading, file))) return undefined;
  const stale = new Set([...edited, ...reordered, ...exposing.flatMap((file) => sight.importersOf(file))]);

  // A finding can quote a place or a name that no interface shows.
  const showingEdits = [...sight.exposing(edited)];
  const near = new Set(showingEdits.flatMap((file) => sight.importersOf(file)));
  const isReshaped = exposing.length > 0 || before.layout !== now.layout;
  const isEverywhere = isReshaped || hasNewNames || showingEdits.some((file) => mayAddToScope(loading, file));
  const holds = (source: string, diagnostics: readonly Diagnostic[] = []): boolean =>
    diagnostics.length === 0 ||
    !(
      isEverywhere ||
      near.has(source) ||
      diagnostics.some(({ related }) => related.some(({ span }) => stale.has(span?.file ?? "")))
    );

  const keep = (source: string): Results => {
    const results = stale.has(source) ? {} : { ...before.sources[source]!.results };
    if (!holds(source, results.diagnostics)) delete results.diagnostics;

    // The compiler searches the whole program for a module to name an inferred type by.
    if (!holds(source, results.declarationDiagnostics) || (isReshaped && program.syntaxOf(source).shown.infers))
      delete results.declarationDiagnostics;
    return results;
  };
  return new Map(sources.map((source) => [source, keep(source)]));
}

/** Whether an error stands, or would if it were not hidden, where the order of checking puts it. */
function mayDependOnOrder(
  loading: Loading,
  compiled: Program,
  results: Map<string, Results>,
  isChecked: boolean,
): boolean {
  const { config, program, sources } = loading;

  // Circular inference makes a type `any`.
  const isBlind = (source: string): boolean => !config.reportsImplicitAny || hidesErrors(loading, source, isChecked);
  const suspects = sources.filter(
    (source) => !results.get(source)!.hidden && program.syntaxOf(source).shown.infers && isBlind(source),
  );
  compiled.hiddenIn(suspects).forEach((hidden, index) => (results.get(suspects[index]!)!.hidden = hidden));
  const isUnread = (source: string): boolean =>
    (results.get(source)!.hasUnreadMember ??= compiled.hasUnreadMember(source));
  return suspects.some((source) => results.get(source)!.hidden!.hasOrderError) || (isChecked && sources.some(isUnread));
}

export function isTooMuch({ tree, sources }: Loading, results: ReadonlyMap<string, Results>): boolean {
  const sizeOf = (files: readonly string[]): number =>
    files.reduce((sum, file) => sum + tree.files.get(file)!.length, 0);
  return sizeOf(sources.filter((source) => !results.get(source)!.diagnostics)) > LARGEST_REDONE_SHARE * sizeOf(sources);
}

/** Checks the sources that have no results. Returns false if only a whole check can tell those of a fresh run. */
export function complete(
  loading: Loading,
  compiled: Program,
  results: Map<string, Results>,
  isChecked: boolean,
): boolean {
  if (mayDependOnOrder(loading, compiled, results, isChecked)) return false;
  const pending = isChecked ? loading.sources.filter((source) => !results.get(source)!.diagnostics) : [];
  const found = compiled.typeDiagnosticsOf(pending);
  if (!found || found.some(({ dependsOnOrder }) => dependsOnOrder)) return false;
  for (const [source, diagnostics] of groupByFile(pending, found)) results.get(source)!.diagnostics = diagnostics;
  return true;
}
