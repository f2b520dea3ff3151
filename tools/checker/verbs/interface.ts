import { writeCache } from "../formats/cache.ts";
import { readUnit } from "../inputs/unit.ts";
import { linkedCache } from "../interface/linked.ts";
import { unusedCaches } from "../program/unused-inputs.ts";
import { openTarget } from "../reuse/reuse.ts";
import { success, type Verb } from "./verb.ts";

/** Writes the cache of a target that is not checked. */
export const run: Verb = async (request, startCompiler, store) => {
  const { loaded, finish } = openTarget(readUnit(request), await startCompiler(), store, {
    key: `interface ${request.flags.one("unused-out")}`,
    isChecked: false,
    requiresAnnotations: false,
  });
  const outputs = {
    "cache-out": writeCache(linkedCache(loaded, false)),
    "unused-out": unusedCaches(loaded).join("\n"),
  };
  return success(outputs, finish());
};
