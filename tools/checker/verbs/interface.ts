import { linkedCache } from "../cache/linked.ts";
import { writeCache } from "../inputs/cache.ts";
import { readUnit } from "../inputs/unit.ts";
import { loadProgram } from "../program/load.ts";
import { unusedCaches } from "../program/unused-inputs.ts";
import { success, type Verb } from "./verb.ts";

/** Writes the cache of a target that is not checked. */
export const run: Verb = async (request, startCompiler) => {
  const loaded = loadProgram(readUnit(request), await startCompiler(), false);
  return success({
    "cache-out": writeCache(linkedCache(loaded, false)),
    "unused-out": unusedCaches(loaded).join("\n"),
  });
};
