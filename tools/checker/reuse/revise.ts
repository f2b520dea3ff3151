// Brings the results of an earlier request up to date, by redoing only the sources that an edit can affect.
import { isJavaScript } from "../basics/paths.ts";
import type { Diagnostic, Program } from "../program/compiler.ts";
import { isSkipped } from "../program/failures.ts";
import type { Loading } from "../program/loaded.ts";
import { shownReferences, Sight } from "./graph.ts";
import { mayAddToScope, shapeOf, targetsKey } from "./keys.ts";
import { movedFiles } from "./moved-files.ts";
import { addedNames } from "./new-exports.ts";
import type { ProgramRecord, Results, TargetRecord } from "./record.ts";

/** Past this share of the text, to check the whole target is quicker: that infers each type once, not twice. */
const LARGEST_REDONE_SHARE = 0.5;

export interface Revision {
  readonly loading: Loading;
  /** The compiler's own program, which nothing has been asked of that takes a type checker. */
  readonly compiled: Program;
  readonly before: TargetRecord;
  readonly now: Omit<ProgramRecord, "dependsOnOrder">;
  readonly versionOf: (file: string) => string;
  /** Whether the type errors of the sources will be asked for. */
  readonly isChecked: boolean;
}

/** Whether the compiler chose, or failed to find, a module to name a type by. It searches the whole program for one. */
function namesFromAnywhere({ shown }: Results): boolean {
  return shown?.form === "source" || (shown?.form === "declarations" && shown.text.includes('import("'));
}

export function groupByFile(files: readonly string[], diagnostics: readonly Diagnostic[]): Map<string, Diagnostic[]> {
  const groups = new Map(files.map((file) => [file, [] as Diagnostic[]]));
  for (const diagnostic of diagnostics) groups.get(diagnostic.span?.file ?? "")?.push(diagnostic);
  return groups;
}

class Reviser {
  readonly results = new Map<string, Results>();
  readonly #revision: Revision;
  readonly #own: ReadonlySet<string>;
  readonly #sight: Sight;
  readonly #edited: readonly string[];
  readonly #hasNpmFileMoved: boolean;
  readonly #stale: Set<string>;
  readonly #redone = new Set<string>();
  /** The sources whose interfaces alone were written again, in case a type now has another name. */
  readonly #renamed = new Set<string>();
  /** The files that importers see otherwise than before. */
  readonly #reshaped: string[];
  #hasNewNames = false;

