// Picks from the settings what a request to one address may carry.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { escapeForPattern } from "../../checker/basics/names.ts";
import { LockError } from "../../locks/model/project.ts";
import type { Settings } from "./settings.ts";

export interface Asker {
  readonly settings: Settings;
  /** The package that is asked for, and its registry. */
  readonly name: string;
  readonly registry?: string;
}

export interface Connection {
  readonly proxy?: string;
  readonly noProxy?: string;
  readonly ca?: string;
  readonly cert?: string;
  readonly key?: string;
  readonly rejectUnauthorized: boolean;
}

/** The keys of an address and of each one above it, the longest first, with and without the last slash. */
function keysOf({ host, pathname }: URL): string[] {
  const steps = pathname.split("/").filter(Boolean);
  const paths = Array.from({ length: steps.length + 1 }, (_, up) =>
    [host, ...steps.slice(0, steps.length - up)].join("/"),
  );
  return paths.flatMap((path) => [`//${path}/:`, `//${path}:`]);
}

const basic = (user: string, password: string): string =>
  `Basic ${Buffer.from(`${user}:${password}`).toString("base64")}`;

const helped = new Map<string, string>();

function tokenFrom(helper: string): string {
  try {
    const [program, ...args] = helper.split(/\s+/);
    if (!helped.has(helper)) helped.set(helper, execFileSync(program!, args, { stdio: "pipe" }).toString().trim());
  } catch {
    throw new LockError("The `tokenHelper` in your .npmrc failed. Run it by hand to see why.");
  }
  const token = helped.get(helper)!;
  return token.includes(" ") ? token : `Bearer ${token}`;
}

function credentialsAt(key: string, settings: Settings): string | undefined {
  const field = (name: string): string | undefined => {
    const value = settings.get(key + name);
    return value?.includes("${") ? undefined : value?.trim();
  };
  const [helper, token, auth, user, password] = ["tokenHelper", "_authToken", "_auth", "username", "_password"].map(
    field,
  );
  if (helper) return tokenFrom(helper);
  if (token) return `Bearer ${token}`;
  if (auth) return `Basic ${auth}`;
  return user && password ? basic(user, Buffer.from(password, "base64").toString()) : undefined;
}

/** Only credentials that were written for this host. As in npm, a registry's also serve its tarballs on another path. */
export function authorizationFor(url: URL, { settings, name, registry }: Asker): string | undefined {
  const scope = /^@[^/]+/.exec(name)?.[0];
  const own = registry === undefined ? undefined : new URL(registry);
  const addresses = own?.origin === url.origin ? [url, own] : [url];
  for (const address of addresses) {
    for (const key of keysOf(address)) {
      for (const part of scope === undefined ? [""] : [`${scope}:`, "@*:", ""]) {
        const found = credentialsAt(key + part, settings);
        if (found !== undefined) return found;
      }
    }
    if (address.username) return basic(decodeURIComponent(address.username), decodeURIComponent(address.password));
  }
  return undefined;
}

function readCertificate(file: string): string {
  try {
    return fs.readFileSync(file, "utf8");
  } catch {
    throw new LockError(
      `Your package manager's settings name the certificate file ${file}, which cannot be read. Restore it.`,
    );
  }
}

export function connectionFor(url: URL, settings: Settings): Connection {
  const patterns = [...settings.keys()].flatMap((key) => /^hosts (.*):/.exec(key)?.[1] ?? []);
  const fitting = patterns
    .filter((pattern) => new RegExp(`^${pattern.split("*").map(escapeForPattern).join(".*")}$`).test(url.hostname))
    .sort((a, b) => b.length - a.length);
  const keys = [...keysOf(url), ...fitting.map((pattern) => `hosts ${pattern}:`), ""];
  const setting = (name: string): string | undefined => {
    const value = keys.map((key) => settings.get(key + name)).find(Boolean);
    return value === "null" || value?.includes("${") ? undefined : value;
  };
  const certificate = (name: string): string | undefined => {
    const key = keys.find((each) => settings.has(`${each}${name}file`) || settings.has(each + name));
    const file = key === undefined ? undefined : settings.get(`${key}${name}file`);
    // npm passes over a `cafile` that is not there.
    if (file !== undefined && name === "ca" && !fs.existsSync(file)) return undefined;
    return file === undefined ? setting(name)?.replaceAll("\\n", "\n") : readCertificate(file);
  };
  const proxy =
    (url.protocol === "http:" ? setting("http-proxy") : undefined) ?? setting("https-proxy") ?? setting("proxy");
  return {
    proxy: proxy === "false" ? undefined : proxy,
    noProxy: (setting("noproxy") ?? setting("no-proxy"))?.replaceAll("\n", ","),
    ca: certificate("ca"),
    cert: certificate("cert"),
    key: certificate("key"),
    rejectUnauthorized: setting("strict-ssl") !== "false",
  };
}
