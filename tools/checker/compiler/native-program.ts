import * as ast from "typescript/ast";
import * as sync from "typescript/sync";
import { memoized, once } from "../basics/collections.ts";
import { isRelative } from "../basics/names.ts";
import { isDeclaration, isJson } from "../basics/paths.ts";
import type { Uses } from "../formats/uses.ts";
import type {
  Declared,
  Diagnostic,
  FileInterface,
  Hidden,
  Program,
  ProgramPlan,
  Query,
  Resolution,
  ResolvedReference,
  SourceSyntax,
} from "../program/compiler.ts";
import { typesQuery } from "../program/roots.ts";
import { bindingsAt, jsxRuntimeSite, librariesOf, type ReferenceSite, referenceSites } from "../syntax/references.ts";
import { programOptions } from "./config.ts";
import { emitDeclarations } from "./declarations.ts";
import { Declarers, declaringFiles } from "./declarers.ts";
import { toDiagnostic } from "./diagnostics.ts";
import { hiddenIn } from "./hidden.ts";
import { OlderRules } from "./older-rules/older-rules.ts";
import { interfaceOf } from "./outline.ts";
import { optionDiagnostics, typeDiagnostics, typeDiagnosticsOf } from "./program-diagnostics.ts";
import { resolveFiles, resolvePath } from "./resolver.ts";
import { type Connection, OpenProgram } from "./session/open-program.ts";
import { declaredIn, usesIn, wordsIn } from "./summaries.ts";
import { hasUnreadMember } from "./unread-members.ts";

export class NativeProgram implements Program {
  readonly files: ReadonlySet<string>;
  readonly typeEntries: Program["typeEntries"];
  readonly #open: OpenProgram;
  readonly #olderRules: OlderRules;
  readonly #checker: sync.Checker;
  readonly #references = new Map<string, ResolvedReference[]>();
  readonly #hidden = new Map<string, Hidden>();
  readonly #declarers: Declarers;

  constructor(connection: Connection, plan: ProgramPlan) {
    // A program made from options would look for `types` from the workspace root, not from the tsconfig.
    const options = programOptions(plan);
    const queries = plan.types.map((name) => typesQuery(plan.config.folder, name));
    const entries = resolveFiles(connection.api, undefined, plan.tree, options, queries);
    this.typeEntries = new Map(plan.types.map((name, index) => [name, entries[index]]));

    // An entry that a build would write is a source here, and `types` takes none.
    const found = Array.from(this.typeEntries, ([name, file]) => file ?? name);
    const sources = entries.filter((file): file is string => file !== undefined && !isDeclaration(file));
    const types = found.filter((file) => !sources.includes(file));
    const roots = [...plan.roots, ...sources];
    this.#olderRules = new OlderRules(new OpenProgram(connection, { ...plan, roots }, { ...options, types }));
    this.#open = this.#olderRules.open;
    this.#checker = this.#open.program.getProject().checker;
    this.#declarers = new Declarers(this.#open);
    this.files = this.#open.files;
    connection.snapshots.noteLoaded(plan.tree, this.files);
  }

  libraryOf(file: string): string | undefined {
    return this.#open.connection.libraries.nameOf(file)?.slice("lib.".length, -".d.ts".length);
  }

  libraryPath(name: string): string {
    return `${this.#open.connection.libraries.path}/lib.${name}.d.ts`;
  }

  referencesOf(files: readonly string[]): ReadonlyMap<string, readonly ResolvedReference[]> {
    const fresh = this.#open.parsed(files.filter((file) => !this.#references.has(file)));
    const sites = fresh.flatMap((file) =>
      [...referenceSites(file), ...jsxRuntimeSite(file, this.#open.options)].map((site) => ({
        ...site,
        importer: file.fileName,
      })),
    );
    for (const { fileName } of fresh) this.#references.set(fileName, []);

