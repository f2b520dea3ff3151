import { DiagnosticCategory, flattenDiagnosticMessage, type Diagnostic as NativeDiagnostic } from "typescript/sync";
import type { Diagnostic, Span } from "../program/compiler.ts";

/** Undocumented: the compiler reports these only where it first meets the cause. */
const CIRCULAR = [2303, 2310, 2313, 2456, 2502, 2506, 2577, 2615, 2716, 2751, 4109, 4110, 7022, 7023, 7024];
const TOO_DEEP_OR_LARGE = [2321, 2563, 2589, 2590, 2799, 2800, 2859, 5114, 5115, 7056];
const MISSING_HELPER = [2343, 2354, 2807];
const UNUSED_EXPECT_ERROR = 2578;
const WHERE_FIRST_MET = new Set([...CIRCULAR, ...TOO_DEEP_OR_LARGE, ...MISSING_HELPER]);

/** An unused `@ts-expect-error` may be for an error that stands elsewhere only in this order. */
export function dependsOnOrder(native: NativeDiagnostic): boolean {
  return !native.fileName || WHERE_FIRST_MET.has(native.code) || native.code === UNUSED_EXPECT_ERROR;
}

function spanOf({ fileName, pos, end }: NativeDiagnostic): Span | undefined {
  return fileName && pos >= 0 ? { file: fileName, start: pos, end } : undefined;
}

export function toDiagnostic(native: NativeDiagnostic): Diagnostic {
  return {
    code: native.code,
    isError: native.category === DiagnosticCategory.Error,
    ...(dependsOnOrder(native) && { dependsOnOrder: true }),
    message: flattenDiagnosticMessage(native, "\n"),
    span: spanOf(native),
    related: (native.relatedInformation ?? []).map((related) => ({
      message: flattenDiagnosticMessage(related, "\n"),
      span: spanOf(related),
    })),
  };
}
