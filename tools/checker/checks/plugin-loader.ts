import { Console } from "node:console";
import { isBuiltin } from "node:module";
import { posix } from "node:path";
import { compileFunction } from "node:vm";
import { isRelative } from "../basics/names.ts";
import { isJson, parentOf, typeScriptPath } from "../basics/paths.ts";
import type { Source } from "../inputs/source.ts";

export interface PluginCode {
  readonly main: string;
  readonly files: ReadonlyMap<string, Source>;
  toCommonJs(source: Source): string;
}

/** Runs a plugin's modules afresh. Node's own loader would keep old code, and old state, for the life of the worker. */
export function loadPlugin(
  { main, files, toCommonJs }: PluginCode,
  provided: Readonly<Record<string, object>>,
): unknown {
  const modules = new Map<Source, { exports: unknown }>();

  // A worker's stderr goes to a log that nobody reads; its stdout is shown with the action.
  const console = new Console({ stdout: process.stdout, colorMode: false });

  const run = (source: Source): unknown => {
    let module = modules.get(source);
    if (!module) {
      modules.set(source, (module = { exports: isJson(source.path) ? JSON.parse(source.text) : {} }));
      if (!isJson(source.path)) {
        // In a function of its own, the module may declare these names anew.
        const code = `(function () {${toCommonJs(source)}\n})();`;
        const body = compileFunction(code, ["exports", "require", "module", "console"], { filename: source.shownPath });
        body(module.exports, (specifier: string) => require(source, specifier), module, console);
      }
    }
    return module.exports;
  };

  const require = (importer: Source, specifier: string): unknown => {
    if (Object.hasOwn(provided, specifier)) return provided[specifier];
    if (isBuiltin(specifier)) return process.getBuiltinModule(specifier);
    const path = posix.join(parentOf(importer.path), specifier);
    const found = [path, typeScriptPath(path), `${path}.ts`, `${path}.js`, `${path}/index.ts`].find((candidate) =>
      files.has(candidate),
    );
    if (isRelative(specifier) && found) return run(files.get(found)!);
    throw new Error(
      `${importer.shownPath} imports "${specifier}". At run time a plugin can import only the sources of its deps, by relative path; Node's modules; typescript/ast and typescript/sync.`,
    );
  };

  return (run(files.get(main)!) as { default?: unknown }).default;
}
