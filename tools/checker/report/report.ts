// The public JSON report. docs/reports.md describes it; a change that could break a reader needs a new version.
export const REPORT_VERSION = 1;

/** Lines and columns count from 1, columns in UTF-16 code units. The end is exclusive. */
export interface Range {
  readonly line: number;
  readonly column: number;
  readonly endLine: number;
  readonly endColumn: number;
}

export interface ExcerptLine {
  readonly line: number;
  /** Shortened if it is long. */
  readonly text: string;
  /** The offsets in `text` of the part that is meant. */
  readonly start: number;
  readonly end: number;
}

export interface Location {
  readonly file: string;
  /** Absent for a place in a dependency's declarations, which no file on disk holds. */
  readonly range?: Range;
  readonly excerpt?: readonly ExcerptLine[];
}

export interface Fix {
  readonly action: "add" | "remove";
  readonly dep: string;
  readonly command: string;
}

export interface ReportedFinding {
  readonly severity: "error" | "warning";
  readonly code: string;
  readonly message: string;
  readonly location?: Location | undefined;
  readonly related: readonly { readonly message: string; readonly location?: Location | undefined }[];
  readonly help?: string;
  readonly fix?: Fix;
  /** Whether the baseline holds it. Absent under an aspect without one. */
  readonly forgiven?: boolean;
}

/** An option of an older TypeScript, and how the check read it. */
export interface TranslatedOption {
  readonly option: string;
  /** As the user wrote it. Absent for an option that took its old default. */
  readonly value?: unknown;
  /** The tsconfig that sets it. */
  readonly file?: string | undefined;
  readonly meaning: string;
}

export interface Report {
  readonly version: typeof REPORT_VERSION;
  readonly target: string;
  readonly findings: readonly ReportedFinding[];
  readonly carriedSources: readonly { readonly file: string; readonly reason: string }[];
  readonly translatedOptions?: readonly TranslatedOption[];
}

/** The findings that no baseline forgives. */
export function openFindings({ findings }: Report): ReportedFinding[] {
  return findings.filter(({ forgiven }) => !forgiven);
}

/** The findings that fail a build. */
export function errorsOf(report: Report): ReportedFinding[] {
  return openFindings(report).filter(({ severity }) => severity === "error");
}
