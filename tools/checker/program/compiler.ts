// What the checker needs of a TypeScript compiler. ../compiler implements it on TypeScript 7.
import type { Ambient, Feature, Reference, ResolutionOptions } from "../inputs/cache.ts";
import type { FileTree } from "../inputs/file-tree.ts";
import type { Source } from "../inputs/unit.ts";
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
  /** They choose among the projects of a solution file. */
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
  /** The tsconfig that applies: for a solution file, one that it refers to. */
  readonly file: string | undefined;
  readonly folder: string;
  readonly types: readonly string[] | undefined;
  readonly libraries: readonly string[];
  readonly rootDir: string | undefined;
  readonly outDirs: readonly string[];
  readonly allowsJavaScript: boolean;
  readonly checksJavaScript: boolean;
  readonly asksForDeclarations: boolean;
  readonly emits: boolean;
  readonly importsHelpers: boolean;
  readonly skipsDeclarationFiles: boolean;
}

export interface ProgramPlan {
  readonly tree: FileTree;
  readonly config: Config;
  /** The target's own files, which alone are checked. */
  readonly sources: readonly string[];
  readonly otherRoots: readonly string[];
  readonly types: readonly string[];
  readonly features: ReadonlySet<Feature>;
  readonly requiresAnnotations: boolean;
  /** Whether a file is a dependency's, and known to add nothing to the global scope. */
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
  readonly reference: Pick<Reference, "kind" | "mode" | "text">;
}

export interface GlobalNames {
  readonly all: readonly string[];
  /** Those whose members the file looks up, so that any augmentation may matter. */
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
  readonly names: GlobalNames;
  readonly ambient: Ambient | undefined;
  readonly isModule: boolean;
  readonly hasDefaultExport: boolean;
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
  /** Of the loaded files of one npm package, taken together. */
  summarizePackage(files: readonly string[]): Summary;
  ambientOf(files: readonly string[]): (Ambient | undefined)[];
  /** For each global, or ambient module in quotes, the files that declare it. */
  declarersOf(names: readonly string[]): readonly (readonly string[])[];
  syntaxDiagnostics(files: readonly string[]): readonly Diagnostic[];
  optionDiagnostics(): readonly Diagnostic[];
  typeDiagnostics(): readonly Diagnostic[];
  /** Of files from caches, which are otherwise never checked. */
  dependencyDiagnostics(files: readonly string[]): readonly Diagnostic[];
  declarationDiagnostics(): readonly Diagnostic[];
  /** `mustCarry` may give a reason to keep a file's source although its declarations could be written. */
  interfaces(mustCarry: (file: string, declarations: string) => string | undefined): Map<string, FileInterface>;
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
  /** Interfaces from the syntax alone, each with the modules that its source imports. */
  outline(tree: FileTree, config: Config, sources: readonly Source[]): Map<string, [FileInterface, string[]]>;
  surveyFiles(tree: FileTree, config: Config, paths: readonly string[]): Map<string, FileSurvey>;
  surveyProject(tree: FileTree, tsconfig: string): ProjectSurvey;
  toCommonJs(source: Source): string;
  /** The name and text of a standard library file. */
  libraryFile(path: string): { name: string; text: string } | undefined;
  /** Ends the programs of one request. If it throws, their results are not to be trusted. */
  release(): void;
  close(): void;
}
