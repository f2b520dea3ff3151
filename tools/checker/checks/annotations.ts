import { isJavaScript } from "../basics/paths.ts";
import type { Diagnostic } from "../program/compiler.ts";
import { type Check, findingOf } from "./check.ts";

/** Whether a diagnostic is one that `isolatedDeclarations` turns on. */
export function isAnnotationDiagnostic({ code }: Diagnostic): boolean {
  return code >= 9007 && code < 9100;
}

export const annotationsCheck: Check = ({ program, sources }) =>
  program
    .declarationDiagnostics(sources.filter((source) => !isJavaScript(source)))
    .filter(isAnnotationDiagnostic)
    .map(findingOf);
