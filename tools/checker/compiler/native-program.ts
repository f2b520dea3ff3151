import * as ast from "typescript/ast";
import * as sync from "typescript/sync";
import type { Ambient } from "../inputs/cache.ts";
import type { BoundedMap } from "../request/bounded-map.ts";
import { isDeclaration, isJson } from "../inputs/paths.ts";
import type {
  Diagnostic,
  FileInterface,
  Program,
  ProgramPlan,
  Query,
  Resolution,
  ResolvedReference,
  Summary,
} from "../program/compiler.ts";
import { isUsersFault, programOptions } from "./config.ts";
import { interfacesOf, type Written } from "./declarations.ts";
import { toDiagnostic } from "./diagnostics.ts";
import type { Libraries } from "./libraries.ts";
import { resolveFiles, resolvePath } from "./resolver.ts";
import type { Snapshots } from "./snapshots.ts";
import { ambientOf, isModule } from "./syntax/ambient.ts";
import { wideningCandidates } from "./syntax/losses.ts";
import { globalNames } from "./syntax/names.ts";
import { jsxRuntimeSite, type ReferenceSite, referenceSites } from "./syntax/references.ts";

const { SymbolFlags, TypeFlags } = sync;
const ANY_MEANING = SymbolFlags.Value | SymbolFlags.Type | SymbolFlags.Namespace | SymbolFlags.Alias;

export interface Connection {
  readonly api: sync.API;
  readonly libraries: Libraries;
  readonly snapshots: Snapshots;
  /** Of npm files, which are the same for many targets. */
  readonly summaries: BoundedMap<Summary>;
}

function declaringFiles(symbol: sync.Symbol | undefined): string[] {
  return [...new Set(symbol?.declarations.map((declaration) => declaration.path as string))];
}

export class NativeProgram implements Program {
  readonly files: ReadonlySet<string>;
  readonly #connection: Connection;
  readonly #plan: ProgramPlan;
  readonly #options: sync.CompilerOptions;
  readonly #snapshot: sync.Snapshot;
  readonly #program: sync.Program;
  readonly #checker: sync.Checker;
  readonly #sourceFiles = new Map<string, ast.SourceFile>();
  readonly #references = new Map<string, ResolvedReference[]>();
  readonly #declarers = new Map<string, string[]>();
  readonly #written = new Map<string, Written>();

