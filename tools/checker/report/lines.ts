import { type Fingerprint, Fingerprints } from "./fingerprint.ts";
import type { ExcerptLine, Location } from "./report.ts";

const LINE_BREAK = /\r\n|[\n\r\u2028\u2029]/g;
const WIDEST_EXCERPT = 240;
const MOST_EXCERPT_LINES = 4;

/** Turns offsets in one text into lines and columns. */
export class Lines {
  readonly #text: string;
  readonly #starts: number[];
  #fingerprints: Fingerprints | undefined;

  constructor(text: string) {
    this.#text = text;
    this.#starts = [0];
    for (const { 0: mark, index } of text.matchAll(LINE_BREAK)) this.#starts.push(index + mark.length);
  }

  #indexAt(offset: number): number {
    let [low, high] = [0, this.#starts.length - 1];
    while (low < high) {
      const middle = Math.ceil((low + high) / 2);
      if (this.#starts[middle]! <= offset) low = middle;
      else high = middle - 1;
    }
    return low;
  }

  #excerptLine(index: number, line: number, start: number, end: number): ExcerptLine {
    const lineStart = this.#starts[index]!;
    const lineEnd = this.#starts[index + 1] ?? this.#text.length;
    const from = start - lineStart > WIDEST_EXCERPT - 40 ? start - 40 : lineStart;
    const to = Math.min(lineEnd, from + WIDEST_EXCERPT);
    const prefix = from > lineStart ? "..." : "";

    // A cut may fall inside a surrogate pair, which Buffer repairs.
    const text = prefix + Buffer.from(this.#text.slice(from, to)).toString().trimEnd();
    const offsetOf = (offset: number): number => Math.max(offset - from, 0) + prefix.length;
    return {
      line,
      text: to < lineEnd - 2 ? `${text}...` : text,
      start: offsetOf(start),
      end: Math.max(Math.min(offsetOf(end), text.length), offsetOf(start)),
    };
  }

  fingerprint(start: number, end: number): Fingerprint {
    this.#fingerprints ??= new Fingerprints(this.#text.split(LINE_BREAK));
    const index = this.#indexAt(start);
    return this.#fingerprints.at(index, start - this.#starts[index]!, end - this.#starts[index]!);
  }

  /** `addedLines` at the start of the text are no part of the file that users have. */
  locate(start: number, end: number, addedLines: number): Omit<Location, "file"> {
    const [first, last] = [this.#indexAt(start), this.#indexAt(end)];
    const lineOf = (index: number): number => index + 1 - addedLines;
    const indexes =
      last - first >= MOST_EXCERPT_LINES
        ? [first, first + 1, last - 1, last]
        : Array.from({ length: last - first + 1 }, (_, step) => first + step);
    return {
      range: {
        line: lineOf(first),
        column: start - this.#starts[first]! + 1,
        endLine: lineOf(last),
        endColumn: end - this.#starts[last]! + 1,
      },
      excerpt: indexes.map((index) => this.#excerptLine(index, lineOf(index), start, end)),
    };
  }
}
