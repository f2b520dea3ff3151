// pnpm-workspace.yaml, with the files that it includes.
import { posix } from "node:path";
import { joinPaths, LockError, type Project } from "../model/project.ts";
import { type Fields, fieldsOf, type LockFile, parseFile, parseYaml, textsOf } from "./document.ts";

export const PNPM_SETTINGS = "pnpm-workspace.yaml";

// The settings that decide which files a package has, or where, and that the lock does not settle.
const DECISIVE = /^(?:\*|registr|namedRegistries|nodeLinker|patchedDependencies)|hoist/i;

type Place = Pick<LockFile, "project" | "command">;

/** Whether the settings in a folder, which is "" or ends with a slash, give each workspace a lock of its own. */
export function hasLockForEach(project: Project, folder: string): boolean {
  const settings = [PNPM_SETTINGS, ".npmrc"].map((name) => project.read(folder + name) ?? "");
  return /\bshared-?workspace-?lockfile"?\s*[:=]\s*false\b/i.test(settings.join("\n").replace(/#.*/g, ""));
}

/** The way from a lock to the folder whose settings it follows. */
export function settingsFolderOf(project: Project): string {
  for (let up = ""; project.holds(up); up += "../") {
    if (project.has(up + PNPM_SETTINGS)) return up !== "" && hasLockForEach(project, up) ? up : "";
  }
  return "";
}

/** The paths of its patches start at the lock. */
function settingsIn(lock: Place, file: string): Fields | undefined {
  const settings = parseFile(lock, file, parseYaml);
  if (settings?.patchedDependencies === undefined) return settings;
  const patches = Object.entries(fieldsOf(settings.patchedDependencies, `\`patchedDependencies\` in ${file}`));
  const moved = patches.map(([key, patch]) => [key, joinPaths(posix.dirname(file), String(patch))]);
  return { ...settings, patchedDependencies: Object.fromEntries(moved) };
}

function included(lock: Place, folder: string, source: string, names: readonly string[]): Fields {
  const shown = lock.project.shown(folder + PNPM_SETTINGS);
  if (!source.startsWith(".")) {
    const decisive = names.find((name) => DECISIVE.test(name));
    if (decisive === undefined) return {};
    throw new LockError(
      `${shown} takes \`${decisive}\` from the package ${source}, which npm.packages does not read. Move that setting into a file of the repository.`,
    );
  }
  const settings = settingsIn(lock, joinPaths(folder, source));
  if (!settings) throw new LockError(`${shown} includes ${source}, which does not exist. Restore it.`);
  return settings;
}

export function readPnpmWorkspace(lock: Place): Fields | undefined {
  const folder = settingsFolderOf(lock.project);
  const settings = settingsIn(lock, folder + PNPM_SETTINGS);
  const sources = Object.entries(fieldsOf(settings?.include, `\`include\` in ${PNPM_SETTINGS}`));
  const others = sources.map(([source, names]) =>
    included(lock, folder, source, textsOf(names, `\`${source}\``) ?? []),
  );
  return settings && Object.assign({}, ...others, settings);
}

/** Undefined unless the package.json beside the lock names pnpm. */
export function pnpmMajorOf(manifest: Fields | undefined): number | undefined {
  const major = /^pnpm@(\d+)/.exec(String(manifest?.packageManager))?.[1];
  return major === undefined ? undefined : Number(major);
}
