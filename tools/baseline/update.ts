// Brings one baseline file up to date, or says how it is not.
import { readFileSync } from "node:fs";
import { join, relative } from "node:path";
import { count, decode, formatBaseline, NO_FILE, parseBaseline, quoteForShell, sidesOf } from "../checker/index.ts";
import type { Build } from "../commands/bazel.ts";
import type { Invocation } from "../commands/command.ts";
import { readIfPresent, replaceFile } from "../commands/files.ts";
import { type Change, compare, uniteBaselines, withChanges } from "./changes.ts";
import type { Found } from "./found.ts";
import { goneAmong } from "./gone.ts";
import { covers } from "./patterns.ts";

/** `record` adds and drops entries, `prune` only drops them, and `check` says which it would drop. */
export type Mode = "record" | "prune" | "check";

const total = (changes: readonly Change[], kind: "added" | "dropped"): number =>
  changes.reduce((sum, change) => sum + change[kind].length, 0);

function listUnneeded(path: string, changes: readonly Change[], { say, flags, patterns }: Invocation): boolean {
  for (const { target, dropped } of changes) {
    for (const { file, code, source, message } of dropped) {
      say(`${target}: ${file === NO_FILE ? "" : `${file} - `}${code}: ${source ?? message}`);
    }
  }
  const unneeded = total(changes, "dropped");
  const args = ["--prune", ...flags, ...patterns].map(quoteForShell).join(" ");
  say(
    unneeded === 0
      ? `${path} holds nothing that is gone.`
      : `${path} holds ${count(unneeded, "finding")} that no check reports any more. To drop what is gone:\n  bazel run @rules_tscheck//tools/baseline -- ${args}`,
  );
  return unneeded === 0;
}

/** Gives false if a target could not be checked or, under `check`, if an entry is no longer needed. */
export async function update(path: string, found: Found, mode: Mode, build: Build, run: Invocation): Promise<boolean> {
  const { say, workspace, workingFolder, patterns } = run;
  const file = join(workspace, path);
  const original = readIfPresent(file);
  const text = original === undefined ? "" : decode(readFileSync(file));
  const sides = mode === "check" ? [text] : sidesOf(text);
  const baseline = uniteBaselines(sides.map((side) => parseBaseline(side, path)));
  const isNamed = (target: string): boolean => covers(patterns, relative(workspace, workingFolder), target);

  let isWhole = true;
  const changes: Change[] = [];
  for (const [target, entries] of [...found].sort(([a], [b]) => (a < b ? -1 : 1))) {
    if ("fatal" in entries) {
      if (!isNamed(target)) continue;
      say(`${target} cannot be checked, and no baseline forgives that. Its entries stay.\n  ${entries.fatal}`);
      isWhole = false;
      continue;
    }
    const change = compare(target, baseline.get(target) ?? [], entries);
    if (isNamed(target)) changes.push(mode === "record" ? change : { ...change, added: [] });
    else if (mode === "record" && change.added.length > 0) {
      say(
        `${target} is outside the pattern, and has ${count(change.added.length, "finding")} that the baseline lacks.`,
      );
    }
  }
  const silent = [...baseline.keys()].filter((target) => !found.has(target) && isNamed(target));
  for (const target of await goneAmong(silent, build, run)) changes.push(compare(target, baseline.get(target)!, []));

  if (mode === "check") return listUnneeded(path, changes, run) && isWhole;
  const next = withChanges(baseline, changes);
  const [added, dropped] = [total(changes, "added"), total(changes, "dropped")];
  if (added + dropped > 0 || sides[0] !== text || text.trim() === "") {
    replaceFile(file, original, formatBaseline(next).replaceAll("\n", text.includes("\r\n") ? "\r\n" : "\n"));
  }
  say(`${path} holds ${count([...next.values()].flat().length, "finding")}: ${added} added, ${dropped} dropped.`);
  return isWhole;
}
