// Parses a lock or a file beside it, and takes values out of it with their types checked.
import yaml from "js-yaml";
import { LockError, type Project } from "../model/project.ts";

export type Fields = Readonly<Record<string, unknown>>;

/** A lock that is being read. */
export interface LockFile {
  readonly project: Project;
  readonly name: string;
  readonly text: string;
  /** The command that brings it up to date. */
  readonly command: string;
}

/** A value that the package manager could not have written. The message continues "the lock is damaged:". */
export class Damage extends Error {}

/** An empty value counts as an object with no fields. */
export function fieldsOf(value: unknown, what: string): Fields {
  if (value === undefined || value === null) return {};
  if (typeof value !== "object" || Array.isArray(value)) throw new Damage(`${what} is not an object`);
  return value as Fields;
}

export function textOf(value: unknown, what: string): string {
  if (typeof value !== "string") throw new Damage(`${what} is ${value === undefined ? "missing" : "not text"}`);
  return value;
}

export function optionalTextOf(value: unknown, what: string): string | undefined {
  return value === undefined || value === null ? undefined : textOf(value, what);
}

export function textsOf(value: unknown, what: string): string[] | undefined {
  return value === undefined || value === null ? undefined : [value].flat().map((item) => textOf(item, what));
}

/** An object whose values are all text, such as `dependencies`. */
export function textMapOf(value: unknown, what: string): Map<string, string> {
  const fields = Object.entries(fieldsOf(value, what));
  return new Map(fields.map(([key, text]) => [key, textOf(text, `"${key}" in ${what}`)]));
}

/** A value deep in a file of settings, or undefined. The package manager is the judge of those files. */
export function settingAt(value: unknown, ...keys: string[]): unknown {
  const step = (at: unknown, key: string): unknown =>
    typeof at === "object" && at !== null && Object.hasOwn(at, key) ? (at as Fields)[key] : undefined;
  return keys.reduce(step, value);
}

/** A setting with few values. One that this program does not know could mean any tree. */
export function choiceOf<Choice extends string>(
  lock: LockFile,
  file: string,
  name: string,
  value: unknown,
  choices: readonly Choice[],
): Choice | undefined {
  if (value === undefined || value === null) return undefined;
  if (choices.includes(value as Choice)) return value as Choice;
  throw new LockError(
    `${lock.project.shown(file)} sets \`${name}\` to ${JSON.stringify(value)}, and npm.packages knows ${choices.join(", ")}. Correct it, or update rules_tscheck.`,
  );
}

/** Every scalar stays text: a version such as 1.10 is no number. pnpm puts the locks of its own tools first. */
export function parseYaml(text: string): unknown {
  return yaml.loadAll(text, null, { schema: yaml.FAILSAFE_SCHEMA.extend({ implicit: [MERGE] }) }).findLast(Boolean);
}

const MERGE = (yaml as unknown as { types: { merge: yaml.Type } }).types.merge;

export function parseText(shown: string, text: string, parse: (text: string) => unknown, remedy: string): Fields {
  if (/^<{7}/m.test(text)) throw new LockError(`${shown} holds a merge conflict. ${remedy}`);
  try {
    return fieldsOf(parse(text), "its content");
  } catch (error) {
    const cause = (error as Error).message.split("\n")[0]!.replace(/\.$/, "");
    throw new LockError(`${shown} cannot be parsed: ${cause}. ${remedy}`);
  }
}

export function parseLock({ project, name, text, command }: LockFile, parse: (text: string) => unknown): Fields {
  return parseText(project.shown(name), text, parse, `Restore it, or run \`${command}\`.`);
}

/** A file beside the lock, or undefined if there is none. */
export function parseFile(
  lock: Pick<LockFile, "project" | "command">,
  file: string,
  parse: (text: string) => unknown,
): Fields | undefined {
  const text = lock.project.read(file);
  if (text === undefined) return undefined;
  return parseText(lock.project.shown(file), text, parse, `Once it is repaired, run \`${lock.command}\`.`);
}
