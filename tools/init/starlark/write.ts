// Writes Starlark as buildifier formats it.
import { shortLabel, workspacePath } from "../../checker/index.ts";
import type { Selection } from "../selection.ts";
import { type Entry, hasComment } from "./read.ts";

export interface Patterns {
  readonly include: readonly Entry[];
  readonly exclude: readonly Entry[];
}

/** The sum of a ts_glob and a list. */
export interface Files {
  readonly glob?: Selection | undefined;
  /** Those that the user has added. */
  readonly kept?: Patterns | undefined;
  readonly listed: readonly (Entry | string)[];
}

type Value = string | true | readonly string[] | Files;

export type Attributes = Readonly<Record<string, Value | false | undefined>>;

export const RULES = "@rules_tscheck//rules:defs.bzl";

/** For text that starts in the middle of a line. */
export const indent = (text: string): string => text.replaceAll("\n", "\n    ");

const block = (lines: readonly string[]): string => `${indent(lines.map((line) => `\n${line}`).join(""))}\n`;
const quoted = (text: string): string => JSON.stringify(text);

/** Files come first, then labels of the package, of the repository and of other repositories. */
function compareLabels(a: string, b: string): number {
  const key = (text: string): string =>
    [/^:/, /^\/\//, /^@/].findIndex((start) => start.test(text)) + 1 + text.replace(/[.:]/g, "\0");
  return key(a) < key(b) ? -1 : key(a) > key(b) ? 1 : a < b ? -1 : 1;
}

function listInOrder(entries: readonly Entry[]): string {
  if (entries.length < 2 && !entries.some(hasComment)) return `[${entries.map(({ value }) => quoted(value)).join()}]`;
  const lines = entries.flatMap(({ value, above = [], beside }) => [
    ...above,
    `${quoted(value)},${beside ? `  ${beside}` : ""}`,
  ]);
  return `[${block(lines)}]`;
}

/** Of two with one value, the first stays. */
export function list(items: readonly (Entry | string)[]): string {
  const entries = items.map((item) => (typeof item === "string" ? { value: item } : item));
  const distinct = new Map(entries.toReversed().map((entry) => [entry.value, entry]));
  return listInOrder([...distinct.values()].sort((a, b) => compareLabels(a.value, b.value)));
}

function globText({ include, exclude, without = [], only, javascript }: Selection, kept?: Patterns): string {
  const included = list([...(kept?.include ?? []), ...include]);
  const excluded = [...(kept?.exclude ?? []), ...exclude];
  const unwanted = [...(excluded.length > 0 ? [list(excluded)] : []), ...without.map((other) => globText(other))];
  const named = [
    ...(unwanted.length > 0 ? [`exclude = ${unwanted.join(" + ")}`] : []),
    ...(javascript ? ["javascript = True"] : []),
    ...(only ? [`only = ${list(only)}`] : []),
  ];
  return `ts_glob(${named.length === 0 ? included : block([included, ...named].map((line) => `${line},`))})`;
}

export function filesText({ glob, kept, listed }: Files): string {
  return [...(glob ? [globText(glob, kept)] : []), ...(listed.length > 0 || !glob ? [list(listed)] : [])].join(" + ");
}

export function valueText(value: Value, name: string): string {
  if (value === true) return "True";
  if (typeof value === "string") return quoted(value);
  if ("listed" in value) return filesText(value);
  return name === "compiler_args" ? listInOrder(value.map((arg) => ({ value: arg }))) : list(value);
}

export function isEmpty(value: Attributes[string]): value is false | undefined {
  return !value || (Array.isArray(value) && value.length === 0);
}

/** Attributes stay in their order. Those that are false, undefined or empty are left out. */
export function call(name: string, attributes: Attributes): string {
  const lines = Object.entries(attributes).flatMap(([key, value]) =>
    isEmpty(value) ? [] : `${key} = ${valueText(value, key)},`,
  );
  return `${name}(${block(lines)})\n`;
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
