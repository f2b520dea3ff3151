import fc from "fast-check";
import { test } from "vitest";
import { sharedChecker } from "../support/project.ts";
import { smallCompiler } from "../support/small-compiler.ts";
import { sharedOracle } from "./support/oracle.ts";
import { agreesWithTsc, runs, warmEqualsFresh } from "./support/properties.ts";

const compiler = smallCompiler();
const checker = sharedChecker(compiler);
const oracle = sharedOracle(compiler);
const timeout = 300_000 * Number(process.env.TSCHECK_FUZZ ?? 1);

test("generated graphs get the errors of tsc", { timeout }, async () => {
  await fc.assert(agreesWithTsc(checker, oracle), runs(100));
});

test("after each edit, a warm worker's outputs are those of a fresh build", { timeout }, async () => {
  await fc.assert(warmEqualsFresh(checker, compiler), runs(3));
});
