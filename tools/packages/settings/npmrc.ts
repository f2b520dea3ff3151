// The .npmrc files, which every manager but Berry reads.
import path from "node:path";
import ini from "ini";
import { parseFile } from "../../locks/readers/document.ts";
import { expand, type Layer, layerOf, layerOfVariables, type Surroundings } from "./settings.ts";

/** A path as a setting has it. */
export function pathIn(around: Surroundings, text: string, base = around.project.folder): string {
  return path.resolve(base, text.replace(/^~(?=\/|$)/, around.home));
}

/** `file` is absolute if it is the user's own. Only those may name a program to run for a token. */
export function readNpmrc(around: Surroundings, file: string): Layer {
  const layer = layerOf(parseFile(around, file, ini.parse) ?? {});
  return layer
    .filter(([key]) => file.startsWith("/") || !key.endsWith("tokenHelper"))
    .map(([key, text]) => {
      const value = expand(text, around.variables);
      return [expand(key, around.variables), /(?:ca|cert|key)file$/.test(key) ? pathIn(around, value) : value];
    });
}

export interface NpmLayers {
  /** The global file, then the user's. */
  readonly machine: readonly Layer[];
  readonly project: Layer;
  readonly environment: Layer;
}

/** `userFile` takes the place of the user's .npmrc. */
export function npmLayers(around: Surroundings, userFile?: string): NpmLayers {
  const [environment, project] = [layerOfVariables(around.variables, "npm_config_"), readNpmrc(around, ".npmrc")];
  const user = readNpmrc(around, pathIn(around, userFile ?? new Map(environment).get("userconfig") ?? "~/.npmrc"));
  const known = new Map([...user, ...environment]);
  const global = known.get("globalconfig") ?? `${known.get("prefix") ?? around.defaults.prefix}/etc/npmrc`;
  return { machine: [readNpmrc(around, pathIn(around, global)), user], project, environment };
}
