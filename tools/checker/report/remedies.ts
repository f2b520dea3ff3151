// How a BUILD file is to be edited, as commands that work as they are printed.
import { shortLabel } from "../basics/names.ts";
import type { Remedy } from "../checks/check.ts";
import type { Flags } from "../request/flags.ts";
import type { ReportedFinding } from "./report.ts";
import { quoteForShell } from "./shell.ts";

export interface Declaration {
  readonly target: string;
  /** The label by which its BUILD file knows it. It differs from `target` where a macro made that under another name. */
  readonly call: string;
  /** Its kind, if it compiles nothing and has neither deps nor a tsconfig. */
  readonly bareKind: string | undefined;
  /** The tag that leaves it out, if its sources may be meant for a bundler alone. */
  readonly optOutTag: string | undefined;
}

export function readDeclaration(flags: Flags): Declaration {
  const target = shortLabel(flags.one("label"));
  const call = shortLabel(flags.optional("call") ?? target);
  return { target, call, bareKind: flags.optional("bare-kind"), optOutTag: flags.optional("opt-out-tag") };
}

const fixer = (target: string): string => `bazel run @rules_tscheck//tools/fix -- ${quoteForShell(target)}`;

/** buildozer splits its command at spaces. */
export const buildozerEdit = (...words: string[]): string => words.map((word) => word.replaceAll(" ", "\\ ")).join(" ");

const buildozer = (call: string, ...words: string[]): string =>
  `buildozer ${quoteForShell(buildozerEdit(...words))} ${quoteForShell(call)}`;

export function remedyFields(
  remedy: Remedy | undefined,
  { target, call }: Declaration,
): Pick<ReportedFinding, "fix" | "help"> {
  if (!remedy) return {};
  if (remedy.kind === "advice") return { help: remedy.text };
  if (remedy.kind === "find-dep") return { help: `If a dep is missing, this adds it: ${fixer(target)}` };
  const action = remedy.kind === "add-dep" ? "add" : "remove";
  return {
    ...(call !== target && { help: `The macro call ${call} makes this target, and must pass its deps on to it.` }),
    fix: { action, dep: remedy.dep, command: buildozer(call, action, "deps", remedy.dep) },
  };
}

const BY_KIND = "name only the other kinds of rule in ts_check_aspect(kinds = [...])";

/** A tag on a macro's call may reach its other targets too, so no command is given for that. */
export const inMacro = ({ call, optOutTag }: Declaration): string =>
  `tag it "${optOutTag}" in the macro behind ${call}, or ${BY_KIND}`;

function howToLeaveOut(declaration: Declaration): string {
  const { target, call, optOutTag } = declaration;
  if (optOutTag === undefined) return BY_KIND;
  return call === target ? buildozer(call, "add", "tags", optOutTag) : inMacro(declaration);
}

export function adviceIfBare(declaration: Declaration): string | undefined {
  const { target, bareKind } = declaration;
  if (bareKind === undefined) return undefined;
  return [
    `${target} is a ${bareKind} with TypeScript, but with no deps and no tsconfig of its own.`,
    `If it only hands files to a bundler, leave it out: ${howToLeaveOut(declaration)}`,
    `Otherwise give it deps. This does whichever fits: ${fixer(target)}`,
  ].join("\n");
}
