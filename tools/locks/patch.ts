// Applies a patch, as `pnpm patch` and its kin write them, to an unpacked package.
import fs from "node:fs";
import path from "node:path";
import { applyPatch, parsePatch, type StructuredPatch } from "diff";
import { LockError } from "./model/project.ts";

// The compiler reads no other files, so a change to one need not even apply.
const MATTERS = /\.(?:[cm]?[jt]s|[jt]sx|json)$/;

/** The file's path in the package, or undefined on the side of a change where there is none. */
function pathIn(name: string | undefined, shown: string): string | undefined {
  if (name === undefined || name === "/dev/null") return undefined;
  const inside = path.posix.normalize(name.replace(/^[ab]\//, ""));
  if (!/^(?:\/|\.\.\/)/.test(inside)) return inside;
  throw new LockError(`${shown} changes ${name}, which is outside the package. Make the patch again.`);
}

function applyChange(folder: string, change: StructuredPatch, shown: string): void {
  const from = change.isCreate ? undefined : pathIn(change.oldFileName, shown);
  const to = change.isDelete ? undefined : pathIn(change.newFileName, shown);
  if (change.isBinary || ![from, to].some((name) => name !== undefined && MATTERS.test(name))) return;

  const source = from === undefined ? undefined : path.join(folder, from);
  const before = source === undefined ? "" : fs.existsSync(source) && fs.readFileSync(source, "utf8");
  if (source !== undefined && !change.isCopy) fs.rmSync(source, { force: true });
  if (to === undefined) return;

  // Package managers overlook white space at the end of a line.
  const compareLine = (_: number, line: string | undefined, __: string, wanted: string): boolean =>
    line?.trimEnd() === wanted.trimEnd();
  const after = before !== false && applyPatch(before, change, { compareLine });
  if (after === false)
    throw new LockError(`${shown} does not fit ${from ?? to}. Make the patch again for this version.`);
  fs.mkdirSync(path.dirname(path.join(folder, to)), { recursive: true });
  fs.writeFileSync(path.join(folder, to), after);
}

/** Package managers install no link from a tarball, and a patch must not write through one. */
function removeLinks(folder: string): void {
  for (const entry of fs.readdirSync(folder, { withFileTypes: true })) {
    if (entry.isDirectory()) removeLinks(path.join(folder, entry.name));
    else if (!entry.isFile()) fs.unlinkSync(path.join(folder, entry.name));
  }
}

/** `shown` stands for the patch in messages. */
export function patchFolder(folder: string, text: string, shown: string): void {
  let changes: StructuredPatch[];
  try {
    changes = parsePatch(text).filter(({ oldFileName, newFileName }) => (oldFileName ?? newFileName) !== undefined);
  } catch (error) {
    throw new LockError(`${shown} cannot be parsed: ${(error as Error).message}. Make the patch again.`);
  }
  if (changes.length === 0) throw new LockError(`${shown} changes no file. Restore it, or make the patch again.`);
  removeLinks(folder);
  for (const change of changes) applyChange(folder, change, shown);
}