    const written = sites.filter((site) => site.literal);
    const implied = sites.filter((site) => !site.literal);
    const resolutions = [...this.#resolveLiterals(written), ...this.resolve(implied)];
    [...written, ...implied].forEach(({ importer, reference, literal }, index) => {
      const bindings = literal && bindingsAt(literal);
      this.#references.get(importer)!.push({ ...reference, ...resolutions[index]!, ...(bindings && { bindings }) });
    });
    return new Map(files.map((file) => [file, this.#references.get(file) ?? []]));
  }

  #resolveLiterals(sites: readonly (ReferenceSite & { importer: string })[]): Resolution[] {
    if (sites.length === 0) return [];
    const modules = this.#open.connection.api.batch(
      ...sites.map(({ literal, importer }) =>
        this.#open.program.getResolvedModuleFromModuleSpecifier.gen(literal!, importer),
      ),
    );
    const byName = this.declarersOf(
      sites.map(({ reference }) => (isRelative(reference.text) ? '""' : `"${reference.text}"`)),
    );

    // What has no types yet may match a pattern, such as `declare module "*.svg"`.
    const untyped = sites.filter(
      (_, index) => byName[index]!.length === 0 && !this.files.has(modules[index]?.resolvedFileName ?? ""),
    );
    const symbols = untyped.length === 0 ? [] : this.#checker.getSymbolAtLocation(untyped.map((site) => site.literal!));
    const byPattern = new Map(untyped.map((site, index) => [site, symbols[index]]));

    return sites.map((site, index) => {
      const { importer, reference } = site;
      const file = modules[index]?.resolvedFileName;
      const symbol = byPattern.get(site);
      const isAmbient = symbol?.declarations.every(({ kind }) => kind !== ast.SyntaxKind.SourceFile);
      const declaredIn = isAmbient ? declaringFiles(symbol) : byName[index]!;

      // An augmentation's name stands for the augmentation itself, even where there is nothing to augment.
      const isAugmentation = reference.kind === "augmentation";
      return {
        file: file ? this.#behindTwin(this.#open.plan.tree.realPath(file)) : undefined,
        declaredIn: isAugmentation ? (file ? [] : declaredIn.filter((path) => path !== importer)) : declaredIn,
      };
    });
  }

  #behindTwin(file: string | undefined): string | undefined {
    return this.#open.plan.twins.get(file ?? "")?.source ?? file;
  }

  resolve(queries: readonly Query[]): readonly Resolution[] {
    const { tree } = this.#open.plan;
    const isPath = ({ reference }: Query): boolean => reference.kind === "path";
    const isModuleQuery = (query: Query): boolean => !isPath(query) && query.reference.kind !== "types";
    const searched = queries.filter((query) => !isPath(query));
    const files = resolveFiles(
      this.#open.connection.api,
      this.#open.snapshot,
      tree,
      this.#open.options,
      searched,
    ).values();
    const declarers = this.declarersOf(
      queries.filter(isModuleQuery).map(({ reference }) => `"${reference.text}"`),
    ).values();
    return queries.map((query) => ({
      file: isPath(query)
        ? resolvePath(tree, query.importer, query.reference.text)
        : this.#behindTwin(files.next().value),
      declaredIn: isModuleQuery(query) ? declarers.next().value! : [],
    }));
  }

  textOf(file: string): string {
    return this.#open.plan.tree.files.get(file)!;
  }

