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
  /** Whether it compiles nothing and lacks a tsconfig or deps, so that its sources may be meant for a bundler alone. */
  readonly isLoose: boolean;
  /** The tag that leaves such a target out. */
  readonly optOutTag: string | undefined;
}

export function readDeclaration(flags: Flags): Declaration {
  const target = shortLabel(flags.one("label"));
  const call = shortLabel(flags.optional("call") ?? target);
  return {
    target,
    call,
    bareKind: flags.optional("bare-kind"),
    isLoose: flags.has("loose"),
    optOutTag: flags.optional("opt-out-tag"),
  };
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

/** The line of .bazelrc that leaves a target out. */
export const noCheckLine = (target: string): string =>
  `build --@rules_tscheck//rules:no_check=${quoteForShell(target)}`;

/** A tag on a macro's call may reach its other targets, or none. */
function howToLeaveOut({ target, call, optOutTag }: Declaration): string {
  const isTaggable = call === target && optOutTag !== undefined;
  return isTaggable
    ? buildozer(call, "add", "tags", optOutTag)
    : `echo ${quoteForShell(noCheckLine(target))} >> .bazelrc`;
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
