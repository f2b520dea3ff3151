import { escapeForPattern } from "../basics/names.ts";
import type { Binding } from "./compiler.ts";

const LINE_OF_COMMENT = /^\s*(?:\/\/|\*(?= |$))(?!.*\*\/).*/gm;
const NAME = String.raw`[\p{ID_Continue}$]`;

/**
 * The members that a source takes from what it has imported, or undefined if it may use that whole. This goes by the
 * text, which is at hand where the syntax tree is not, and errs towards the whole.
 */
export function membersTaken(text: string, { local }: Binding): string[] | undefined {
  if (local === undefined) return undefined;
  const pattern = String.raw`(?<!${NAME}|["'/]|[^.]\.)${escapeForPattern(local)}(?!${NAME})(?:\s*\.\s*(${NAME}+)(?![\\]|${NAME}))?`;
  const members = Array.from(
    text.replace(LINE_OF_COMMENT, "").matchAll(new RegExp(pattern, "gu")),
    ([, member]) => member,
  );

  // One is the import itself.
  const taken = members.filter((member) => member !== undefined);
  return members.length - taken.length > 1 ? undefined : [...new Set(taken)];
}
