// Each key is a digest of all that some results depend on.
import { memoized } from "../basics/collections.ts";
import { digestOf } from "../basics/digest.ts";
import { isJson, isManifest, parentOf } from "../basics/paths.ts";
import type { FileTree } from "../inputs/file-tree.ts";
import type { FileInterface, Program, ProgramPlan, ResolvedReference } from "../program/compiler.ts";
import { isPrelude } from "../program/flow-files.ts";
import { type Loading, mayAddToScope } from "../program/loaded.ts";

/** A comment that suppresses errors, and the line that it is for. */
const SUPPRESSED_LINE = /@ts-(?:expect-error|ignore|nocheck).*\s*.*/g;

export function contextKey({ config, types, requiresAnnotations, tree }: ProgramPlan): string {
  const packages = Array.from(tree.folders, ([path, folder]) => [path, folder.version()]);
  return digestOf([config.options, config.folder, config.keepsDocs, types, requiresAnnotations, packages]);
}

/** Tells the version of each first-party file of a tree: the digests of its text and of its package.json. */
export function versionsIn(tree: FileTree, program: Program): (file: string) => string {
  const ofManifest = memoized((folder: string) => digestOf(tree.manifestOf(`${folder}/_`) ?? ""));
  return memoized((file) => `${digestOf(program.textOf(file))} ${ofManifest(parentOf(file))}`);
}

export function layoutKey(plan: ProgramPlan, program: Program, versionOf: (file: string) => string): string {
  const { tree, sources, features, isPlainModule } = plan;
  const own = new Set(sources);
  const declaresModules = (file: string): unknown => {
    if (!own.has(file)) return tree.files.has(file) && !isPlainModule(file) && !isJson(file) ? versionOf(file) : 0;
    const { modules = [], augments = [] } = program.syntaxOf(file).shown.ambient ?? {};
    return [modules, augments];
  };
  return digestOf([
    [...features].sort(),
    Array.from(tree.files, ([path, text]) => (isManifest(path) ? [path, text] : path)).filter(
      (path) => !isPrelude(String(path)),
    ),
    [...tree.links],
    [...program.files]
      .filter((file) => !isPrelude(file))
      .sort()
      .map((file) => [file, declaresModules(file)]),
  ]);
}

export function scopeKey(loading: Loading, { features }: ProgramPlan): string {
  const { program, sources, tree, hidden } = loading;

  // A depth error is reported only in the first file that meets it, so what one file suppresses can matter to any other.
  const suppressed = sources.flatMap(
    (file) =>
      tree.files
        .get(file)!
        .match(SUPPRESSED_LINE)
        ?.map((line) => [file, line]) ?? [],
  );
  const adding = [...program.files].filter((file) => mayAddToScope(loading, file));
  return digestOf([[...features].sort(), adding, [...hidden], suppressed]);
}

/** A hash of where some references lead. */
export function targetsKey(references: readonly ResolvedReference[]): string {
  return JSON.stringify(
    references.map(({ kind, mode, text, file, declaredIn }) => [kind, mode, text, file, declaredIn]),
  );
}

/** A source's interface, less the names of what the cut has dropped: those only choose between two errors. */
export function shapeOf({ text, statements }: FileInterface): string {
  return text.slice(0, statements.at(-1)?.end);
}