  constructor(connection: Connection, plan: ProgramPlan) {
    this.#connection = connection;
    this.#plan = plan;
    this.#options = programOptions(plan);
    [this.#snapshot, this.#program] = this.#create(new Map(), this.#options);
    this.#checker = this.#program.getProject().checker;
    this.files = new Set(this.#program.getSourceFileNames());
    connection.snapshots.noteLoaded(plan.tree, this.files);
  }

  #create(
    rewritten: ReadonlyMap<string, string>,
    compilerOptions: sync.CompilerOptions,
  ): [sync.Snapshot, sync.Program] {
    const { tree, sources, otherRoots } = this.#plan;
    const rootFiles = [...otherRoots, ...sources];
    const snapshot = this.#connection.snapshots.create(tree.withFiles(rewritten), [{ rootFiles, compilerOptions }]);
    return [snapshot, snapshot.operation.createdPrograms![0]!];
  }

  #parsed(files: readonly string[]): ast.SourceFile[] {
    const missing = files.filter((file) => !this.#sourceFiles.has(file));
    const fetched = this.#connection.api.batch(...missing.map((file) => this.#program.getSourceFile.gen(file)));
    fetched.forEach((sourceFile, index) => sourceFile && this.#sourceFiles.set(missing[index]!, sourceFile));
    return files.flatMap((file) => this.#sourceFiles.get(file) ?? []);
  }

  libraryOf(file: string): string | undefined {
    return this.#connection.libraries.nameOf(file)?.replace(/^lib\.|\.d\.ts$/g, "");
  }

  referencesOf(files: readonly string[]): ReadonlyMap<string, readonly ResolvedReference[]> {
    const fresh = this.#parsed(files.filter((file) => !this.#references.has(file)));
    const sites = fresh.flatMap((file) =>
      [...referenceSites(file), ...jsxRuntimeSite(file, this.#options)].map((site) => ({
        ...site,
        importer: file.fileName,
      })),
    );
    for (const { fileName } of fresh) this.#references.set(fileName, []);

    const written = sites.filter((site) => site.literal);
    const implied = sites.filter((site) => !site.literal);
    const resolutions = [...this.#resolveLiterals(written), ...this.resolve(implied)];
    [...written, ...implied].forEach(({ importer, reference }, index) => {
      this.#references.get(importer)!.push({ ...reference, ...resolutions[index]! });
    });
    return new Map(files.map((file) => [file, this.#references.get(file) ?? []]));
  }

  #resolveLiterals(sites: readonly (ReferenceSite & { importer: string })[]): Resolution[] {
    if (sites.length === 0) return [];
    const symbols = this.#checker.getSymbolAtLocation(sites.map((site) => site.literal!));
    const modules = this.#connection.api.batch(
      ...sites.map(({ literal, importer }) =>
        this.#program.getResolvedModuleFromModuleSpecifier.gen(literal!, importer),
      ),
    );
    return sites.map(({ importer, reference }, index) => {
      const file = modules[index]?.resolvedFileName;
      const declarations = symbols[index]?.declarations ?? [];
      const isAmbient = declarations.every(({ kind }) => kind !== ast.SyntaxKind.SourceFile);

      // An augmentation's name stands for the augmentation itself, even where there is nothing to augment.
      const declaredIn = isAmbient ? declaringFiles(symbols[index]) : [];
      const isAugmentation = reference.kind === "augmentation";
      return {
        file: file ? this.#plan.tree.realPath(file) : undefined,
        declaredIn: isAugmentation ? (file ? [] : declaredIn.filter((path) => path !== importer)) : declaredIn,
      };
    });
  }

  resolve(queries: readonly Query[]): readonly Resolution[] {
    const { tree } = this.#plan;
    const isPath = ({ reference }: Query): boolean => reference.kind === "path";
    const isModuleQuery = (query: Query): boolean => !isPath(query) && query.reference.kind !== "types";
    const searched = queries.filter((query) => !isPath(query));
    const files = resolveFiles(this.#connection.api, this.#snapshot, tree, this.#options, searched).values();
    const declarers = this.declarersOf(
      queries.filter(isModuleQuery).map(({ reference }) => `"${reference.text}"`),
    ).values();
    return queries.map((query) => ({
      file: isPath(query) ? resolvePath(tree, query.importer, query.reference.text) : files.next().value,
      declaredIn: isModuleQuery(query) ? declarers.next().value! : [],
    }));
  }

  summarize(files: readonly string[]): Summary[] {
    const { tree } = this.#plan;
    const { summaries } = this.#connection;
    const keyOf = (file: string): string | undefined => {
      const folder = tree.folderOf(file);
      return folder && `${tree.folders.get(folder)!.version()} ${file}`;
    };
    const summarize = (file: string): { value: Summary; weight: number } => {
      const parsed = this.#parsed([file])[0]!;
      const names = globalNames(parsed, isModule(parsed));
      const specifiers = referenceSites(parsed).flatMap(({ literal }) => literal?.text ?? []);
      const value = { names, specifiers, ambient: ambientOf(parsed, isModule(parsed)) };
      return { value, weight: 1 + names.all.length + specifiers.length };
    };
    const keys = files.map(keyOf);
    this.#parsed(files.filter((_, index) => !summaries.has(keys[index] ?? "")));
    return files.map((file, index) =>
      keys[index] ? summaries.obtain(keys[index], () => summarize(file)) : summarize(file).value,
    );
  }

  ambientOf(files: readonly string[]): (Ambient | undefined)[] {
    return this.#parsed(files).map((file) => ambientOf(file, isModule(file)));
  }

  declarersOf(names: readonly string[]): readonly (readonly string[])[] {
    const missing = [...new Set(names)].filter((name) => !this.#declarers.has(name));
    const symbols = this.#connection.api.batch(
      ...missing.map((name) => this.#checker.resolveName.gen(name, ANY_MEANING)),
    );
    symbols.forEach((symbol, index) => this.#declarers.set(missing[index]!, declaringFiles(symbol)));
    return names.map((name) => this.#declarers.get(name)!);
  }

  syntaxDiagnostics(files: readonly string[]): readonly Diagnostic[] {
    return files.length === 0 ? [] : this.#program.getSyntacticDiagnostics(files).map(toDiagnostic);
  }

  optionDiagnostics(): readonly Diagnostic[] {
    const diagnostics = this.#program
      .getProgramDiagnostics()
      .filter((diagnostic) => isUsersFault(diagnostic, this.#plan.config));
    return this.#locatedInConfig(diagnostics).map(toDiagnostic);
  }

  /** A program made from options alone cannot say where in the tsconfig one is wrong. */
  #locatedInConfig(diagnostics: readonly sync.Diagnostic[]): readonly sync.Diagnostic[] {
    const { configFilePath } = this.#options;
    if (configFilePath === undefined || diagnostics.every(({ fileName }) => fileName)) return diagnostics;
    const snapshot = this.#snapshot.update({ openProjects: [configFilePath] });
    const located = snapshot.getConfiguredProject(configFilePath)?.program.getProgramDiagnostics() ?? [];
    snapshot.dispose();
    return diagnostics.map((diagnostic) => {
      const isSame = ({ code, text }: sync.Diagnostic): boolean => code === diagnostic.code && text === diagnostic.text;
      return diagnostic.fileName ? diagnostic : (located.find(isSame) ?? diagnostic);
    });
  }

  typeDiagnostics(): readonly Diagnostic[] {
    const { config, sources } = this.#plan;
    if (sources.length === 0) return [];
    const [semantic, global] = [this.#program.getSemanticDiagnostics(sources), this.#program.getGlobalDiagnostics()];
    const diagnostics = [
      ...semantic,
      ...global.filter((diagnostic) => !diagnostic.fileName && isUsersFault(diagnostic, config)),
    ];

    // Only here may skipLibCheck be off: asking for global diagnostics would check every dependency.
    const declarationFiles = config.skipsDeclarationFiles ? [] : sources.filter(isDeclaration);
    if (declarationFiles.length > 0) {
      const [, program] = this.#create(new Map(), { ...this.#options, skipLibCheck: false });
      diagnostics.push(...program.getSemanticDiagnostics(declarationFiles));
    }
    return diagnostics.map(toDiagnostic);
  }

  declarationDiagnostics(): readonly Diagnostic[] {
    const sources = this.#plan.sources.filter((source) => !isDeclaration(source));
    return [...this.#emitOnce(sources).values()].flatMap((written) => written.diagnostics).map(toDiagnostic);
  }

  #emitOnce(files: readonly string[]): Map<string, Written> {
    const missing = files.filter((file) => !this.#written.has(file));
    for (const [file, written] of emit(this.#program, missing)) this.#written.set(file, written);
    return new Map(files.map((file) => [file, this.#written.get(file)!]));
  }

  interfaces(mustCarry: (file: string, declarations: string) => string | undefined): Map<string, FileInterface> {
    const sources = this.#parsed(this.#plan.sources);
    const widened = this.#filesWithWidenedConstants(sources);
    return interfacesOf(this.#connection.api, sources, this.#options, {
      write: (files, rewritten) => {
        const written = this.#emitOnce(files.map(({ fileName }) => fileName).filter((file) => !rewritten.has(file)));
        if (rewritten.size === 0) return written;
        const [, program] = this.#create(rewritten, { ...this.#options, isolatedDeclarations: false });
        return new Map([...written, ...emit(program, [...rewritten.keys()])]);
      },
      objection: ({ fileName }, declarations) =>
        widened.has(fileName) ? "a constant's union of literals would be widened" : mustCarry(fileName, declarations),
    });
  }

  #filesWithWidenedConstants(sources: readonly ast.SourceFile[]): Set<string> {
    const names = sources.filter(({ fileName }) => !isDeclaration(fileName)).flatMap(wideningCandidates);
    const types = names.length === 0 ? [] : this.#checker.getTypeAtLocation(names);
    const isFresh = (type: sync.Type): boolean =>
      Boolean(type.flags & TypeFlags.Freshable) &&
      !(type.flags & TypeFlags.BooleanLiteral) &&
      (type as sync.LiteralType).getFreshType()?.id === type.id;
    const isWidened = (type: sync.Type): boolean =>
      Boolean(type.flags & TypeFlags.Union) && (type as sync.UnionType).getTypes().some(isFresh);
    return new Set(names.filter((_, index) => isWidened(types[index]!)).map((name) => name.getSourceFile().fileName));
  }

  pluginTools(): ReturnType<Program["pluginTools"]> {
    const files = this.#parsed(this.#plan.sources.filter((source) => !isJson(source)));
    return {
      context: { files, checker: this.#checker, program: this.#program, ts: { ...sync, ...ast } },
      modules: { "typescript/ast": ast, "typescript/ast/is": ast, "typescript/sync": sync },
    };
  }
}

function emit(program: sync.Program, files: readonly string[]): Map<string, Written> {
  if (files.length === 0) return new Map();
  const { outputFiles, diagnostics } = program.getDeclarationEmit(files);
  const texts = new Map(
    Array.from(outputFiles.values(), ({ sourceFileName, text }) => [sourceFileName as string, text]),
  );
  return new Map(
    files.map((file) => [
      file,
      { text: texts.get(file), diagnostics: diagnostics.filter(({ fileName }) => fileName === file) },
    ]),
  );
}
