// The settings that decide where a package is fetched from, and how. Those of every manager are put into npm's words:
//
//   registry, @SCOPE:registry    The default registry, and that of a scope
//   NAME:named-registry          One that pnpm knows by a name
//   //HOST/PATH/:FIELD           Credentials and certificates for the addresses below that one
//   //HOST/PATH/:@SCOPE:FIELD    The same for one scope, or with `@*` for any
//   hosts PATTERN:FIELD          A proxy or certificates for the hosts that fit the pattern
//   proxy, cafile and the like   As in .npmrc
import { parseEnv } from "node:util";
import type { Project } from "../../locks/model/project.ts";

export type Settings = ReadonlyMap<string, string>;

/** The settings of one file, or of the environment. */
export type Layer = readonly (readonly [key: string, value: string])[];

export type Variables = Readonly<Record<string, string | undefined>>;

export interface NpmDefaults {
  readonly registry: string;
  /** The folder that has the global npmrc in its `etc`. */
  readonly prefix: string;
  readonly allowRemote?: string;
}

/** Where a manager's settings are found. `project` and `command` are as in a LockFile. */
export interface Surroundings {
  readonly project: Project;
  readonly command: string;
  readonly variables: Variables;
  readonly home: string;
  readonly defaults: NpmDefaults;
}

/** Yarn's own front for the public registry. */
export const isYarnsRegistry = (url: URL): boolean => url.hostname.split(".").at(-2) === "yarnpkg";

/** What stands before the colon in the key of a registry's credentials. */
export function addressKey(address: string): string {
  return address.replace(/^(?:https?:)?\/\/(?:[^/]*@)?/, "//").replace(/\/?$/, "/");
}

/** Leaves out what is not set. */
export function layerOf(settings: Readonly<Record<string, unknown>>): Layer {
  return Object.entries(settings).flatMap(([key, value]) =>
    value === undefined || value === null || value === "" ? [] : [[key, [value].flat().join("\n")] as const],
  );
}

/** Replaces `${NAME}`, `${NAME?}`, `${NAME-text}` and `${NAME:-text}`. An unset name with no such text stays as it is. */
export function expand(text: string, variables: Variables): string {
  return text.replaceAll(/(?<!\\)\$\{(\w+)(\?|:?-[^}]*)?\}/g, (whole, name: string, rest: string | undefined) => {
    const value = rest?.startsWith(":") ? variables[name] || undefined : variables[name];
    return value ?? rest?.replace(/^(?:\?|:?-)/, "") ?? whole;
  });
}

/** The variables that start with a prefix, as settings: `npm_config_https_proxy` is `https-proxy`. */
export function layerOfVariables(variables: Variables, prefix: string): Layer {
  const named = Object.entries(variables).filter(([name]) => name.toLowerCase().startsWith(prefix));
  const keyOf = (name: string): string =>
    name.startsWith("//")
      ? name
      : name
          .replaceAll(/(?!^)_/g, "-")
          .toLowerCase()
          .replace("_authtoken", "_authToken");
  return layerOf(Object.fromEntries(named.map(([name, value]) => [keyOf(name.slice(prefix.length)), value])));
}

/** The project's folder and those above it, the furthest first. */
export function foldersUpFrom({ folder }: Project): string[] {
  return Array.from({ length: folder.split("/").filter(Boolean).length + 1 }, (_, up) => "../".repeat(up)).reverse();
}

/** The fields of a value in a file of settings, if it has any. */
export function entriesOf(value: unknown): [string, unknown][] {
  return typeof value === "object" && value !== null ? Object.entries(value) : [];
}

/** The variables, with those that files such as .env add. The last file wins. */
export function withVariablesOf({ project, variables }: Surroundings, files: readonly string[]): Variables {
  return Object.assign({}, ...files.map((file) => parseEnv(project.read(file) ?? "")), variables) as Variables;
}
