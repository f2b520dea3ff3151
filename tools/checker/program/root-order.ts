// The order of root files decides which of two merged overloads wins, so it must be that of `tsc`.
import type { Config } from "./compiler.ts";

function patternOf(include: string): RegExp {
  const isFolder = !/[*?]|\.[^/]*$/.test(include.slice(include.lastIndexOf("/")));
  const source = include.replace(/\/\*\*(?=\/)|[*?]|[\\^$.+()[\]{}|]/g, (token) => {
    if (token === "/**") return "(?:/[^/]+)*";
    return token === "*" ? "[^/]*" : token === "?" ? "[^/]" : `\\${token}`;
  });
  return new RegExp(`^${source}${isFolder ? "/" : "$"}`);
}

/** Undocumented: `files` first, then each entry of `include`, then the rest. Within each, a folder's files come before its subfolders. */
export function inRootOrder(paths: readonly string[], { listedFiles, includes }: Config): string[] {
  const listed = new Map(listedFiles.map((file, index) => [file, index - listedFiles.length]));
  const patterns = [...includes.map(patternOf), /^/];
  return paths
    .map((path) => ({
      path,
      rank: listed.get(path) ?? patterns.findIndex((pattern) => pattern.test(path)),
      key: path.replace(/\/(?=[^/]*$)/, "\0").replaceAll("/", "\x01"),
    }))
    .sort((a, b) => a.rank - b.rank || Number(a.key > b.key) - Number(a.key < b.key))
    .map(({ path }) => path);
}
