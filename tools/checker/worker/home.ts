// Where the workers of one Bazel output base keep what they share, and how they know it for their own.
import { readdirSync, readFileSync, realpathSync, statSync } from "node:fs";
import { join } from "node:path";
import { digestOf } from "../basics/digest.ts";

const OUTPUT_TREE = "/bazel-out/";

/**
 * `checker` is the real folder of this program, which leads out of a worker's sandbox. The store is in the output
 * tree, so that `bazel clean` empties it.
 */
export function storeFolder(checker: string): string {
  const end = checker.lastIndexOf(OUTPUT_TREE);
  return join(end < 0 ? "." : checker.slice(0, end), OUTPUT_TREE, "_tscheck_reuse");
}

/** Differs for any other checker or compiler. */
export function identityOf(checker: string, compiler: string): string {
  const scripts = readdirSync(checker, { recursive: true, encoding: "utf8" }).filter((name) => /\.[jt]s$/.test(name));
  const { size, mtimeMs, ino } = statSync(compiler);
  const texts = scripts.sort().map((name) => readFileSync(join(checker, name), "utf8"));
  return digestOf([texts, realpathSync(compiler), size, mtimeMs, ino, process.version]);
}
