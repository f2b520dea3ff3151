// What the checker needs of a TypeScript compiler. ../compiler implements it on TypeScript 7.
import type {
  Ambient,
  FailingName,
  Feature,
  Meaning,
  Mention,
  Reference,
  ResolutionOptions,
  SourceMentions,
} from "../formats/cache.ts";
import type { Uses } from "../formats/uses.ts";
import type { FileTree } from "../inputs/file-tree.ts";
import type { Source } from "../inputs/source.ts";
import type { FileSurvey, Member, ProjectSurvey } from "./survey.ts";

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
  /** Whether declarations have the `@internal` names in spite of `stripInternal`. */
  readonly keepsInternals?: boolean;
  /** Whether interfaces keep their doc comments, which plugins may read. */
  readonly keepsDocs?: boolean;
}

/** What it takes to say whether one tsconfig finds all that another does. */
export interface Checks {
  /** The options that are on, of those that make types stricter. */
  readonly strict: readonly string[];
  /** Likewise, of those that only add errors. */
  readonly further: readonly string[];
  /** All others that may change a finding, as one text. */
  readonly otherOptions: string;
}

export interface Config {
  /** Only the compiler looks inside. */
  readonly options: object;
  readonly resolution: ResolutionOptions;
  readonly meaning: Meaning;
  readonly keepsDocs: boolean;
  readonly diagnostics: readonly Diagnostic[];
  readonly problems: readonly ConfigProblem[];
  readonly translations: readonly Translation[];
  /** The tsconfig's `files`. */
  readonly listedFiles: readonly string[];
  /** The tsconfig's `include`, from the root. */
  readonly includes: readonly string[];
  readonly checks: Checks;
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
  /** By its place, what a twin stands for. A reference that leads there counts as one to the source. */
  readonly twins: ReadonlyMap<string, { readonly source: string }>;
  readonly features: ReadonlySet<Feature>;
  readonly requiresAnnotations: boolean;
  /** Whether a file is no source, and known to add nothing to the global scope. */
  readonly isPlainModule: (file: string) => boolean;
}

export interface Resolution {
  readonly file: string | undefined;
  /** The files whose `declare module` blocks stand for it. They win over `file`. */
  readonly declaredIn: readonly string[];
}

/** A name that a statement takes from a module. It has no `name` for the whole module, and no `local` if it is only passed on. */
export interface Binding {
  readonly local?: string | undefined;
  readonly name?: string;
}

export interface ResolvedReference extends Reference, Resolution {
  /** Absent where no statement says what is taken. */
  readonly bindings?: readonly Binding[] | undefined;
}

export interface Query {
  readonly importer: string;
  readonly reference: Mention;
}

export interface Edit {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

/** A statement of a cut. */
export interface Statement {
  readonly end: number;
  /** What it declares, if it does nothing else. */
  readonly names: readonly string[];
}

/** What a file shows to those who import it. */
export interface FileInterface {
  readonly form: "cut" | "declarations" | "verbatim";
  readonly text: string;
  /** For a cut. What follows the last one only names the declarations that were dropped. */
  readonly statements: readonly Statement[];
  readonly references: readonly Reference[];
  readonly uses: Uses;
  /** Whether a type is inferred from a name or a body. */
  readonly infers: boolean;
  readonly carriedBecause?: string | undefined;
  /** Whether a comment may suppress an error in it. */
  readonly suppressesErrors: boolean;
  readonly ambient: Ambient | undefined;
  readonly isModule: boolean;
  readonly hasDefaultExport: boolean;
}

/** What the syntax of a source says, beside its references. */
export interface SourceSyntax {
  readonly shown: FileInterface;
  /** The standard libraries that its directives name. */
  readonly libraries: readonly string[];
}

export interface OutlinedFile extends SourceMentions {
  readonly shown: FileInterface;
}

export interface Failure extends FailingName {
  /** In the file's interface. */
  readonly span: Span;
}

/** What a file's options and comments would hide. */
export interface Hidden {
  readonly failures: readonly Failure[];
  /** An error whose place depends on the order of checking. */
  readonly hasOrderError: boolean;
}

/** What a file adds to a program. */
export interface Declared {
  readonly ambient: Ambient | undefined;
  readonly members: readonly Member[];
  /** Those by which it loads other files. */
  readonly references: readonly Reference[];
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
  /** The text that the compiler has of a first-party file. */
  textOf(file: string): string;
  syntaxOf(source: string): SourceSyntax;
  /** From the whole text of a file that the program has loaded. */
  usesIn(file: string): Uses;
  /** The words of a declaration file that may name a global or a module. Far cheaper than `usesIn`. */
  wordsIn(file: string): readonly string[];
  /** The file need not be in the program, but must be in a package or be a standard library. */
  declaredIn(file: string): Declared;
  /** The file of a standard library. */
  libraryPath(name: string): string;
  /** For each global, or ambient module in quotes, the files that declare it. */
  declarersOf(names: readonly string[]): readonly (readonly string[])[];
  /** Of a name in a module, and those in the namespaces after it, the first that is not there. */
  absentExport(file: string, names: readonly string[]): string | undefined;
  syntaxDiagnostics(files: readonly string[]): readonly Diagnostic[];
  optionDiagnostics(): readonly Diagnostic[];
  typeDiagnostics(): readonly Diagnostic[];
  /** The type errors of some sources. Undefined if there may be one without a file, which only a whole check finds. */
  typeDiagnosticsOf(sources: readonly string[]): readonly Diagnostic[] | undefined;
  /** The type errors of files from caches, which are otherwise never checked. */
  dependencyDiagnostics(files: readonly string[]): readonly Diagnostic[];
  declarationDiagnostics(sources: readonly string[]): readonly Diagnostic[];
  /** Checks the interfaces of some files, whatever options and comments say. */
  hiddenIn(files: readonly string[]): readonly Hidden[];
  /** Whether a source has a private member that it never reads, so that other files decide whether that is an error. */
  hasUnreadMember(source: string): boolean;
  /** Those that the compiler can write without a loss. */
  declarations(sources: readonly string[]): Map<string, FileInterface>;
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
  /** Those that the compiler can write from the syntax alone. */
  isolatedDeclarations(tree: FileTree, config: Config, sources: readonly Source[]): Map<string, FileInterface>;
  /** Some standard libraries, and all that they load. */
  withLoadedLibraries(names: readonly string[]): ReadonlySet<string>;
  /** Whether a standard library declares a global. */
  libraryDeclares(library: string, name: string): boolean;
  surveyFiles(tree: FileTree, config: Config, paths: readonly string[]): Map<string, FileSurvey>;
  surveyProject(tree: FileTree, tsconfig: string): ProjectSurvey;
  toCommonJs(source: Source): string;
  /** The name and text of a standard library file. */
  libraryFile(path: string): { name: string; text: string } | undefined;
  /** Ends the programs of one request. If it throws, their results are not to be trusted. */
  release(): void;
  close(): void;
}
