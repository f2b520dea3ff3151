// Tells the targets that are gone from those that only gave no report this time.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { shortLabel } from "../checker/index.ts";
import { type Build, word } from "../commands/bazel.ts";
import { BUILD_FILE_NAMES } from "../commands/build-files.ts";
import { groupBy } from "../commands/collections.ts";
import type { Invocation } from "../commands/command.ts";
import { splitLabel } from "./patterns.ts";

/**
 * Of targets that gave no report, those that were deleted or are no longer checked.
 * The rest failed to build, or Bazel left them out: they are `manual`, say, or meant for another platform.
 */
export async function goneAmong(
  targets: readonly string[],
  build: Build,
  { bazel, workspace }: Pick<Invocation, "bazel" | "workspace">,
): Promise<string[]> {
  const isUnchecked = (target: string): boolean => build.succeeded && build.completed.has(target);
  const gone = targets.filter(isUnchecked);
  const byFolder = groupBy(
    targets.filter((target) => !isUnchecked(target)),
    (target) => splitLabel(target).folder,
  );
  for (const [folder, candidates] of byFolder) {
    const isPackage = BUILD_FILE_NAMES.some((name) => existsSync(join(workspace, folder, name)));
    const rules = isPackage ? await bazel.strictQuery(word(`//${folder}:all`)) : [];
    if (!rules) continue;

    // A report may carry the name of a macro, which need not be that of any rule.
    const isMacro = async (target: string): Promise<boolean> => {
      const name = splitLabel(target).name.replace(/[^\w/-]/g, ".");
      const made = await bazel.strictQuery(`attr(declared_by, "^${name}$", ${word(`//${folder}:all`)})`);
      return made?.length !== 0;
    };
    const existing = new Set(rules.map(shortLabel));
    for (const target of candidates) {
      if (!existing.has(target) && !(rules.length > 0 && (await isMacro(target)))) gone.push(target);
    }
  }
  return gone;
}
