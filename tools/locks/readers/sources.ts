// The addresses that locks give for packages, as npm is to be asked for them.
import type { Source } from "../model/package.ts";

const GIT = /^(?:git[+:@]|github:|ssh:)|\.git$/;

export function isGitAddress(address: string): boolean {
  return GIT.test(address);
}

export function gitSource(repository: string, commit: string): Source {
  const url = repository
    .replace(/^github:(.*?)(?:\.git)?$/, "https://github.com/$1.git")
    .replace(/^(\w+@[^:/]+):/, "ssh://$1/");
  return { kind: "tarball", resolved: `${/^git[+:]/.test(url) ? "" : "git+"}${url}#${commit}` };
}

export function isTarballPath(path: string): boolean {
  return /\.(?:tgz|tar\.gz|tar)$/.test(path);
}

export function unusable(origin: string): Source {
  const problem = `comes from ${JSON.stringify(origin)}, which only its package manager can install. Take it from a registry, a tarball, git or a folder`;
  return { kind: "unusable", problem };
}

/** Splits `name@rest`, where the name may have a scope. */
export function splitName(text: string): [name: string, rest: string] {
  const at = text.indexOf("@", 1);
  return at < 0 ? [text, ""] : [text.slice(0, at), text.slice(at + 1)];
}
