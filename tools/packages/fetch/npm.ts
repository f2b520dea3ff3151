// Runs the user's npm, for the little that only it knows or can do.
import { execFile } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { LockError } from "../../locks/model/project.ts";
import { shortHash } from "../origin.ts";
import type { NpmDefaults } from "../settings/settings.ts";
import type { Store } from "./store.ts";

// Without `force`, npm refuses to run in a project whose `devEngines` names another package manager or Node.
const ALWAYS = {
  npm_config_force: "true",
  npm_config_ignore_scripts: "true",
  npm_config_update_notifier: "false",
  COREPACK_ENABLE_STRICT: "0",
};

function findNpm(subject: string): string {
  const npm = (process.env.PATH ?? "")
    .split(path.delimiter)
    .map((folder) => path.join(folder, "npm"))
    .find(fs.existsSync);
  if (npm !== undefined) return path.resolve(npm);
  throw new LockError(
    `Cannot fetch ${subject}: there is no \`npm\` on the PATH. Install Node.js with npm, or pass --repo_env=PATH=... to Bazel.`,
  );
}

/** `subject` is what is being fetched. */
export function runNpm(subject: string, args: string[], cwd: string, environment = process.env): Promise<string> {
  const options = { cwd, env: { ...environment, ...ALWAYS } };
  return new Promise((resolve, reject) => {
    execFile(findNpm(subject), ["--loglevel=error", ...args], options, (error, stdout, stderr) => {
      if (!error) return resolve(stdout);
      reject(
        new LockError(
          `Cannot fetch ${subject}: \`npm ${args[0]}\` failed. Check npm's settings and credentials.\n${stderr}`,
        ),
      );
    });
  });
}

/** What npm does where no setting says otherwise. It is asked once for each installation. */
export async function npmDefaults(subject: string, folder: string, store: Store): Promise<NpmDefaults> {
  const npm = fs.realpathSync(findNpm(subject));
  const key = shortHash(JSON.stringify([npm, fs.statSync(npm).ctimeMs, process.env.PREFIX]), 16);
  const defaults = await store.remembered(`npm-${key}`, async () => {
    const environment = Object.entries(process.env).filter(([name]) => !/^npm_config_/i.test(name));
    const noFiles = ["user", "global"].map(
      (level) => `--${level}config=${path.join(store.folder, `no-${level}-npmrc`)}`,
    );
    const args = ["config", "list", "--json", "--global", `--cache=${store.cache}`, "--logs-max=0", ...noFiles];
    const all = JSON.parse(await runNpm(subject, args, folder, Object.fromEntries(environment))) as Record<
      string,
      string
    >;
    return { registry: all.registry!, prefix: all.prefix!, allowRemote: all["allow-remote"] };
  });
  return defaults!;
}
