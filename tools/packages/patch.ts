// Applies a patch, as `pnpm patch` and its kin write them, to the files of a package.
import { posix } from "node:path";
import { applyPatch, parsePatch, type StructuredPatch } from "diff";
import { LockError } from "../locks/model/project.ts";

// The compiler reads no other files, so a change to one need not even apply.
const MATTERS = /\.(?:[cm]?[jt]s|[jt]sx|json)$/;

/** A patch, as its messages name it. `root` is what its paths have before those in the package. */
interface Named {
  readonly shown: string;
  readonly root?: string;
}

/** The file's path in the package, or undefined on the side of a change where there is none. */
function pathIn(name: string | undefined, { shown, root = "" }: Named): string | undefined {
  if (name === undefined || name === "/dev/null") return undefined;
  const inside = posix.normalize(name.replace(/^[ab]\//, ""));
  if (inside.startsWith(root) && !/^(?:\/|\.\.\/)/.test(inside)) return inside.slice(root.length);
  throw new LockError(`${shown} changes ${name}, which is outside the package. Make the patch again.`);
}

function applyChange(files: Map<string, Buffer>, change: StructuredPatch, patch: Named): void {
  const from = change.isCreate ? undefined : pathIn(change.oldFileName, patch);
  const to = change.isDelete ? undefined : pathIn(change.newFileName, patch);
  if (change.isBinary || ![from, to].some((name) => name !== undefined && MATTERS.test(name))) return;

  const before = from === undefined ? "" : files.get(from)?.toString();
  if (from !== undefined && !change.isCopy) files.delete(from);
  if (to === undefined) return;

  // Package managers overlook white space at the end of a line.
  const compareLine = (_: number, line: string | undefined, __: string, wanted: string): boolean =>
    line?.trimEnd() === wanted.trimEnd();
  const after = before !== undefined && applyPatch(before, change, { compareLine });
  if (after === false)
    throw new LockError(`${patch.shown} does not fit ${from ?? to}. Make the patch again for this version.`);
  files.set(to, Buffer.from(after));
}

export function patchFiles(files: Map<string, Buffer>, text: string, patch: Named): void {
  const { shown } = patch;
  let changes: StructuredPatch[];
  try {
    changes = parsePatch(text).filter(({ oldFileName, newFileName }) => (oldFileName ?? newFileName) !== undefined);
  } catch (error) {
    throw new LockError(`${shown} cannot be parsed: ${(error as Error).message}. Make the patch again.`);
  }
  if (changes.length === 0) throw new LockError(`${shown} changes no file. Restore it, or make the patch again.`);
  for (const change of changes) applyChange(files, change, patch);
}
