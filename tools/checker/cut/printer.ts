// Writes what the cut keeps, without comments and with no more space than it needs, so that no position shows.
import type { Reference } from "../formats/cache.ts";
import type { Edit } from "../program/compiler.ts";

/** Stands for a piece while the code around it is squeezed. */
const HOLE = "\0";

const TRIVIA = /(?:\s+|\/\/.*|\/\*[^]*?\*\/)+/g;
const COMMENT = /\/\/.*|\/\*[^]*?\*\//g;
const LINE_BREAK = /[\n\r\u2028\u2029]/;

/** No space and no line break means anything after the one, or before the other. */
const OPENS = /[{([,;]/;
const CLOSES = /[)\]},;]/;

/** Text to write as it is, in place of a span: a literal, or what stands for something that was dropped. */
export interface Piece extends Edit {
  readonly reference?: Reference;
}

const spaceFor = (trivia: string): string => (LINE_BREAK.test(trivia) ? "\n" : " ");

export class Printer {
  text = "";
  /** With their offsets in `text`. */
  readonly references: Reference[] = [];
  /** Whether a comment that suppresses errors stood in what was written. */
  hasSuppression = false;
  readonly #source: string;
  readonly #keepsComment: (comment: string) => boolean;

  constructor(source: string, keepsComment: (comment: string) => boolean) {
    this.#source = source;
    this.#keepsComment = keepsComment;
  }

  #squeeze(code: string, followsCode: boolean): string {
    return code.replace(TRIVIA, (trivia: string, at: number) => {
      let kept = "";
      let end = 0;
      for (const { 0: comment, index } of trivia.length > 1 ? trivia.matchAll(COMMENT) : []) {
        this.hasSuppression ||= /@ts-(?:expect-error|ignore)/.test(comment);

        // Only the last doc comment gives types, and none on the line of the statement before.
        const trails = followsCode && at === 0 && !LINE_BREAK.test(trivia.slice(0, index));
        const isLater = kept !== "" && comment.startsWith("/**");
        if (trails || !(isLater || this.#keepsComment(comment))) continue;
        kept += spaceFor(trivia.slice(end, index)) + comment;
        end = index + comment.length;
      }
      if (kept) return kept + spaceFor(trivia.slice(end));
      return OPENS.test(code[at - 1] ?? ";") || CLOSES.test(code[at + trivia.length] ?? ";") ? "" : spaceFor(trivia);
    });
  }

  /** Writes a span of the source as a statement on a line of its own. */
  write(start: number, end: number, pieces: readonly Piece[]): void {
    const sorted = pieces.toSorted((a, b) => a.start - b.start);
    const gaps = [...sorted, { start: end }].map((next, index) =>
      this.#source.slice(sorted[index - 1]?.end ?? start, next.start).replaceAll(HOLE, " "),
    );
    const [first, ...rest] = this.#squeeze(gaps.join(HOLE).replace(/^#!.*/, ""), start > 0).split(HOLE);
    let line = first!;
    for (const [index, { text, reference }] of sorted.entries()) {
      const at = this.text.length + line.length;
      if (reference) this.references.push({ ...reference, start: at, end: at + text.length });
      line += text + rest[index]!;
    }
    if (line) this.text += line.endsWith(";") ? `${line}\n` : `${line};\n`;
  }
}
