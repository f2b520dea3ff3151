// Writes Starlark as buildifier formats it.
import { shortLabel, workspacePath } from "../checker/index.ts";

export interface Glob {
  readonly include: readonly string[];
  readonly exclude: readonly string[];
}

/** A list, or the sum of a glob and a list. */
export interface Files {
  readonly glob: Glob;
  readonly listed: readonly string[];
}

type Value = string | true | readonly string[] | Files;

export const RULES = "@rules_tscheck//rules:defs.bzl";

const INDENT = "    ";
const indented = (lines: readonly string[]): string =>
  lines.map((line) => `${line},`.replace(/^/gm, INDENT)).join("\n");
const quoted = (text: string): string => JSON.stringify(text);

/** Files come first, then labels of the package, of the repository and of other repositories. */
function compareLabels(a: string, b: string): number {
  const key = (text: string): string =>
    [/^:/, /^\/\//, /^@/].findIndex((start) => start.test(text)) + 1 + text.replace(/[.:]/g, "\0");
  return key(a) < key(b) ? -1 : key(a) > key(b) ? 1 : a < b ? -1 : 1;
}

export function list(items: readonly string[]): string {
  const texts = [...new Set(items)].sort(compareLabels).map(quoted);
  return texts.length > 1 ? `[\n${indented(texts)}\n]` : `[${texts.join("")}]`;
}

function filesText({ glob: { include, exclude }, listed }: Files): string {
  const patterns =
    exclude.length > 0 ? `\n${indented([list(include), `exclude = ${list(exclude)}`])}\n` : list(include);
  return [...(include.length > 0 ? [`glob(${patterns})`] : []), ...(listed.length > 0 ? [list(listed)] : [])].join(
    " + ",
  );
}

function valueText(value: Value): string {
  if (value === true) return "True";
  if (typeof value === "string") return quoted(value);
  return "glob" in value ? filesText(value) : list(value);
}

/** Attributes stay in their order. Those that are false, undefined or empty are left out. */
export function call(name: string, attributes: Readonly<Record<string, Value | false | undefined>>): string {
  const lines = Object.entries(attributes).flatMap(([key, value]) =>
    !value || (Array.isArray(value) && value.length === 0) ? [] : `${key} = ${valueText(value)}`,
  );
  return `${name}(\n${indented(lines)}\n)\n`;
}

export function loadOf(symbols: readonly string[]): string {
  return symbols.length === 0 ? "" : `load(${[RULES, ...symbols].map(quoted).join(", ")})\n`;
}

/** Joins texts with blank lines. The first keeps its bytes, and decides the line ends. */
export function paragraphs(first: string, ...rest: string[]): string {
  const added = rest.filter(Boolean).join("\n");
  if (added === "") return first;
  const gap = /(?:^|\n\r?\n)$/.test(first) ? "" : first.endsWith("\n") ? "\n" : "\n\n";
  return first + (gap + added).replaceAll("\n", first.includes("\r\n") ? "\r\n" : "\n");
}

export function labelOf(folder: string, name: string): string {
  return shortLabel(`//${workspacePath(folder)}:${name}`);
}

/** A label as the BUILD file of `folder` writes it. */
export function labelFrom(folder: string, label: string): string {
  const start = `//${workspacePath(folder)}`;
  if (label === start) return `:${label.slice(label.lastIndexOf("/") + 1)}`;
  return label.startsWith(`${start}:`) ? label.slice(start.length) : label;
}
