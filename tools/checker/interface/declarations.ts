// A cut has the types of its source, so a target's declarations can be written from its cache.
import { isDeclaration, isJson } from "../basics/paths.ts";
import type { Cache, CachedFile } from "../formats/cache.ts";
import type { Code } from "../inputs/source.ts";
import type { Unit } from "../inputs/unit.ts";
import type { Compiler } from "../program/compiler.ts";
import { directive } from "../program/edits.ts";
import { loadProgram } from "../program/load.ts";
import { unusedCaches } from "../program/unused-inputs.ts";
import { Layout } from "./layout.ts";
import { linkedDeclarations } from "./linked.ts";

/** The compiler can name a type of an npm package only if it has seen by which name the package is imported. */
function asSource(path: string, { text, source, pins = {} }: CachedFile): Code {
  let code = text;
  for (const [name, file] of Object.entries(pins)) {
    if (file.includes("/node_modules/") && !name.startsWith('".'))
      code = code.replaceAll(JSON.stringify(file), () => JSON.stringify(name.slice(1, -1)));
  }
  return { path, shownPath: source, text: code, code };
}

/** `unit` is the target without its sources. */
export function declare(unit: Unit, cache: Cache, compiler: Compiler): { files: Cache["files"]; unused: string[] } {
  const files = Object.entries(cache.files).filter(([, { standsFor }]) => !standsFor);
  const hasCode = files.some(([path, { isUnread }]) => !isJson(path) && !isDeclaration(path) && !isUnread);
  if ((cache.declarations && cache.hidesInternals !== "when built") || !hasCode) return { files: {}, unused: [] };

  // What the imports of dropped code brought is loaded all the same. First-party files come as they do for any target.
  const directives = cache.additions!.lists.flat().flatMap(([kind, name]) => {
    return kind === "anchor" || kind === "through" ? [] : directive(kind === "library" ? "lib" : "path", name);
  });
  const sources = new Map(files.map(([path, file]) => [path, asSource(path, file)]));
  const loaded = loadProgram({ ...unit, sources, output: undefined }, compiler, {
    open: (plan) => compiler.load(plan),
    requiresAnnotations: false,
    directives,
    opened: cache.opened ?? [],
  });
  const failures = files.flatMap(([file, { failing = [] }]) => failing.map((one) => ({ ...one, file })));
  const layout = new Layout(loaded.unit, loaded.config, new Map());
  return { files: linkedDeclarations(loaded, layout, failures), unused: unusedCaches(loaded) };
}
