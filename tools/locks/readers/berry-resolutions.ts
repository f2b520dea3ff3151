// Says where a package comes from, given Berry's `name@protocol:source#selector::parameters`.
import type { Package, Source } from "../model/package.ts";
import { joinPaths } from "../model/project.ts";
import { gitSource, isGitAddress, isTarballPath, splitName, unusable } from "./sources.ts";

type Origin = Pick<Package, "source" | "patches">;

function decode(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** The folder that a path starts from: that of the package which wrote it, unless that one is an archive. */
function baseOf(parameters: URLSearchParams): string | undefined {
  const writer = parameters.get("locator");
  if (writer === null) return "";
  const { source } = originOf(writer);
  return "folder" in source ? source.folder : undefined;
}

function patchedOrigin(resolution: string, original: Origin, selector: string, base: string | undefined): Origin {
  // Yarn's own patches are to scripts. Flags such as `optional!` come before the path.
  const paths = decode(selector)
    .split("&")
    .map((path) => path.slice(path.lastIndexOf("!") + 1))
    .filter((path) => !/^~?builtin</.test(path));
  if (base === undefined && paths.some((path) => !path.startsWith("~/"))) return { source: unusable(resolution) };
  const patches = paths.map((path) => (path.startsWith("~/") ? joinPaths("", path.slice(2)) : joinPaths(base!, path)));
  return { source: original.source, patches: [...(original.patches ?? []), ...patches] };
}

function remoteSource(resolution: string, address: string, selector: string, checksum?: string): Source {
  const choices = new URLSearchParams(selector);
  const commit = choices.get("commit");
  if (choices.has("workspace")) return unusable(resolution);
  if (commit !== null || isGitAddress(address)) return gitSource(address, commit ?? selector);
  return /^https?:/.test(address) ? { kind: "tarball", resolved: address, checksum } : unusable(resolution);
}

/** `checksumOf` gives the lock's checksum of a resolution. A patched package is verified by that of its original. */
export function originOf(resolution: string, checksumOf?: (resolution: string) => string | undefined): Origin {
  const [, address = "", selector = "", query] = /^(.*?)(?:#(.*?))?(?:::(.*))?$/s.exec(splitName(resolution)[1])!;
  const parameters = new URLSearchParams(query);
  const [, protocol, rest = ""] = /^(?:(\w+):)?(.*)/s.exec(address)!;
  const checksum = checksumOf?.(resolution);
  if (protocol === "npm" || protocol === "jsr") {
    return { source: { kind: "tarball", resolved: parameters.get("__archiveUrl") ?? undefined, checksum } };
  }
  if (protocol === "workspace") return { source: { kind: "link", folder: joinPaths("", rest) } };
  if (protocol === "patch") {
    return patchedOrigin(resolution, originOf(decode(rest), checksumOf), selector, baseOf(parameters));
  }
  if (protocol !== "file" && protocol !== "link" && protocol !== "portal") {
    return { source: remoteSource(resolution, address, selector, checksum) };
  }

  const base = baseOf(parameters);
  if (base === undefined) return { source: unusable(resolution) };
  const path = joinPaths(base, decode(rest));
  if (protocol !== "file") return { source: { kind: "link", folder: path } };
  return {
    source: isTarballPath(path) ? { kind: "tarball", resolved: `file:${path}` } : { kind: "copy", folder: path },
  };
}
