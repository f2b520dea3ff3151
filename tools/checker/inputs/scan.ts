// Reads just enough of the language to tell code from text, without the compiler. That recurses on nesting, and would
// take minutes and gigabytes to fail on a file that is too deep.

export const DEEPEST_NESTING = 1000;
const MOST_STRAY_BRACKETS = 16;

/** The mark that stands among the open brackets for the `${` of a template. */
const SUBSTITUTION = "$";

const OPENING: Readonly<Record<string, string>> = { ")": "(", "]": "[", "}": "{" };
const BEFORE_OPERAND = /(?:[^\w$)\]}"'`<\s]|\b(?:await|case|do|else|in|of|return|typeof|void|yield)|^)\s*$/;
const JSX_TEXT = /[>}][^<>{}]*<\//y;

/** The offset of the next character that `stops` matches, or the end. It passes over escaped characters. */
function skipTo(text: string, stops: RegExp, from: number): number {
  for (stops.lastIndex = from; stops.test(text); stops.lastIndex++) {
    if (text[stops.lastIndex - 1] !== "\\") return stops.lastIndex - 1;
    if (text.startsWith("\r\n", stops.lastIndex)) stops.lastIndex++;
  }
  return text.length;
}

const STOPS = {
  code: /[()[\]{}"'`/>\\]/g,
  '"': /["\n\\]/g,
  "'": /['\n\\]/g,
  "/": /[/[\n\\]/g,
  "[": /[\]\n\\]/g,
  line: /[\n\r]/g,
  template: /[`\\]|\$\{/g,
};

/** The offset of the character that closes a string or regular expression, or else of the end of its line. */
function endOfLiteral(text: string, start: number, opener: '"' | "'" | "/"): number {
  let end = skipTo(text, STOPS[opener], start + 1);
  while (text[end] === "[") {
    end = skipTo(text, STOPS["["], end + 1);
    if (text[end] === "]") end = skipTo(text, STOPS["/"], end + 1);
  }
  return end;
}

/** A few stray brackets, as JSX text may have, are forgotten when one around them closes. */
function close(open: string[], opening: string): void {
  let depth = open.length - 1;
  while (depth >= Math.max(open.length - MOST_STRAY_BRACKETS, 1) && open[depth] !== opening) depth--;
  if (open[depth] === opening) open.length = depth;
}

export interface Scan {
  /** The offset of the first bracket that is nested past the limit. */
  readonly tooDeepAt?: number;
  /** The start and end of each JSDoc comment. */
  readonly docs: readonly (readonly [start: number, end: number])[];
  /** The offsets at which the outermost brackets open and close, in turn. */
  readonly outerBrackets: readonly number[];
}

export function scan(text: string): Scan {
  const outerBrackets: number[] = [];
  const docs: [number, number][] = [];
  const open: string[] = [];
  const unclosedUntil = { '"': 0, "'": 0, "/": 0 };
  for (let at = skipTo(text, STOPS.code, 0); at < text.length; at = skipTo(text, STOPS.code, at + 1)) {
    const char = text[at]!;
    if (char === "(" || char === "[" || char === "{") {
      open.push(char);
    } else if (char === "/" && text[at + 1] === "/") {
      at = skipTo(text, STOPS.line, at);
    } else if (char === "/" && text[at + 1] === "*") {
      const start = at;
      at = text.indexOf("*/", at + 2) + 1 || text.length;
      if (text[start + 2] === "*" && /\s/.test(text[start + 3] ?? "")) docs.push([start, at]);
    } else if (char === '"' || char === "'" || char === "/") {
      if (at < unclosedUntil[char] || (char === "/" && !BEFORE_OPERAND.test(text.slice(Math.max(at - 40, 0), at))))
        continue;

      // What does not close on its line is no literal: a division, or an apostrophe in JSX text.
      const end = endOfLiteral(text, at, char);
      if (text[end] === char) at = end;
      else unclosedUntil[char] = end;
    } else if (char === "`" || (char === "}" && open.at(-1) === SUBSTITUTION)) {
      if (char === "}") open.pop();
      at = skipTo(text, STOPS.template, at + 1);
      if (text[at] === "{") open.push(SUBSTITUTION);
    } else {
      if (char !== ">") close(open, OPENING[char]!);
      JSX_TEXT.lastIndex = at;
      if ((char === ">" || char === "}") && JSX_TEXT.test(text)) at = JSX_TEXT.lastIndex - 1;
    }
    if (Math.min(open.length, 1) !== outerBrackets.length % 2) outerBrackets.push(at);
    if (open.length > DEEPEST_NESTING) return { tooDeepAt: at, docs, outerBrackets };
  }
  return { docs, outerBrackets };
}