  readonly #malformed: () => ReadonlySet<string | undefined> = once(
    () => new Set(this.syntaxDiagnostics(this.#open.plan.sources).map(({ span }) => span?.file)),
  );

  readonly syntaxOf: (source: string) => SourceSyntax = memoized((source) => {
    const file = this.#open.parsed([source])[0]!;
    return {
      shown: interfaceOf(file, this.#open.plan.config, this.#malformed().has(source)),
      libraries: librariesOf(file),
    };
  });

  usesIn(file: string): Uses {
    return usesIn(this.#open, file);
  }

  wordsIn(file: string): readonly string[] {
    return wordsIn(this.#open, file);
  }

  declaredIn(file: string): Declared {
    return declaredIn(this.#open, file);
  }

  declarersOf(names: readonly string[]): readonly (readonly string[])[] {
    return this.#declarers.of(names);
  }

  absentExport(file: string, names: readonly string[]): string | undefined {
    let holder = this.files.has(file) ? this.#checker.getSymbolOfSourceFile(file) : undefined;
    for (const name of names) {
      const member = holder && this.#checker.getMemberInModuleExports(holder, name);

      // The compiler may take the whole module for its default.
      if (!member && name === "default") continue;
      if (!member) return name;
      if (name === names.at(-1)) break;
      holder = member.flags & sync.SymbolFlags.Alias ? this.#checker.getAliasedSymbol(member) : member;
      if (!(holder.flags & sync.SymbolFlags.Module)) break;
    }
    return undefined;
  }

  syntaxDiagnostics(files: readonly string[]): readonly Diagnostic[] {
    const found = files.length === 0 ? [] : this.#open.program.getSyntacticDiagnostics(files);
    return this.#olderRules.syntaxDiagnostics(found.map(toDiagnostic));
  }

  optionDiagnostics(): readonly Diagnostic[] {
    return optionDiagnostics(this.#open).map(toDiagnostic);
  }

  typeDiagnostics(): readonly Diagnostic[] {
    return this.#olderRules.typeDiagnostics(typeDiagnostics(this.#open).map(toDiagnostic));
  }

  typeDiagnosticsOf(sources: readonly string[]): readonly Diagnostic[] | undefined {
    const found = typeDiagnosticsOf(this.#open, sources)?.map(toDiagnostic);
    const asked = new Set(sources);
    return found && this.#olderRules.typeDiagnostics(found).filter(({ span }) => !span || asked.has(span.file));
  }

  dependencyDiagnostics(files: readonly string[]): readonly Diagnostic[] {
    const checked = files.map(
      (file) => [file, this.#open.plan.tree.read(file)!.replace("@ts-nocheck", " ts-nocheck")] as const,
    );
    const program = this.#open.variant({ skipLibCheck: false }, new Map(checked));
    return program.getSemanticDiagnostics(files).map(toDiagnostic);
  }

  declarationDiagnostics(sources: readonly string[]): readonly Diagnostic[] {
    const code = sources.filter((source) => !isDeclaration(source));
    const { connection, program } = this.#open;
    const found = connection.api.batch(...code.map((source) => program.getDeclarationDiagnostics.gen([source])));

    // Under `isolatedDeclarations` the compiler also finds fault with the files that a type is inferred from.
    return found.flatMap((all, index) => all.filter(({ fileName }) => fileName === code[index])).map(toDiagnostic);
  }

  hiddenIn(files: readonly string[]): readonly Hidden[] {
    const { tree, sources } = this.#open.plan;
    const own = new Set(sources);
    const fresh = files.filter((file) => !this.#hidden.has(file));
    const texts = new Map(
      fresh.map((file) => [file, own.has(file) ? this.syntaxOf(file).shown.text : tree.read(file)!]),
    );
    for (const [file, hidden] of hiddenIn(this.#open, texts)) this.#hidden.set(file, hidden);
    return files.map((file) => this.#hidden.get(file)!);
  }

  hasUnreadMember(source: string): boolean {
    return hasUnreadMember(this.#open, [source]);
  }

  declarations(sources: readonly string[]): Map<string, FileInterface> {
    return emitDeclarations(this.#open, sources);
  }

  pluginTools(): ReturnType<Program["pluginTools"]> {
    const files = this.#open.parsed(this.#open.plan.sources.filter((source) => !isJson(source)));
    return {
      context: { files, checker: this.#checker, program: this.#open.program, ts: { ...sync, ...ast } },
      modules: { "typescript/ast": ast, "typescript/ast/is": ast, "typescript/sync": sync },
    };
  }
}
