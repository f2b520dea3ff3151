// What a worker keeps of one target between requests. The format is private, and a record is never needed.
import type { Diagnostic, Hidden, ResolvedReference, SourceSyntax } from "../program/compiler.ts";

/** What was worked out with a type checker. Anything that was not asked for is absent. */
export interface Results {
  diagnostics?: readonly Diagnostic[];
  declarationDiagnostics?: readonly Diagnostic[];
  hidden?: Hidden;
  hasUnreadMember?: boolean;
}

export interface SourceRecord {
  /** A hash of the file's text, and of the package.json that decides its module format. */
  readonly version: string;
  readonly syntax: SourceSyntax;
  /** By the layout of each pass that asked for them. */
  readonly references: Record<string, readonly ResolvedReference[]>;
  results: Results;
}

/** The final program of a request. */
export interface ProgramRecord {
  /** A hash of all that decides where an import leads. */
  readonly layout: string;
  /** A hash of which files add to the global scope, and of all else that can change any file's results. */
  readonly scope: string;
  readonly files: readonly string[];
  /** The versions of its first-party files that are no sources. */
  readonly others: Readonly<Record<string, string>>;
  /** Whether it had an error whose place depends on the order of checking. */
  readonly dependsOnOrder: boolean;
}

export interface TargetRecord extends ProgramRecord {
  /** A hash of the options and the npm packages. Under another context nothing of the record holds. */
  readonly context: string;
  readonly sources: Readonly<Record<string, SourceRecord>>;
}
