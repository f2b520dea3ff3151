// The baseline file. It is users' data: docs/baseline.md describes it, and every later release must read version 1.
import { sortedSet } from "../basics/names.ts";
import { InputError } from "../request/input-error.ts";
import type { Fingerprint } from "./fingerprint.ts";

const BASELINE_VERSION = 1;

/** Stands for the file of a finding about a whole target. */
export const NO_FILE = "(no file)";

/** Forgives one finding. */
export interface Entry extends Fingerprint {
  readonly file: string;
  readonly code: string;
  readonly message: string;
}

/** By target. */
export type Baseline = ReadonlyMap<string, readonly Entry[]>;

const CONFLICT = /^<{7}(?: .*)?\r?\n([^]*?)(?:^\|{7}(?: .*)?\r?\n[^]*?)?^={7}\r?\n([^]*?)^>{7}(?: .*)?\r?$/gm;
const COMMAND = "bazel run @rules_tscheck//tools/baseline";

/** The two texts that a file with git's conflict markers stands for, or else the text itself. */
export function sidesOf(text: string): string[] {
  return [...new Set([text.replace(CONFLICT, "$1"), text.replace(CONFLICT, "$2")])];
}

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);

function isEntry(value: unknown): value is Omit<Entry, "file"> {
  if (!isObject(value)) return false;
  const { code, message, source = "", near = "" } = value;
  return [code, message, source, near].every((field) => typeof field === "string");
}

export function parseBaseline(text: string, path: string): Baseline {
  const damaged = (cause: string): InputError =>
    new InputError(
      `The baseline ${path} is damaged: ${cause}.\nRestore it from version control, or empty it and record again: ${COMMAND} -- //...`,
    );
  if (text.search(CONFLICT) >= 0) {
    throw new InputError(
      `The baseline ${path} has the markers of a merge conflict.\nThis keeps what is still needed of both sides: ${COMMAND} -- --prune`,
    );
  }
  if (/^\s*(?:\{\s*\}\s*)?$/.test(text)) return new Map();

  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch (error) {
    throw damaged(`it is not JSON (${(error as Error).message})`);
  }
  const { version, targets } = isObject(json) ? json : ({} as Record<string, unknown>);
  if (typeof version === "number" && version > BASELINE_VERSION) {
    throw new InputError(
      `The baseline ${path} has version ${version}, and this rules_tscheck reads version ${BASELINE_VERSION}. Upgrade rules_tscheck.`,
    );
  }
  if (version !== BASELINE_VERSION) throw damaged(`it lacks "version": ${BASELINE_VERSION}`);
  if (!isObject(targets)) throw damaged('it lacks the object "targets"');

  const entriesOf = (target: string, files: unknown): Entry[] => {
    if (!isObject(files)) throw damaged(`${target} does not hold an object of files`);
    return Object.entries(files).flatMap(([file, entries]) => {
      if (Array.isArray(entries) && entries.every(isEntry)) return entries.map((entry) => ({ ...entry, file }));
      throw damaged(`${file} of ${target} does not hold a list of entries, each with a "code" and a "message"`);
    });
  };
  return new Map(Object.entries(targets).map(([target, files]) => [target, entriesOf(target, files)]));
}

function entryLine({ code, source, message, near }: Entry): string {
  const fields = Object.entries({ code, source, message, near }).filter(([, value]) => value !== undefined);
  return `{ ${fields.map(([name, value]) => `"${name}": ${JSON.stringify(value)}`).join(", ")} }`;
}

function block([open, close]: "{}" | "[]", items: readonly string[]): string {
  return items.length === 0 ? `${open}${close}` : `${open}\n  ${items.join(",\n").replaceAll("\n", "\n  ")}\n${close}`;
}

/** One line for each entry, and no counts or line numbers, so that changes to different files merge. */
export function formatBaseline(baseline: Baseline): string {
  const targets = sortedSet(baseline.keys()).flatMap((target) => {
    const lines = new Map<string, string[]>();
    for (const entry of baseline.get(target)!) {
      if (!lines.get(entry.file)?.push(entryLine(entry))) lines.set(entry.file, [entryLine(entry)]);
    }
    const files = sortedSet(lines.keys()).map(
      (file) => `${JSON.stringify(file)}: ${block("[]", lines.get(file)!.sort())}`,
    );
    return files.length === 0 ? [] : `${JSON.stringify(target)}: ${block("{}", files)}`;
  });
  return `${block("{}", [`"version": ${BASELINE_VERSION}`, `"targets": ${block("{}", targets)}`])}\n`;
}
