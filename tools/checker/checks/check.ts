import type { Diagnostic, Span } from "../program/compiler.ts";
import type { LoadedProgram } from "../program/loaded.ts";

export type Severity = "error" | "warning";

export type Remedy =
  | { readonly kind: "add-dep" | "remove-dep"; readonly dep: string }
  | { readonly kind: "find-dep" }
  | { readonly kind: "advice"; readonly text: string };

export interface Finding {
  readonly severity: Severity;
  readonly code: string;
  readonly message: string;
  readonly span: Span | undefined;
  readonly related?: Diagnostic["related"];
  readonly remedy?: Remedy | undefined;
  /** The target was not checked, or not under its own options. No baseline may forgive that. */
  readonly isFatal?: boolean;
}

/** Checks share one loaded program, and know nothing of each other, of Bazel or of printing. */
export type Check = (loaded: LoadedProgram) => readonly Finding[] | Promise<readonly Finding[]>;

export function findingOf({ code, isError, message, span, related }: Diagnostic): Finding {
  return { severity: isError ? "error" : "warning", code: `TS${code}`, message, span, related };
}
