import { writeDeclarations } from "../formats/cache.ts";
import { cacheInput, readUnit } from "../inputs/unit.ts";
import { declare } from "../interface/declarations.ts";
import { success, type Verb } from "./verb.ts";

/** Writes a target's declarations from its cache, so that an edit which spares dependents spares this too. */
export const run: Verb = async (request, startCompiler) => {
  const cache = cacheInput(request, request.flags.one("own-cache")).read();
  const { files, unused } = declare(readUnit(request), cache, await startCompiler());
  return success({ "declarations-out": writeDeclarations(files), "unused-out": unused.join("\n") });
};