  constructor(revision: Revision) {
    const { loading, before, now, versionOf } = revision;
    this.#revision = revision;
    this.#own = new Set(loading.sources);
    this.#sight = new Sight(loading, Object.keys(now.others));
    this.#reshaped = Object.keys(now.others).filter((file) => now.others[file] !== before.others[file]);
    this.#edited = loading.sources.filter((source) => {
      const old = before.sources[source];
      const references = old?.references[before.layout];
      if (!references || !old.results.shown || old.version !== versionOf(source)) return true;
      this.results.set(source, { ...old.results });
      this.#sight.show(source, shownReferences(old.results.shown, references));
      return before.layout !== now.layout && targetsKey(references) !== targetsKey(loading.references.get(source)!);
    });
    const moved = movedFiles(before.files, now.files);
    const reordered = [...this.#sight.builtOn(moved)];
    this.#hasNpmFileMoved = moved.some((file) => !loading.tree.files.has(file));
    this.#reshaped = [...this.#reshaped, ...reordered];
    this.#stale = new Set([...this.#edited, ...reordered.filter((file) => this.#own.has(file))]);
  }

  #isTooMuch(files: Iterable<string>): boolean {
    const { tree, sources } = this.#revision.loading;
    const sizeOf = (all: Iterable<string>): number =>
      [...all].reduce((sum, file) => sum + tree.files.get(file)!.length, 0);
    return sizeOf(files) > LARGEST_REDONE_SHARE * sizeOf(sources);
  }

  /** Writes a source's interface anew, and returns the files that must be redone for the names that it has gained. */
  #compare(source: string, shown: NonNullable<Results["shown"]>): Iterable<string> {
    const { loading, before, compiled, versionOf } = this.#revision;
    const old = before.sources[source];
    const references = shownReferences(shown, loading.references.get(source)!);
    this.results.set(source, { shown });
    this.#sight.show(source, references);

    const oldShown = old?.results.shown;
    const oldReferences = oldShown && shownReferences(oldShown, old.references[before.layout] ?? []);
    const [was, is] = [oldShown, shown].map((one) => one && shapeOf(source, one, loading.config));
    if (oldShown && oldReferences) {
      const current = new Set(references.map((reference) => targetsKey([reference])));
      const leadsAsBefore = oldReferences.every((reference) => current.has(targetsKey([reference])));
      const isSameText = old.version === versionOf(source);
      const hasSameFormat = old.version.endsWith(versionOf(source).split(" ")[1]!);
      if (
        leadsAsBefore &&
        hasSameFormat &&
        (is === undefined ? isSameText && oldShown.text === shown.text : was === is)
      )
        return [];
      const syntax = loading.program.syntaxOf(source);
      const added =
        leadsAsBefore &&
        hasSameFormat &&
        was &&
        is &&
        addedNames({ shape: was, syntax: old.syntax }, { shape: is, syntax });
      if (added) {
        this.#hasNewNames = true;
        return compiled.usersOf(source, added, this.#sight);
      }
    }
    this.#reshaped.push(source);
    return [];
  }

  /** Adds the files that reach a changed interface to the stale ones. Returns false if the whole target must be done. */
  widen(): boolean {
    const { loading } = this.#revision;
    const exposing = this.#sight.exposing(this.#reshaped);
    if (this.#hasNpmFileMoved || [...exposing].some((file) => mayAddToScope(loading, this.#own, file))) return false;
    for (const file of exposing) for (const importer of this.#sight.importersOf(file)) this.#stale.add(importer);
    return !this.#isTooMuch(this.#stale);
  }

  /** Returns false if the whole target must be done. */
  redoInterfaces(): boolean {
    const { loading, before, now, compiled } = this.#revision;
    const stale = this.#stale;
    while (this.widen()) {
      const pending = loading.sources.filter((source) => stale.has(source) && !this.#redone.has(source));
      for (const source of pending) this.#redone.add(source);
      const mayRename = this.#reshaped.length > 0 || before.layout !== now.layout;
      const renaming = loading.sources.filter(
        (source) =>
          mayRename && !stale.has(source) && !this.#renamed.has(source) && namesFromAnywhere(this.results.get(source)!),
      );
      if (pending.length + renaming.length === 0) return true;
      for (const [source, shown] of compiled.interfaces([...pending, ...renaming])) {
        const { diagnostics, failures, hidesOrderError } = this.results.get(source) ?? {};
        for (const user of this.#compare(source, shown)) stale.add(user);
        if (this.#redone.has(source)) continue;

        // Its types are what they were, though their names may not be.
        this.#renamed.add(source);
        Object.assign(this.results.get(source)!, { diagnostics, failures, hidesOrderError });
      }
    }
    return false;
  }

  /** A finding can quote a place or a name that no interface shows. */
  #mayQuoteAnEdit(): (source: string, diagnostics: readonly Diagnostic[]) => boolean {
    const { loading, before, now } = this.#revision;
    const edited = new Set(this.#edited);
    const exposing = [...this.#sight.exposing(this.#edited)];
    const importers = new Set(exposing.flatMap((file) => this.#sight.importersOf(file)));
    const isEverywhere =
      this.#reshaped.length > 0 ||
      this.#hasNewNames ||
      before.layout !== now.layout ||
      exposing.some((file) => mayAddToScope(loading, this.#own, file));
    return (source, diagnostics) =>
      diagnostics.length > 0 &&
      (isEverywhere ||
        importers.has(source) ||
        diagnostics.some(({ related }) => related.some(({ span }) => edited.has(span?.file ?? ""))));
  }

  /** Returns false if the whole target must be done. */
  redoDiagnostics(): boolean {
    const { loading, compiled, isChecked } = this.#revision;
    const mayQuoteAnEdit = this.#mayQuoteAnEdit();
    for (const [source, results] of this.results) {
      if (mayQuoteAnEdit(source, results.diagnostics ?? [])) delete results.diagnostics;
      if (mayQuoteAnEdit(source, results.declarationDiagnostics ?? [])) delete results.declarationDiagnostics;
    }
    const pending = isChecked ? loading.sources.filter((source) => !this.results.get(source)!.diagnostics) : [];
    const found = this.#isTooMuch(pending) ? undefined : compiled.typeDiagnosticsOf(pending);
    if (!found || found.some(({ dependsOnOrder }) => dependsOnOrder)) return false;
    for (const [source, diagnostics] of groupByFile(pending, found))
      this.results.get(source)!.diagnostics = diagnostics;
    return true;
  }

  /** Circular inference makes a type `any`. Where the error for it would be hidden, the compiler is asked. */
  hidesOrderError(): boolean {
    const { loading, compiled, isChecked } = this.#revision;
    const { config, program, sources } = loading;
    const suspects = sources.filter((source) => {
      const { shown, hidesOrderError } = this.results.get(source)!;
      const isBlind =
        !isChecked ||
        !config.reportsImplicitAny ||
        isSkipped(source, config) ||
        program.syntaxOf(source).suppressesErrors;
      return (
        hidesOrderError === undefined &&
        isBlind &&
        (shown!.infersAny || shown!.form === "source" || isJavaScript(source))
      );
    });
    const hiding = new Set(compiled.hidingOrderErrors(suspects));
    for (const source of suspects) this.results.get(source)!.hidesOrderError = hiding.has(source);
    return hiding.size > 0;
  }

  hasUnreadMember(): boolean {
    const { loading, compiled, isChecked } = this.#revision;
    const isUnread = (source: string): boolean =>
      (this.results.get(source)!.hasUnreadMember ??= compiled.hasUnreadMember(source));
    return isChecked && loading.sources.some(isUnread);
  }
}

/**
 * Undefined if it is plain, before any type checker is used, that the whole target must be done. Otherwise the step
 * that gives each source the results of a fresh run, or finds that only a fresh run can tell.
 */
export function planRevision(revision: Revision): (() => Map<string, Results> | undefined) | undefined {
  const { before, now } = revision;
  const hidesOrderError = Object.values(before.sources).some(({ results }) => results.hidesOrderError);
  if (before.dependsOnOrder || hidesOrderError || before.scope !== now.scope) return undefined;
  const reviser = new Reviser(revision);
  const revise = (): boolean =>
    reviser.redoInterfaces() && reviser.redoDiagnostics() && !reviser.hidesOrderError() && !reviser.hasUnreadMember();
  return reviser.widen() ? () => (revise() ? reviser.results : undefined) : undefined;
}
