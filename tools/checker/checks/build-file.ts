// Just enough of a BUILD file to find where a dep is written. buildozer does the editing.
import { shortLabel } from "../basics/names.ts";

const TOKEN = /#.*|"""[^]*?"""|"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|\w+\s*=(?!=)|[()\]]/g;
const KEEP = /#\s*keep\b/i;

export interface WrittenDep {
  readonly start: number;
  readonly end: number;
  readonly isKept: boolean;
}

interface Literal {
  readonly value: string;
  readonly start: number;
  /** Counts the top-level statements. */
  readonly call: number;
  readonly attribute: string;
  readonly attributeStart: number;
}

function literalsOf(text: string): Literal[] {
  const literals: Literal[] = [];
  let [depth, call, attribute, attributeStart] = [0, 0, "", 0];
  for (const { 0: token, index: start } of text.matchAll(TOKEN)) {
    if (token === "(") depth++;
    else if (token === ")") call += Number(--depth === 0);
    else if (/^["']/.test(token)) literals.push({ value: token.slice(1, -1), start, call, attribute, attributeStart });
    else if (token.endsWith("=") && !token.startsWith("#") && depth <= 1)
      [attribute, attributeStart] = [token.replace(/\s*=$/, ""), start];
  }
  return literals;
}

function endsInKeep(text: string, offset: number): boolean {
  return KEEP.test(text.slice(offset).split("\n", 1)[0]!);
}

/** Whether `# keep` ends the line at an offset, or is among the comment lines just above it. */
function isKeptAt(text: string, offset: number): boolean {
  const above = text.slice(0, offset).split("\n").slice(0, -1);
  const comments = above.slice(above.findLastIndex((line) => !/^\s*#/.test(line)) + 1);
  return endsInKeep(text, offset) || comments.some((line) => KEEP.test(line));
}

/** Where the list that holds an offset is closed. */
function endOfList(text: string, offset: number): number {
  const tokens = [...text.slice(offset).matchAll(TOKEN)];
  return offset + (tokens.find(([token]) => token === "]")?.index ?? 0);
}

export function findWrittenDep(text: string, target: string, dep: string): WrittenDep | undefined {
  const [folder = "", name = target.slice(target.lastIndexOf("/") + 1)] = target.split(":");
  const absolute = (label: string): string =>
    shortLabel(/^(?:@|\/\/)/.test(label) ? label : `${folder}:${label.replace(/^:/, "")}`);
  const literals = literalsOf(text);
  const call = literals.find(({ attribute, value }) => attribute === "name" && value === name)?.call;
  const matches = literals.filter(({ attribute, value }) => attribute !== "name" && absolute(value) === dep);

  // Outside the target's own call it may be in a list that several targets share.
  const found =
    matches.find((literal) => literal.call === call && literal.attribute === "deps") ??
    matches.find(({ attribute }) => call === undefined || attribute !== "deps");
  if (!found) return undefined;
  const isKept =
    isKeptAt(text, found.start) ||
    isKeptAt(text, found.attributeStart) ||
    endsInKeep(text, endOfList(text, found.start));
  return { start: found.start, end: found.start + found.value.length + 2, isKept };
}
