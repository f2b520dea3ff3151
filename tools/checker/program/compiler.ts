// What the checker needs of a TypeScript compiler. ../compiler implements it on TypeScript 7.
import type { Ambient, Feature, Mention, Reference, ResolutionOptions, SourceMentions } from "../formats/cache.ts";
import type { FileTree } from "../inputs/file-tree.ts";
import type { Source } from "../inputs/source.ts";
import type { FileSurvey, ProjectSurvey } from "./survey.ts";

/** Offsets count UTF-16 code units. */
export interface Span {
  readonly file: string;
  readonly start: number;
  readonly end: number;
}

export interface Diagnostic {
  readonly code: number;
  readonly isError: boolean;
  /** Whether checking the files in another order could move it, or change types. */
  readonly dependsOnOrder?: boolean;
  readonly message: string;
  readonly span: Span | undefined;
  readonly related: readonly { readonly message: string; readonly span: Span | undefined }[];
}

/** What is wrong with a tsconfig, in this project's words. */
export interface ConfigProblem {
  readonly code: string;
  readonly isError: boolean;
  readonly message: string;
  readonly span: Span | undefined;
  readonly advice: string;
}

/** An option of an older TypeScript, and how it is read. One that the tsconfig leaves out has no value. */
export interface Translation {
  readonly option: string;
  readonly value?: unknown;
  readonly file?: string | undefined;
  readonly meaning: string;
}

/** What a tsconfig is read for. */
export interface ConfigUse {
  /** The target's sources, which choose among the projects of a solution file. */
  readonly sources?: readonly string[];
  /** The major version of TypeScript whose defaults apply. */
  readonly version?: number | undefined;
  /** Whether dependents get the declarations that a compiler writes, as under rules_ts. */
  readonly isCompiled?: boolean;
}

export interface Config {
  /** Only the compiler looks inside. */
  readonly options: object;
  readonly resolution: ResolutionOptions;
  readonly diagnostics: readonly Diagnostic[];
  readonly problems: readonly ConfigProblem[];
  readonly translations: readonly Translation[];
  /** The tsconfig's `files`. */
  readonly listedFiles: readonly string[];
  /** The tsconfig's `include`, from the root. */
  readonly includes: readonly string[];
  /** The tsconfig that applies: for a solution file, one that it refers to. */
  readonly file: string | undefined;
  readonly folder: string;
  readonly types: readonly string[] | undefined;
  readonly lib: readonly string[] | undefined;
  /** `lib`, or what `target` implies. */
  readonly libraries: readonly string[];
  readonly rootDir: string | undefined;
  readonly outDirs: readonly string[];
  readonly allowsJavaScript: boolean;
  readonly checksJavaScript: boolean;
  readonly asksForDeclarations: boolean;
  readonly emits: boolean;
  readonly importsHelpers: boolean;
  readonly skipsDeclarationFiles: boolean;
  readonly skipsChecking: boolean;
  readonly reportsImplicitAny: boolean;
  readonly stripsInternal: boolean;
}

export interface ProgramPlan {
  readonly tree: FileTree;
  readonly config: Config;
  /** The target's own files, which alone are checked. */
  readonly sources: readonly string[];
  /** The sources and the preludes, in the order to load them in. */
  readonly roots: readonly string[];
  readonly types: readonly string[];
  readonly features: ReadonlySet<Feature>;
  readonly requiresAnnotations: boolean;
  /** Whether a second compiler is to check the types, from the start, while this one writes the declarations. */
  readonly isCheckedAside: boolean;
  /** Whether a file is no source, and known to add nothing to the global scope. */
  readonly isPlainModule: (file: string) => boolean;
}

export interface Resolution {
  readonly file: string | undefined;
  /** The files whose `declare module` blocks stand for it. They win over `file`. */
  readonly declaredIn: readonly string[];
}

export type ResolvedReference = Reference & Resolution;

export interface Query {
  readonly importer: string;
  readonly reference: Mention;
}

export interface GlobalNames {
  readonly all: readonly string[];
  /** The globals whose members the file looks up, so that any augmentation may matter. */
  readonly inspected: readonly string[];
}

