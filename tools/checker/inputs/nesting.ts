import { InputError } from "../request/request.ts";
import type { Source, Unit } from "./unit.ts";

const DEEPEST_NESTING = 1000;

// Comments and strings are skipped. This is no parser: it only has to tell real code from a flood of brackets.
const COMMENT = /\/\/.*|\/\*[^]*?(?:\*\/|$)/;
const STRING = /"(?:[^"\\\n]|\\.){0,2000}"|'(?:[^'\\\n]|\\.){0,2000}'|`(?:[^`\\]|\\[^]){0,20000}`/;
const TOKEN = new RegExp(`${COMMENT.source}|${STRING.source}|\\\\.|[()[\\]{}]`, "g");
const OPENING = new Map([
  [")", "("],
  ["]", "["],
  ["}", "{"],
]);

function refuseDeepNestingIn({ shownPath, text }: Source): void {
  const open: string[] = [];
  for (const { 0: token, index } of text.matchAll(TOKEN)) {
    if (token.length > 1) continue;
    const opening = OPENING.get(token);

    // A stray bracket in a regular expression or in JSX text is forgotten when one around it closes.
    if (opening) open.length = open.includes(opening) ? open.lastIndexOf(opening) : open.length;
    else if (open.push(token) > DEEPEST_NESTING) {
      const line = text.slice(0, index).split("\n").length;
      throw new InputError(
        `${shownPath}:${line} nests brackets deeper than the limit of ${DEEPEST_NESTING}. Split the expression, or leave the file out.`,
      );
    }
  }
}

/** The compiler recurses on nesting, and would take minutes and gigabytes to fail. */
export function refuseDeepNesting({ sources, configFiles, manifest }: Unit): void {
  [...sources.values(), ...configFiles, ...(manifest ? [manifest] : [])].forEach(refuseDeepNestingIn);
}
