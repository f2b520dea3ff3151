// Where a program starts from.
import { isTypesFolder, sortedSet } from "../basics/names.ts";
import { isJavaScript, isJson } from "../basics/paths.ts";
import { visibleCopies } from "../inputs/installed.ts";
import type { Unit } from "../inputs/unit.ts";
import type { Config, Query } from "./compiler.ts";
import { directive } from "./edits.ts";

/** Like a tsconfig's `include`, this takes JavaScript only under `allowJs`, and JSON only where it is imported. */
export function checkedSources(unit: Unit, config: Config): string[] {
  const takesJavaScript = unit.carriesJavaScript ? config.checksJavaScript : config.allowsJavaScript;
  return [...unit.sources.keys()].filter((path) => !isJson(path) && (takesJavaScript || !isJavaScript(path)));
}

export function namedTypes(config: Config): string[] {
  return (config.types ?? []).filter((name) => name !== "*");
}

/** An entry of `types` is looked for as if a file beside the tsconfig named it. */
export function typesQuery(configFolder: string, name: string): Query {
  return { importer: `${configFolder}/types.ts`, reference: { kind: "types", mode: "default", text: name } };
}

export function loadsDirectTypes(config: Config): boolean {
  return config.types?.includes("*") ?? true;
}

/** The @types folders that are loaded because deps list them. */
export function directTypes(unit: Unit, config: Config): string[] {
  return loadsDirectTypes(config) ? visibleCopies(unit, sortedSet([...unit.direct].filter(isTypesFolder))) : [];
}

/** Loads a file, or the entry point of an @types folder. */
export function loadDirective(path: string): string {
  return directive(isTypesFolder(path) ? "types" : "path", path);
}
