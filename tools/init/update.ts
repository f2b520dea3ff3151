// Brings the text of one BUILD file in line with a plan. What init did not write stays byte for byte.
import { ROOT } from "../checker/index.ts";
import type { BuildFile, Rule } from "./build-file.ts";
import { NEED_NOTE } from "./hidden-needs.ts";
import {
  argument,
  type Call,
  entriesIn,
  entriesOf,
  type Entry,
  hasComment,
  type Item,
  type Node,
  type Span,
  stringOf,
  termsOf,
  tokensOf,
} from "./starlark/read.ts";
import {
  call,
  type Files,
  filesText,
  indent,
  isEmpty,
  list,
  loadOf,
  paragraphs,
  RULES,
  valueText,
} from "./starlark/write.ts";
import { CYCLE_NOTE, globOf, isKept, MARK, type WrittenFile, type WrittenRule } from "./written.ts";

/** What becomes of the entries that a file has, and a plan does not. */
export interface Fates {
  /** The label to write in its place, if any. */
  of(rule: WrittenRule, attribute: string, label: string): string | undefined;
  /** Whether a rule that is planned no longer must stay, since the user's rules name it. */
  isNamed(rule: WrittenRule): boolean;
  /** Whether a rule that looks like one of init's has files that only the user can have given it. */
  hasOwnFiles(rule: WrittenRule): boolean;
  exists(file: string): boolean;
}

type Splice = Span & { readonly text: string };

const SYMBOLS = ["ts_config", "ts_glob", "ts_library"];
const OWN_ATTRIBUTES = [
  "name",
  "testonly",
  "src",
  "srcs",
  "compiler_args",
  "package_json",
  "recheck",
  "tsconfig",
  "visibility",
  "deps",
];

const isOwnComment = ({ text }: Node): boolean => text.trim() === MARK || CYCLE_NOTE.test(text) || NEED_NOTE.test(text);
const textOf = ({ kind, attributes, notes }: Rule): string =>
  notes.map((note) => `${note}\n`).join("") + call(kind, attributes);

export class Update {
  readonly #file: WrittenFile;
  readonly #fates: Fates;
  readonly #splices: Splice[] = [];

  constructor(file: WrittenFile, fates: Fates) {
    this.#file = file;
    this.#fates = fates;
  }

  /** Undefined if nothing is left of the file. */
  text(planned: BuildFile | undefined): string | undefined {
    const { text, calls, rules } = this.#file;
    const plans = planned?.rules ?? [];
    for (const rule of rules) {
      const plan = plans.find(({ written }) => written === rule);
      if (plan) this.#update(rule, plan);
      else if (rule.isManaged && !this.#fates.hasOwnFiles(rule)) this.#retire(rule);
      else if (rule.call.callee === "ts_library") this.#set(rule.call, "deps", this.#merged(rule, "deps", []));
    }
    const exports = this.#updateExports([...(planned?.exported ?? [])]);
    const added = [exports, ...plans.filter(({ written }) => !written).map(textOf)].filter(Boolean);
    if (this.#splices.length + added.length === 0) return text;

    const loaded = this.#updateLoad(calls, this.#spliced() + added.join(""));
    const rest = this.#spliced().replace(/(\r?\n)\s*$/, "$1");
    const whole = rest.trim() === "" ? paragraphs(loaded, ...added) : paragraphs(rest, ...added);
    return whole.trim() === "" && !planned ? undefined : whole;
  }

  #spliced(): string {
    let { text } = this.#file;
    const lineEnd = text.includes("\r\n") ? "\r\n" : "\n";
    for (const { start, end, text: put } of this.#splices.toSorted((a, b) => a.start - b.start).reverse())
      text = text.slice(0, start) + put.replace(/\r?\n/g, lineEnd) + text.slice(end);
    return text;
  }

  #source(nodes: readonly Span[]): string {
    return this.#file.text.slice(nodes[0]!.start, nodes.at(-1)!.end);
  }

  /** Also takes what `after` matches behind it. */
  #remove({ start, end }: Span, after: RegExp): void {
    this.#splices.push({ start, end: end + after.exec(this.#file.text.slice(end))![0].length, text: "" });
  }

