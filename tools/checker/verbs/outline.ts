import { writeCache, writeDeclarations } from "../formats/cache.ts";
import { readUnit } from "../inputs/unit.ts";
import { outlineCache, outlineDeclarations } from "../interface/outline.ts";
import { success, type Verb } from "./verb.ts";

/** Writes the cache of an annotated target, or its declarations, from its own sources alone. */
export const run: Verb = async (request, startCompiler) => {
  const [unit, compiler] = [readUnit(request), await startCompiler()];
  return success(
    request.flags.has("cache-out")
      ? { "cache-out": writeCache(outlineCache(unit, compiler)) }
      : { "declarations-out": writeDeclarations(outlineDeclarations(unit, compiler)) },
  );
};
