// The real package managers, which write the locks that tests read and the trees that `tsc` checks.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { type Exit, PROJECT, requireSuccess, runProgram } from "./programs.ts";

const PLATFORM = `${process.platform}-${process.arch}`;

/** None has a dependency, so an exact version pins each. They are not devDependencies: `npm run` would use these npms. */
const RELEASES = {
  bun: { name: `@oven/bun-${PLATFORM.replace("arm64", "aarch64")}`, version: "1.5.0", program: "bin/bun" },
  "npm 10": { name: "npm", version: "10.9.11", program: "bin/npm-cli.js" },
  "npm 11": { name: "npm", version: "11.21.3", program: "bin/npm-cli.js" },
  "npm 11.12": { name: "npm", version: "11.12.1", program: "bin/npm-cli.js" },
  "npm 12": { name: "npm", version: "12.2.3", program: "bin/npm-cli.js" },
  "pnpm 10": { name: "pnpm", version: "10.34.10", program: "bin/pnpm.cjs" },
  "pnpm 12": { name: `@pnpm/exe.${PLATFORM}`, version: "12.29.0", program: "pnpm" },
  "yarn 1": { name: "yarn", version: "1.22.22", program: "bin/yarn.js" },
  "yarn 3": { name: "@yarnpkg/cli-dist", version: "3.8.7", program: "bin/yarn.js" },
  "yarn 4": { name: "@yarnpkg/cli-dist", version: "4.18.1", program: "bin/yarn.js" },
};

export type Manager = keyof typeof RELEASES;

/** The path of a package manager's program. The first call on a machine fetches it from the user's registry. */
export async function programOf(manager: Manager): Promise<string> {
  const { name, version, program } = RELEASES[manager];
  const cache = path.join(PROJECT, "node_modules/.cache/package-managers");
  const folder = path.join(cache, `${name.replace("/", "+")}@${version}`);
  if (!fs.existsSync(folder)) {
    fs.mkdirSync(cache, { recursive: true });
    const staging = fs.mkdtempSync(path.join(cache, "staging-"));
    const flags = ["--ignore-scripts", "--no-audit", "--no-fund", "--no-update-notifier", `--prefix=${staging}`];
    requireSuccess(await runProgram("npm", ["install", ...flags, `${name}@${version}`], staging));
    fs.chmodSync(path.join(staging, "node_modules", name, program), 0o755);
    // Another test file may have fetched it meanwhile.
    if (!fs.existsSync(folder)) fs.renameSync(path.join(staging, "node_modules", name), folder);
    fs.rmSync(staging, { recursive: true });
  }
  return path.join(folder, program);
}

export function lockOf(manager: Manager): string {
  const locks = { bun: "bun.lock", npm: "package-lock.json", pnpm: "pnpm-lock.yaml", yarn: "yarn.lock" };
  return locks[manager.split(" ")[0]];
}

const isBerry = (manager: Manager): boolean => manager === "yarn 3" || manager === "yarn 4";

/** Unsets the variables through which this machine would choose a registry or a folder of settings. */
export function withoutOwnSettings(): Record<string, undefined> {
  const names = Object.keys(process.env).filter((name) => /^(npm_|yarn_|pnpm_|bun_|xdg_|ci$)/i.test(name));
  return Object.fromEntries(names.map((name) => [name, undefined]));
}

/** Runs a package manager that knows only `variables`, which must lead it to loopback. It runs no script, and reports to nobody. */
export async function runManagerWith(
  manager: Manager,
  args: string[],
  folder: string,
  variables: NodeJS.ProcessEnv,
): Promise<Exit> {
  const settings = Object.entries({
    ignore_scripts: "true",
    update_notifier: "false",
    audit: "false",
    noproxy: "127.0.0.1",
  });
  const yarn = isBerry(manager)
    ? {
        YARN_ENABLE_IMMUTABLE_INSTALLS: "false",
        YARN_ENABLE_SCRIPTS: "false",
        YARN_ENABLE_TELEMETRY: "false",
        YARN_UNSAFE_HTTP_WHITELIST: "127.0.0.1",
      }
    : { YARN_DISABLE_SELF_UPDATE_CHECK: "true", YARN_IGNORE_SCRIPTS: "true" };

  // Without a lock, Berry takes the folder for part of a project above it.
  if (isBerry(manager)) fs.appendFileSync(path.join(folder, "yarn.lock"), "");
  return runProgram(await programOf(manager), args, folder, {
    ...withoutOwnSettings(),
    ...Object.fromEntries(
      ["npm", "pnpm"].flatMap((tool) => settings.map(([name, value]) => [`${tool}_config_${name}`, value])),
    ),
    ...yarn,
    DO_NOT_TRACK: "1",
    ...variables,
  });
}

/** Runs a package manager with an empty home folder. It knows only `registry`. */
export async function runManager(manager: Manager, args: string[], folder: string, registry: string): Promise<Exit> {
  const home = fs.mkdtempSync(path.join(os.tmpdir(), "tscheck-home-"));
  const yarn = isBerry(manager)
    ? { YARN_NPM_REGISTRY_SERVER: registry.replace(/\/$/, "") }
    : { YARN_REGISTRY: registry };
  const others = { npm_config_registry: registry, pnpm_config_registry: registry, BUN_CONFIG_REGISTRY: registry };
  try {
    return await runManagerWith(manager, args, folder, { ...others, ...yarn, HOME: home });
  } finally {
    fs.rmSync(home, { force: true, recursive: true });
  }
}

/** Writes the lock of the project in `folder`, and installs its node_modules. */
export async function installWith(manager: Manager, folder: string, registry: string): Promise<void> {
  const flags = isBerry(manager) ? [] : ["--ignore-scripts", `--registry=${registry}`];
  requireSuccess(await runManager(manager, ["install", ...flags], folder, registry));
}