export interface Edit {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

/** What a file shows to those who import it. */
export interface FileInterface {
  readonly form: "declarations" | "source" | "verbatim";
  /** For "source": why declarations would not do. */
  readonly reason?: string;
  readonly text: string;
  /** To apply to `text`. Offsets in `references` are from before them. */
  readonly edits: readonly Edit[];
  /** Comments that must open the file. */
  readonly pragmas: readonly string[];
  readonly references: readonly Reference[];
  /** Whether the compiler inferred `any` or `unknown` for a declaration. */
  readonly infersAny: boolean;
  /** Whether the compiler says that such an `any` is the type of a faulty expression. */
  readonly infersError?: boolean;
  readonly ambient: Ambient | undefined;
  readonly isModule: boolean;
  readonly hasDefaultExport: boolean;
}

/** What the syntax of a source says, beside its references. */
export interface SourceSyntax {
  readonly ambient: Ambient | undefined;
  /** What its statements declare at the top level. */
  readonly names: readonly string[];
  /** The standard libraries that its directives name. */
  readonly libraries: readonly string[];
  /** Whether a comment may suppress an error in something that its types depend on. */
  readonly suppressesErrors: boolean;
}

export interface OutlinedFile extends SourceMentions {
  readonly shown: FileInterface;
  readonly suppressesErrors: boolean;
}

/** A name that does not resolve. */
export interface Failure {
  readonly span: Span;
  /** A module's name is in quotes. */
  readonly name: string;
  /** Whether it is looked for in a type, a module or a namespace, and not in a scope. */
  readonly isMember: boolean;
}

/** The files to which a failure may spread. */
export interface SpreadMap {
  readonly firstParty: readonly string[];
  importersOf(file: string): readonly string[];
  /** The sources' references, so that the sources need not be parsed to find their imports. */
  readonly references: ReadonlyMap<string, readonly ResolvedReference[]>;
}

export interface Spread {
  /** For each failure that the sources meet, the first import or global by which they do. */
  readonly reached: ReadonlyMap<Failure, Span>;
  /** The sources with a declaration that is built on a failure. */
  readonly affected: ReadonlySet<string>;
}

export interface Summary {
  readonly names: GlobalNames;
  readonly specifiers: readonly string[];
  readonly ambient: Ambient | undefined;
}

export interface Program {
  /** Every file that was loaded, libraries included. */
  readonly files: ReadonlySet<string>;
  /** The plan's `types`, with the files that they lead to. */
  readonly typeEntries: ReadonlyMap<string, string | undefined>;
  /** The standard library that a file is, such as "dom". */
  libraryOf(file: string): string | undefined;
  referencesOf(files: readonly string[]): ReadonlyMap<string, readonly ResolvedReference[]>;
  resolve(queries: readonly Query[]): readonly Resolution[];
  /** The syntax alone; nothing is resolved. */
  summarize(files: readonly string[]): Summary[];
  syntaxOf(source: string): SourceSyntax;
  /** For each global, or ambient module in quotes, the files that declare it. */
  declarersOf(names: readonly string[]): readonly (readonly string[])[];
  syntaxDiagnostics(files: readonly string[]): readonly Diagnostic[];
  optionDiagnostics(): readonly Diagnostic[];
  typeDiagnostics(): Promise<readonly Diagnostic[]>;
  /** The type errors of some sources. Undefined if there may be one without a file, which only a whole check finds. */
  typeDiagnosticsOf(sources: readonly string[]): readonly Diagnostic[] | undefined;
  /** The type errors of files from caches, which are otherwise never checked. */
  dependencyDiagnostics(files: readonly string[]): readonly Diagnostic[];
  declarationDiagnostics(sources: readonly string[]): readonly Diagnostic[];
  /** The names that fail in some files, whatever options and comments say, but only in code that a type outside the file can depend on. */
  failuresIn(files: readonly string[]): readonly Failure[];
  /** The sources, among some, that hide an error whose place depends on the order of checking. */
  hidingOrderErrors(sources: readonly string[]): readonly string[];
  /** Whether a source has a private member that it never reads, so that other files decide whether that is an error. */
  hasUnreadMember(source: string): boolean;
  /** The files that may depend on some exports of a source, by name or by using it whole. */
  usersOf(source: string, names: readonly string[], map: SpreadMap): ReadonlySet<string>;
  spread(failures: readonly Failure[], map: SpreadMap): Spread;
  interfaces(sources: readonly string[]): Map<string, FileInterface>;
  /** A source in place of its declarations. */
  carry(source: string, reason: string): FileInterface;
  /** What plugins get, and the modules that they may import. */
  pluginTools(): { readonly context: object; readonly modules: Readonly<Record<string, object>> };
}

export interface Compiler {
  readConfig(tree: FileTree, tsconfig: string | undefined, args: readonly string[], use?: ConfigUse): Config;
  load(plan: ProgramPlan): Program;
  /** For each group, the files that its queries lead to under its options. */
  resolve(
    tree: FileTree,
    groups: readonly (readonly [ResolutionOptions, readonly Query[]])[],
  ): (string | undefined)[][];
  /** Interfaces from the syntax alone. */
  outline(tree: FileTree, config: Config, sources: readonly Source[]): Map<string, OutlinedFile>;
  surveyFiles(tree: FileTree, config: Config, paths: readonly string[]): Map<string, FileSurvey>;
  surveyProject(tree: FileTree, tsconfig: string): ProjectSurvey;
  toCommonJs(source: Source): string;
  /** The name and text of a standard library file. */
  libraryFile(path: string): { name: string; text: string } | undefined;
  /** Ends the programs of one request. If it throws, their results are not to be trusted. */
  release(): void;
  close(): void;
}
