// pnpm-workspace.yaml, with the files that it includes.
import { posix } from "node:path";
import { joinPaths, LockError } from "../model/project.ts";
import { type Fields, fieldsOf, type LockFile, parseFile, parseYaml, textsOf } from "./document.ts";

export const PNPM_SETTINGS = "pnpm-workspace.yaml";

// The settings that decide which files a package has, or where, and that the lock does not settle.
const DECISIVE = /^(?:\*|registr|namedRegistries|nodeLinker|patchedDependencies)|hoist/i;

type Place = Pick<LockFile, "project" | "command">;

function included(lock: Place, source: string, names: readonly string[]): Fields {
  const shown = lock.project.shown(PNPM_SETTINGS);
  if (!source.startsWith(".")) {
    const decisive = names.find((name) => DECISIVE.test(name));
    if (decisive === undefined) return {};
    throw new LockError(
      `${shown} takes \`${decisive}\` from the package ${source}, which npm.packages does not read. Move that setting into a file of the repository.`,
    );
  }
  const file = joinPaths("", source);
  const settings = parseFile(lock, file, parseYaml);
  if (!settings) throw new LockError(`${shown} includes ${source}, which does not exist. Restore it.`);
  if (settings.patchedDependencies === undefined) return settings;
  const patches = Object.entries(fieldsOf(settings.patchedDependencies, `\`patchedDependencies\` in ${file}`));
  const moved = patches.map(([key, patch]) => [key, joinPaths(posix.dirname(file), String(patch))]);
  return { ...settings, patchedDependencies: Object.fromEntries(moved) };
}

export function readPnpmWorkspace(lock: Place): Fields | undefined {
  const settings = parseFile(lock, PNPM_SETTINGS, parseYaml);
  const sources = Object.entries(fieldsOf(settings?.include, `\`include\` in ${PNPM_SETTINGS}`));
  const others = sources.map(([source, names]) => included(lock, source, textsOf(names, `\`${source}\``) ?? []));
  return settings && Object.assign({}, ...others, settings);
}

/** Undefined unless the package.json beside the lock names pnpm. */
export function pnpmMajorOf(manifest: Fields | undefined): number | undefined {
  const major = /^pnpm@(\d+)/.exec(String(manifest?.packageManager))?.[1];
  return major === undefined ? undefined : Number(major);
}
