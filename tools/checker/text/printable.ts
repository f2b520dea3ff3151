// Control characters but for the line feed, and the marks that reorder or break a line.
const UNSAFE = /(?!\n)[\p{Cc}\u2028-\u202e\u2066-\u2069]/gu;

/** Text from sources, made safe for a terminal. Each character keeps its column. */
export function printable(text: string): string {
  return text.replace(UNSAFE, (character) => (character === "\t" ? " " : "\ufffd"));
}
