import { DiagnosticCategory, flattenDiagnosticMessage, type Diagnostic as NativeDiagnostic } from "typescript/sync";
import type { Diagnostic, Span } from "../program/compiler.ts";

function spanOf({ fileName, pos, end }: NativeDiagnostic): Span | undefined {
  return fileName && pos >= 0 ? { file: fileName, start: pos, end } : undefined;
}

export function toDiagnostic(native: NativeDiagnostic): Diagnostic {
  return {
    code: native.code,
    isError: native.category === DiagnosticCategory.Error,
    message: flattenDiagnosticMessage(native, "\n"),
    span: spanOf(native),
    related: (native.relatedInformation ?? []).map((related) => ({
      message: flattenDiagnosticMessage(related, "\n"),
      span: spanOf(related),
    })),
  };
}