  #removeArgument({ nameStart, end }: Item): void {
    const margin = /(?:\r?\n)?[ \t]*$/.exec(this.#file.text.slice(0, nameStart))![0];
    this.#remove({ start: nameStart - margin.length, end }, /^\s*,|/);
  }

  #set({ args }: Call, name: string, value: string | undefined): void {
    const item = argument(args, name);
    if (item && value === undefined) this.#removeArgument(item);
    else if (value === undefined || (item && tokensOf(this.#source([item])) === tokensOf(value))) return;
    else if (item) this.#splices.push({ start: item.start, end: item.end, text: value });
    else {
      const later = OWN_ATTRIBUTES.slice(OWN_ATTRIBUTES.indexOf(name) + 1);
      const next = args.findIndex((arg) => later.includes(arg.name ?? ""));
      const { end } = args[Math.max((next < 0 ? args.length : next) - 1, 0)]!;
      const line = /^\s*,[^\S\n]*(?:#[^\r\n]*)?(?=\r?\n)/.exec(this.#file.text.slice(end))?.[0];
      const at = end + (line?.length ?? 0);
      this.#splices.push({ start: at, end: at, text: line ? `\n    ${name} = ${value},` : `, ${name} = ${value}` });
    }
  }

  /** The entries that stay, then the planned ones that are new. */
  #entries(rule: WrittenRule, name: string, planned: readonly string[]): Entry[] {
    const kept = entriesIn(argument(rule.call.args, name)).flatMap((entry) => {
      const isSure = planned.includes(entry.value) || name === "visibility" || (hasComment(entry) && name === "srcs");
      const value = isSure ? entry.value : this.#fates.of(rule, name, entry.value);
      return value === undefined ? [] : { ...entry, value };
    });
    return [...kept, ...planned.map((value) => ({ value }))];
  }

  /** The terms of a sum that are neither a list of strings nor init's glob. */
  #otherTerms({ call: found }: WrittenRule, name: string): string[] {
    const glob = globOf(found)?.[0];
    return termsOf(argument(found.args, name)).flatMap((term) =>
      entriesOf(term) || term[0] === glob ? [] : this.#source(term),
    );
  }

  #merged(rule: WrittenRule, name: string, planned: readonly string[]): string | undefined {
    const item = argument(rule.call.args, name);
    const others = this.#otherTerms(rule, name);

    // Who may see a library is the user's choice, once it is written.
    if (name === "visibility" && item && rule.call.callee !== "filegroup") return this.#source([item]);

    // What a variable or a select() holds is not known, and Bazel refuses a label twice. The fixer finds what is missing.
    const entries = this.#entries(rule, name, others.length > 0 ? [] : planned);
    const keyOf = (all: readonly Entry[]): string => [...new Set(all.map(({ value }) => value))].sort().join("\n");
    if (isKept(item) || keyOf(entries) === keyOf(entriesIn(item))) return item && this.#source([item]);
    return [...(entries.length > 0 ? [indent(list(entries))] : []), ...others].join(" + ") || undefined;
  }

