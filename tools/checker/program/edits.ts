import type { Reference } from "../formats/cache.ts";
import type { Edit } from "./compiler.ts";

/** Applies edits that do not overlap. */
export function applyEdits(text: string, edits: readonly Edit[]): string {
  let result = "";
  let at = 0;
  for (const edit of edits.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
    result += text.slice(at, edit.start) + edit.text;
    at = edit.end;
  }
  return result + text.slice(at);
}

/** Makes a reference name one file, whatever the options of the program that reads it. */
export function pin(reference: Reference, file: string): Edit[] {
  if (reference.isInAmbientModule || reference.kind === "jsx") return [];

  // A directive's span lies between its quotes, and knows no escapes.
  const isDirective = reference.kind === "path" || reference.kind === "types";
  return [{ start: reference.start, end: reference.end, text: isDirective ? file : JSON.stringify(file) }];
}

export function directive(kind: "lib" | "path" | "types", value: string): string {
  const quote = value.includes('"') ? "'" : '"';
  return `/// <reference ${kind}=${quote}${value}${quote} />\n`;
}
