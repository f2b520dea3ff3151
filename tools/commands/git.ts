import { spawnSync } from "node:child_process";
import { ROOT, workspacePath } from "../checker/index.ts";

/** Those of the paths that git ignores, whether or not they exist. One that ends with a slash is a folder. */
export function ignoredByGit(root: string, paths: readonly string[]): Set<string> {
  if (paths.length === 0) return new Set();
  const input = paths.map((path) => workspacePath(path) + (path.endsWith("/") ? "/" : "")).join("\0");
  const options = { cwd: root, input, encoding: "utf8", maxBuffer: Infinity } as const;
  const { stdout } = spawnSync("git", ["check-ignore", "-z", "--stdin"], options);
  return new Set((stdout ?? "").split("\0").flatMap((path) => (path === "" ? [] : `${ROOT}/${path}`)));
}
