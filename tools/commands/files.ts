// Reads and writes the user's files. A file is only ever replaced whole.
import * as fs from "node:fs";
import { dirname } from "node:path";

export function readIfPresent(path: string): string | undefined {
  return fs.statSync(path, { throwIfNoEntry: false })?.isFile() ? fs.readFileSync(path, "utf8") : undefined;
}

/** Writes `text` in one step, if the file still holds `expected`; undefined means that it is new. Its mode and links to it stay. */
export function replaceFile(path: string, expected: string | undefined, text: string): void {
  if (readIfPresent(path) !== expected) throw new Error(`${path} changed meanwhile. Run the command again.`);
  const real = expected === undefined ? path : fs.realpathSync(path);
  const temporary = `${real}.${process.pid}.tmp`;
  try {
    fs.mkdirSync(dirname(real), { recursive: true });
    fs.writeFileSync(temporary, text);
    if (expected !== undefined) fs.chmodSync(temporary, fs.statSync(real).mode);
    fs.renameSync(temporary, real);
  } finally {
    fs.rmSync(temporary, { force: true });
  }
}
