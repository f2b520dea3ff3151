// What identifies a finding without its line number. Baselines hold these, so a change here needs a new baseline version.
import type { Report, ReportedFinding } from "./report.ts";

export interface Fingerprint {
  /** The finding's line, with the part that is meant in «». Absent for a finding without a line. */
  readonly source?: string;
  /** Short hashes of the code around the line, the most telling first. They only tell equal lines apart. */
  readonly near?: string;
}

export interface FingerprintedFinding extends ReportedFinding {
  /** Absent if no baseline may forgive the finding. */
  readonly fingerprint?: Fingerprint;
}

/** What `TsCheck` writes for an aspect with a baseline. It is private: the public report is made from it. */
export interface FingerprintedReport extends Report {
  readonly findings: readonly FingerprintedFinding[];
  /** What `toSarif` and `withOneCause` take, once it is known which findings are forgiven. */
  readonly later?: { readonly anchor: string; readonly advice: string | undefined };
}

const MOST_CHARACTERS = 100;

export const withoutSpace = (text: string): string => text.replace(/\s+/g, "");

/** FNV-1a, folded to four hexadecimal digits. */
function hashOf(text: string): string {
  let hash = 0x811c9dc5;
  for (const character of withoutSpace(text)) hash = Math.imul(hash ^ character.codePointAt(0)!, 0x01000193);
  return (((hash >>> 16) ^ hash) & 0xffff).toString(16).padStart(4, "0");
}

// `headOf` and `tailOf` count only characters that are not space, so that indenting a long line moves no cut.
function headOf(text: string): string {
  return new RegExp(`^(?:\\s*\\S){0,${MOST_CHARACTERS}}`, "u").exec(text)![0];
}

function tailOf(text: string): string {
  const reversed = (part: string): string => Array.from(part).reverse().join("");
  return reversed(headOf(reversed(text.slice(-20 * MOST_CHARACTERS))));
}

interface Line {
  readonly text: string;
  /** The nearest line of code above it. */
  readonly previous: Line | undefined;
  /** The nearest line of code above it that is indented less: as a rule, the head of its block. */
  readonly parent: Line | undefined;
  next?: Line;
}

const indentOf = ({ text }: Pick<Line, "text">): number => text.search(/\S|$/);

/** Blank lines, comments and lone brackets say nothing of where a line is. */
const isCode = (text: string): boolean => /^\s*(?:[\p{L}_$@#]|(?!\/[/*]|\*)\S.*?[\p{L}\d])/u.test(text);

/** Gives the fingerprints of places in one file. */
export class Fingerprints {
  readonly #lines: Line[] = [];

  constructor(texts: readonly string[]) {
    let previous: Line | undefined;
    let waiting: Line[] = [];
    for (const text of texts) {
      let parent = previous;
      while (parent && indentOf(parent) >= indentOf({ text })) parent = parent.parent;
      const line: Line = { text, previous, parent };
      this.#lines.push(line);
      if (isCode(text)) {
        for (const above of waiting) above.next = line;
        [previous, waiting] = [line, []];
      }
      waiting.push(line);
    }
  }

  /** `index` counts lines from 0. `start` and `end` are offsets in that line. */
  at(index: number, start: number, end: number): Fingerprint {
    const { text, previous, parent, next } = this.#lines[index]!;
    const heads: string[] = [];
    for (let line = parent; line; line = line.parent) heads.push(headOf(line.text));
    const around = [heads.join(""), heads.at(-1), previous && headOf(previous.text), next && headOf(next.text)];
    const source = `${tailOf(text.slice(0, start))}«${headOf(text.slice(start, end))}»${headOf(text.slice(end))}`;
    return {
      source: source.replace(/\s+/g, " ").trim(),
      near: around.map((code = "") => hashOf(code)).join(" "),
    };
  }
}