  #srcs(rule: WrittenRule, { glob, kept, listed }: Files): string {
    const entries = this.#entries(
      rule,
      "srcs",
      listed.map((entry) => (typeof entry === "string" ? entry : entry.value)),
    );
    const others = this.#otherTerms(rule, "srcs");
    return [indent(filesText({ glob, kept, listed: entries })), ...others].join(" + ");
  }

  #update(rule: WrittenRule, { attributes, notes }: Rule): void {
    const { args, comments, start } = rule.call;
    const own = comments.filter(isOwnComment);
    if (own.map(({ text }) => text.trim()).join() !== notes.join()) {
      for (const comment of own) this.#remove(comment, /^\r?\n/);
      this.#splices.push({ start, end: start, text: notes.map((note) => `${note}\n`).join("") });
    }
    for (const [name, value] of Object.entries(attributes)) {
      const item = argument(args, name);
      if (isKept(item)) continue;
      if (name === "deps" || name === "visibility")
        this.#set(rule.call, name, this.#merged(rule, name, (value || []) as string[]));
      else if (name === "srcs") this.#set(rule.call, name, this.#srcs(rule, value as Files));
      else this.#set(rule.call, name, isEmpty(value) ? undefined : indent(valueText(value, name)));
    }
  }

  /** A rule that has no files left goes, unless the user has a part in it. Then it is theirs, and keeps its name. */
  #retire(rule: WrittenRule): void {
    const { args, comments, callee, start, end } = rule.call;
    const isConfig = callee === "ts_config";
    const hasOwnPart =
      this.#fates.isNamed(rule) ||
      comments.some((comment) => !isOwnComment(comment)) ||
      args.some(
        (arg) => !OWN_ATTRIBUTES.includes(arg.name ?? "") || hasComment(arg) || entriesIn(arg).some(hasComment),
      );
    const isSound = !isConfig || this.#fates.exists(stringOf(argument(args, "src")?.nodes) ?? "");
    if (!hasOwnPart || !isSound) return this.#remove({ start: comments[0]?.start ?? start, end }, /^\s*/);

    for (const comment of comments.filter(isOwnComment)) this.#remove(comment, /^\r?\n/);
    if (!isConfig)
      for (const name of ["srcs", "package_json", "recheck", "tsconfig"]) this.#set(rule.call, name, undefined);
    this.#set(rule.call, "deps", this.#merged(rule, "deps", []));
  }

  /** Returns the call to add, if there is none to add to. */
  #updateExports(planned: readonly string[]): string {
    const { calls, rules } = this.#file;
    const exports = calls.filter(({ callee }) => callee === "exports_files");
    const present = new Set(exports.flatMap(({ args }) => entriesIn(args[0]).map(({ value }) => value)));
    let missing = planned.filter((name) => !present.has(name));
    const isOurs = rules.length === 0 || rules.some(({ isManaged }) => isManaged);
    for (const found of exports.filter(({ args }) => args.length === 1)) {
      const before = entriesOf(found.args[0]!.nodes);
      const kept = before?.filter(({ value }) => !isOurs || !value.endsWith(".json") || this.#fates.exists(value));
      if (!kept || (kept.length === before!.length && missing.length === 0)) continue;
      if (kept.length + missing.length === 0) this.#remove(found, /^\s*/);
      else this.#splices.push({ ...found.args[0]!, text: list([...kept, ...missing]) });
      missing = [];
    }
    return missing.length > 0 ? `exports_files(${list(missing)})\n` : "";
  }

  /** Returns the load statement that an empty file would need. */
  #updateLoad(calls: readonly Call[], text: string): string {
    const loads = calls.filter(({ callee }) => callee === "load");
    const ours = loads.find(({ args }) => stringOf(args[0]?.nodes) === RULES);
    const namesIn = ({ args }: Call): string[] => args.slice(1).map(({ name, nodes }) => name ?? stringOf(nodes) ?? "");
    const elsewhere = loads.filter((load) => load !== ours).flatMap(namesIn);
    const used = SYMBOLS.filter((name) => new RegExp(`\\b${name}\\b(?!["'])`).test(text) && !elsewhere.includes(name));
    if (!ours) {
      const last = loads.at(-1);
      const top =
        last?.end ?? /^(?:\s*#.*\r?\n(?=\r?\n|#|$))*(?:\s*"""[^]*?"""\r?\n)?/.exec(this.#file.text)![0].length;
      const statement = last ? `\n${loadOf(used).trim()}` : top === 0 ? `${loadOf(used)}\n` : `\n${loadOf(used)}`;
      if (used.length > 0 && this.#file.text.trim()) this.#splices.unshift({ start: top, end: top, text: statement });
      return loadOf(used);
    }
    const others = ours.args.slice(1).filter(({ name, nodes }) => name ?? !SYMBOLS.includes(stringOf(nodes) ?? ""));
    const written = others.map(({ nameStart, end }) => this.#file.text.slice(nameStart, end));
    const symbols = [...written, ...used.map((name) => `"${name}"`)].sort();
    if (symbols.length === 0) this.#remove(ours, /^\s*/);
    else if (symbols.length !== ours.args.length - 1 || used.some((name) => !namesIn(ours).includes(name)))
      this.#splices.push({ ...ours, text: `load("${RULES}", ${symbols.join(", ")})` });
    return loadOf(used);
  }
}

export const NO_FILE: WrittenFile = { path: ROOT, text: "", calls: [], rules: [] };
