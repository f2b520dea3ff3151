import { posix } from "node:path";

/** The compiler sees every input below this folder, at its workspace path. */
export const ROOT = "/__workspace__";

const OUTPUT_TREE = /^bazel-out\/[^/]+\/(?:bin|genfiles)\//;

/** Places an execution path or a short path below ROOT. */
export function virtualPath(path: string): string {
  return posix.join(ROOT, path.replace(OUTPUT_TREE, "").replace(/^\.\.\//, "external/"));
}

export function workspacePath(path: string): string {
  return posix.relative(ROOT, path);
}

/** An execution path as it opens from the workspace root. Path mapping hides the configuration's name. */
export function openablePath(path: string): string {
  return path.replace(/^bazel-out\/cfg\/bin\//, "bazel-bin/");
}

export function withoutConfiguration(path: string): string {
  return path.replace(OUTPUT_TREE, "bazel-bin/");
}

export function parentOf(path: string): string {
  return path.slice(0, Math.max(path.lastIndexOf("/"), 1));
}

/** The folders that hold a path, the closest first. */
export function* ancestorsOf(path: string): Generator<string> {
  for (let folder = path; folder !== "/";) yield (folder = parentOf(folder));
}

export function isInside(path: string, folder: string): boolean {
  return path.startsWith(folder) && path[folder.length] === "/";
}

/** The same place below `to`, for a path below `from`. */
export function moved(path: string, from: string, to: string): string | undefined {
  return isInside(path, from) ? to + path.slice(from.length) : undefined;
}

/** Whether a path from a cache, a pack or a lock stays below the folder that it is joined to. */
export function staysInside(path: string): boolean {
  return !path.split("/").includes("..");
}

export const isJson = (path: string): boolean => path.endsWith(".json");
export const isManifest = (path: string): boolean => path.endsWith("/package.json");
export const isJavaScript = (path: string): boolean => /\.(?:[cm]?js|jsx)$/.test(path);
export const isTypeScript = (path: string): boolean => /\.(?:[cm]?ts|tsx)$/.test(path);
export const isDeclaration = (path: string): boolean => /\.d\.(?:[cm]?ts|[^/]+\.ts)$/.test(path);
export const isReadable = (path: string): boolean => isTypeScript(path) || isJavaScript(path) || isJson(path);

/** The extension of a component that only another tool can turn into TypeScript, if a path or a message has one. */
export const componentKindIn = (text: string): string | undefined =>
  /\.(?:astro|marko|mdx|svelte|vue|g[jt]s)(?=$|["'])/.exec(text)?.[0];

export function declarationPath(source: string): string {
  return source.replace(/\.([cm]?)[jt]sx?$/, ".d.$1ts");
}

export function typeScriptPath(script: string): string {
  return script.replace(/\.([cm]?)js(x?)$/, ".$1ts$2");
}
