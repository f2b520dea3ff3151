// Reads as much of a Starlark file as it takes to edit its calls in place.

const TOKEN = /#[^\r\n]*|r?(?:"""[^]*?"""|'''[^]*?'''|"(?:[^"\\\n]|\\[^])*"|'(?:[^'\\\n]|\\[^])*')|[\w.]+|[=!<>]=|\S/g;
const CLOSERS: Readonly<Record<string, string>> = { "(": ")", "[": "]", "{": "}" };

export interface Span {
  readonly start: number;
  readonly end: number;
}

/** A token, or brackets with all that they hold. */
export interface Node extends Span {
  /** The token, or the opening bracket. */
  readonly text: string;
  readonly items?: readonly Item[];
}

/** What stands between two commas. The span leaves out its name and its comments. */
export interface Item extends Span {
  readonly name?: string | undefined;
  readonly nameStart: number;
  readonly nodes: readonly Node[];
  readonly above: readonly string[];
  readonly beside?: string | undefined;
}

export interface Call extends Span {
  readonly callee: string;
  readonly args: readonly Item[];
  /** The comments directly above it. */
  readonly comments: readonly Node[];
}

/** A string of a list. */
export interface Entry extends Partial<Pick<Item, "above" | "beside">> {
  readonly value: string;
}

const isComment = ({ text }: Node): boolean => text.startsWith("#");

function itemsOf(nodes: readonly Node[], text: string): Item[] {
  const parts: { nodes: Node[]; above: string[]; beside?: string }[] = [];
  let [above, isOpen] = [[] as string[], false];
  for (const node of nodes) {
    const last = parts.at(-1);
    if (node.text === ",") isOpen = false;
    else if (isComment(node) && isOpen) last!.beside = [last!.beside, node.text].filter(Boolean).join("  ");
    else if (isComment(node) && last && !text.slice(last.nodes.at(-1)!.end, node.start).includes("\n"))
      last.beside = node.text;
    else if (isComment(node)) above.push(node.text);
    else if (isOpen) last!.nodes.push(node);
    else [above, isOpen] = [[], parts.push({ nodes: [node], above }) > 0];
  }
  parts.at(-1)?.above.push(...above);
  return parts.map((part) => {
    const [first, second] = part.nodes as [Node, Node?];
    const name = second?.text === "=" ? first.text : undefined;
    const value = part.nodes.slice(name === undefined ? 0 : 2);
    const { end } = part.nodes.at(-1)!;
    return { ...part, name, nameStart: first.start, nodes: value, start: value[0]?.start ?? end, end };
  });
}

/** The calls that are statements at the top of the file. Undefined if its brackets do not pair up. */
export function readCalls(text: string): Call[] | undefined {
  const open: { node?: Node; nodes: Node[] }[] = [{ nodes: [] }];
  for (const { 0: token, index: start } of text.matchAll(TOKEN)) {
    const node = { text: token, start, end: start + token.length };
    if (token in CLOSERS) open.push({ node, nodes: [] });
    else if (!/^[)\]}]$/.test(token)) open.at(-1)!.nodes.push(node);
    else {
      const { node: opener, nodes } = open.pop()!;
      if (!opener || CLOSERS[opener.text] !== token) return undefined;
      open.at(-1)!.nodes.push({ ...opener, end: node.end, items: itemsOf(nodes, text) });
    }
  }
  if (open.length > 1) return undefined;
  const { nodes } = open[0]!;
  const startsLine = ({ start }: Node): boolean => /^(?:|\n|\uFEFF)$/.test(text.slice(Math.max(start - 1, 0), start));
  return nodes.flatMap((node, index) => {
    const next = nodes[index + 1];
    if (next?.text !== "(" || !/^\w/.test(node.text) || !startsLine(node)) return [];
    const isAttached = (at: number): boolean =>
      isComment(nodes[at]!) &&
      startsLine(nodes[at]!) &&
      /^\r?\n$/.test(text.slice(nodes[at]!.end, nodes[at + 1]!.start));
    let first = index;
    while (first > 0 && isAttached(first - 1)) first--;
    return {
      callee: node.text,
      args: next.items!,
      comments: nodes.slice(first, index),
      start: node.start,
      end: next.end,
    };
  });
}

export function stringOf(nodes: readonly Node[] = []): string | undefined {
  const body = nodes.length === 1 ? /^(["'])(?!\1\1)([^]*)\1$/.exec(nodes[0]!.text)?.[2] : undefined;
  return body?.replace(/\\(["'\\])/g, "$1");
}

export const argument = (args: readonly Item[], name: string): Item | undefined =>
  args.find((arg) => arg.name === name);

export const stringIn = ({ args }: Call, name: string): string | undefined => stringOf(argument(args, name)?.nodes);

/** The operands of a sum. */
export function termsOf(item: Item | undefined): Node[][] {
  const terms: Node[][] = item ? [[]] : [];
  for (const node of item?.nodes ?? []) {
    if (node.text === "+") terms.push([]);
    else terms.at(-1)!.push(node);
  }
  return terms;
}

/** Undefined for anything but a list of strings. */
export function entriesOf(term: readonly Node[]): Entry[] | undefined {
  const items = term.length === 1 && term[0]!.text === "[" ? term[0]!.items! : undefined;
  if (!items?.every(({ nodes }) => stringOf(nodes) !== undefined)) return undefined;
  return items.map(({ nodes, above, beside }) => ({ value: stringOf(nodes)!, above, beside }));
}

export const entriesIn = (item: Item | undefined): Entry[] => termsOf(item).flatMap((term) => entriesOf(term) ?? []);

export const hasComment = ({ above = [], beside }: Omit<Entry, "value">): boolean => above.length > 0 || !!beside;

/** The text without its layout, which a formatter may change. */
export const tokensOf = (text: string): string => (text.match(TOKEN) ?? []).filter((token) => token !== ",").join(" ");
