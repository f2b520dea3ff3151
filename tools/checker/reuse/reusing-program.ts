import type { Diagnostic, Hidden, Program, ProgramPlan, ResolvedReference, SourceSyntax } from "../program/compiler.ts";
import { layoutKey, versionsIn } from "./keys.ts";
import type { Results, SourceRecord, TargetRecord } from "./record.ts";
import { groupByFile } from "./revise.ts";

/** A program that answers for a source from a record where it can, and notes what the compiler says of the rest. */
export class ReusingProgram implements Program {
  readonly plan: ProgramPlan;
  readonly files: Program["files"];
  readonly typeEntries: Program["typeEntries"];
  readonly versionOf: (file: string) => string;
  /** The compiler's program. It may be replaced by an equal one whose type checkers are still unused. */
  compiled: Program;
  /** By source. Only the last program of a request has any. */
  results = new Map<string, Results>();
  dependsOnOrder = false;
  readonly #own: ReadonlySet<string>;
  readonly #before: TargetRecord["sources"];
  readonly #records: Map<string, SourceRecord>;
  #layout: string | undefined;

  /** `records` is shared by the programs of one request, and receives what each learns from syntax. */
  constructor(
    plan: ProgramPlan,
    compiled: Program,
    before: TargetRecord["sources"],
    records: Map<string, SourceRecord>,
  ) {
    this.plan = plan;
    this.compiled = compiled;
    this.files = compiled.files;
    this.typeEntries = compiled.typeEntries;
    this.versionOf = versionsIn(plan.tree, compiled);
    this.#own = new Set(plan.sources);
    this.#before = before;
    this.#records = records;
  }

  get layout(): string {
    return (this.#layout ??= layoutKey(this.plan, this, this.versionOf));
  }

  #unchanged(source: string): SourceRecord | undefined {
    return this.#before[source]?.version === this.versionOf(source) ? this.#before[source] : undefined;
  }

  #recordOf(source: string): SourceRecord {
    const version = this.versionOf(source);
    if (this.#records.get(source)?.version !== version) {
      const syntax = this.#unchanged(source)?.syntax ?? this.compiled.syntaxOf(source);
      this.#records.set(source, { version, syntax, references: {}, results: {} });
    }
    return this.#records.get(source)!;
  }

  syntaxOf(source: string): SourceSyntax {
    return this.#recordOf(source).syntax;
  }

  referencesOf(files: readonly string[]): ReadonlyMap<string, readonly ResolvedReference[]> {
    const known = (file: string): readonly ResolvedReference[] | undefined =>
      this.#own.has(file)
        ? (this.#recordOf(file).references[this.layout] ?? this.#unchanged(file)?.references[this.layout])
        : undefined;
    const resolved = this.compiled.referencesOf(files.filter((file) => !known(file)));
    const all = new Map(files.map((file) => [file, resolved.get(file) ?? known(file)!]));
    for (const [file, references] of all)
      if (this.#own.has(file)) this.#recordOf(file).references[this.layout] = references;
    return all;
  }

  /** One kind of result for some sources. `ask` gets those that lack it. */
  #obtain<Kind extends keyof Results>(
    kind: Kind,
    sources: readonly string[],
    ask: (lacking: readonly string[]) => ReadonlyMap<string, Results[Kind]>,
  ): NonNullable<Results[Kind]>[] {
    const lacking = sources.filter((source) => this.results.get(source)?.[kind] === undefined);
    for (const [source, result] of lacking.length === 0 ? [] : ask(lacking)) {
      this.results.set(source, { ...this.results.get(source), [kind]: result });
    }
    return sources.map((source) => this.results.get(source)![kind]!);
  }

  typeDiagnostics(): readonly Diagnostic[] {
    const { sources } = this.plan;
    const known = sources.map((source) => this.results.get(source)?.diagnostics);
    if (known.every((diagnostics) => diagnostics !== undefined)) return known.flat();
    const found = this.compiled.typeDiagnostics();
    this.dependsOnOrder ||= found.some(({ dependsOnOrder, span }) => dependsOnOrder ?? !this.#own.has(span!.file));
    this.#obtain("diagnostics", sources, (lacking) => groupByFile(lacking, found));
    return found;
  }

  declarationDiagnostics(sources: readonly string[]): readonly Diagnostic[] {
    const ask = (lacking: readonly string[]): Map<string, Diagnostic[]> =>
      groupByFile(lacking, this.compiled.declarationDiagnostics(lacking));
    return this.#obtain("declarationDiagnostics", sources, ask).flat();
  }

  hiddenIn(files: readonly string[]): readonly Hidden[] {
    if (!files.every((file) => this.#own.has(file))) return this.compiled.hiddenIn(files);
    const ask = (lacking: readonly string[]): Map<string, Hidden> =>
      new Map(this.compiled.hiddenIn(lacking).map((hidden, index) => [lacking[index]!, hidden]));
    return this.#obtain("hidden", files, ask);
  }

  // Nothing of these is kept.
  readonly libraryOf: Program["libraryOf"] = (file) => this.compiled.libraryOf(file);
  readonly resolve: Program["resolve"] = (queries) => this.compiled.resolve(queries);
  readonly libraryPath: Program["libraryPath"] = (name) => this.compiled.libraryPath(name);
  readonly textOf: Program["textOf"] = (file) => this.compiled.textOf(file);
  readonly usesIn: Program["usesIn"] = (file) => this.compiled.usesIn(file);
  readonly wordsIn: Program["wordsIn"] = (file) => this.compiled.wordsIn(file);
  readonly declaredIn: Program["declaredIn"] = (file) => this.compiled.declaredIn(file);
  readonly declarations: Program["declarations"] = (sources) => this.compiled.declarations(sources);
  readonly declarersOf: Program["declarersOf"] = (names) => this.compiled.declarersOf(names);
  readonly absentExport: Program["absentExport"] = (file, names) => this.compiled.absentExport(file, names);
  readonly syntaxDiagnostics: Program["syntaxDiagnostics"] = (files) => this.compiled.syntaxDiagnostics(files);
  readonly optionDiagnostics: Program["optionDiagnostics"] = () => this.compiled.optionDiagnostics();
  readonly typeDiagnosticsOf: Program["typeDiagnosticsOf"] = (sources) => this.compiled.typeDiagnosticsOf(sources);
  readonly dependencyDiagnostics: Program["dependencyDiagnostics"] = (files) =>
    this.compiled.dependencyDiagnostics(files);
  readonly hasUnreadMember: Program["hasUnreadMember"] = (source) => this.compiled.hasUnreadMember(source);
  readonly pluginTools: Program["pluginTools"] = () => this.compiled.pluginTools();
}
