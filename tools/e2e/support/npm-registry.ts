import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { once } from "node:events";
import fs from "node:fs";
import http from "node:http";
import type { AddressInfo } from "node:net";
import path from "node:path";
import { readPinned } from "./consumer-module.ts";
import { type Files, filesUnder, writeFiles } from "./files.ts";
import { scratchFolder } from "./scratch.ts";

/** A package.json, but `files` holds the package's content. The version defaults to 1.0.0. */
export interface NpmPackage {
  name: string;
  version?: string;
  files: Files;
  [field: string]: unknown;
}

export interface Release {
  manifest: { name: string; version: string };
  integrity: string;
  /** The file, unless the release is one of another registry. */
  tarball?: string;
}

/** Writes a tarball into `folder`. */
export function pack({ files, ...fields }: NpmPackage, folder: string): Release & { tarball: string } {
  const manifest = { version: "1.0.0", ...fields };
  const tarball = path.join(folder, `${manifest.name.replace("@", "").replace("/", "-")}-${manifest.version}.tgz`);
  const staging = scratchFolder();
  writeFiles(staging, filesUnder("package", { "package.json": manifest, ...files }));
  fs.mkdirSync(folder, { recursive: true });
  execFileSync("tar", ["-czf", tarball, "-C", staging, "package"]);
  const integrity = `sha512-${createHash("sha512").update(fs.readFileSync(tarball)).digest("base64")}`;
  return { manifest, integrity, tarball };
}

/** The real packages of the shared module, as its lock describes them. */
export function pinnedReleases(): Release[] {
  const lock = JSON.parse(readPinned("package-lock.json")) as {
    packages: Record<string, { version: string; integrity: string }>;
  };
  return Object.entries(lock.packages)
    .filter(([location]) => location !== "")
    .map(([location, { integrity, ...entry }]) => ({
      manifest: { ...entry, name: location.replace("node_modules/", "") },
      integrity,
    }));
}

export interface RegistryOptions {
  /** Refuses every request that does not bear it. */
  token?: string;
  /** Where tarballs are, from the registry's root. By default where the public registry has them. */
  tarballPath?: (manifest: Release["manifest"]) => string;
  /** Sees each request first, and returns true if it has answered it. */
  intercept?: (request: http.IncomingMessage, response: http.ServerResponse) => unknown;
}

const usualPath = ({ name, version }: Release["manifest"]): string => `${name}/-/${path.basename(name)}-${version}.tgz`;

/** Serves the releases on loopback. Their metadata is all that npm needs to write a lock. */
export async function withRegistry<Result>(
  releases: Release[],
  use: (url: string) => Promise<Result>,
  { token, tarballPath = usualPath, intercept }: RegistryOptions = {},
): Promise<Result> {
  const server = http.createServer((request, response) => {
    if (intercept?.(request, response) === true) return;
    if (token && request.headers.authorization !== `Bearer ${token}`) return void response.writeHead(401).end("{}");
    const name = decodeURIComponent(request.url?.slice(1) ?? "");
    const wanted = releases.find(({ manifest }) => name === tarballPath(manifest));
    if (wanted?.tarball) return void response.end(fs.readFileSync(wanted.tarball));

    const versions = releases
      .filter(({ manifest }) => manifest.name === name)
      .map(({ manifest, integrity, tarball }) => {
        const shasum = tarball && createHash("sha1").update(fs.readFileSync(tarball)).digest("hex");
        const dist = { integrity, shasum, tarball: `http://${request.headers.host}/${tarballPath(manifest)}` };
        return [manifest.version, { ...manifest, dist }] as const;
      });
    // Some package managers refuse a release that is new, or of unknown age.
    const time = Object.fromEntries(versions.map(([version]) => [version, "2020-01-01T00:00:00.000Z"]));
    const tags = { latest: versions.at(-1)?.[0] };
    response.writeHead(versions.length > 0 ? 200 : 404, { "content-type": "application/json" });
    response.end(JSON.stringify({ name, "dist-tags": tags, time, versions: Object.fromEntries(versions) }));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  try {
    return await use(`http://127.0.0.1:${(server.address() as AddressInfo).port}/`);
  } finally {
    server.close();
    server.closeAllConnections();
  }
}
