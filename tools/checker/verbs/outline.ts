import { writeCache } from "../formats/cache.ts";
import { readUnit } from "../inputs/unit.ts";
import { outlineCache } from "../interface/outline.ts";
import { success, type Verb } from "./verb.ts";

/** Writes the cache of an annotated target, from its own sources alone. */
export const run: Verb = async (request, startCompiler) =>
  success({ "cache-out": writeCache(outlineCache(readUnit(request), await startCompiler())) });
