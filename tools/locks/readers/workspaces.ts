// Finds the folders that the `workspaces` of a package.json name, for the one lock that does not list them.
import picomatch from "picomatch";
import { joinPaths, type Project } from "../model/project.ts";

/** Lists only the folders that the pattern can lead through, since Bazel must watch each. */
function expand(project: Project, folder: string, [segment, ...rest]: readonly string[]): string[] {
  if (segment === undefined) return [folder];
  if (!picomatch.scan(segment).isGlob) return expand(project, joinPaths(folder, segment), rest);

  const isDeep = segment === "**";
  const fits = picomatch(isDeep ? "*" : segment);
  const children = project
    .subfolders(folder, !isDeep)
    .filter((name) => name !== "node_modules" && !(folder === "" && name.startsWith("bazel-")) && fits(name))
    .flatMap((name) => expand(project, joinPaths(folder, name), isDeep ? [segment, ...rest] : rest));
  return isDeep ? [...expand(project, folder, rest), ...children] : children;
}

/** As in Yarn 1, a pattern that starts with `!` takes nothing away. */
export function workspaceFolders(project: Project, patterns: readonly string[]): string[] {
  const included = patterns.filter((pattern) => !/^!(?!\()/.test(pattern));
  const folders = included.flatMap((pattern) => expand(project, "", pattern.split("/").filter(Boolean)));
  return [...new Set(folders)].filter((folder) => folder !== "");
}
