// Has npm pack a commit. Its bytes differ from one npm to the next, so the commit's hash is all that pins them.
import fs from "node:fs";
import path from "node:path";
import { managerOf } from "../../locks/model/manager.ts";
import { LockError } from "../../locks/model/project.ts";
import type { Lock } from "../call.ts";
import { type Origin, specOf } from "../origin.ts";
import { runNpm } from "./npm.ts";

export async function packCommit(lock: Lock, origin: Origin): Promise<Buffer> {
  const spec = specOf(origin);

  // Older versions run the `prepare` script of a git dependency in spite of --ignore-scripts.
  if (Number.parseInt(await runNpm(spec, ["--version"], lock.folder)) < 11) {
    throw new LockError(`Cannot fetch ${spec} without running its scripts. Use npm 11 or later for git dependencies.`);
  }

  // These limit what npm installs. Another package manager's lock has passed that manager's own limits.
  const limits =
    managerOf(lock.name, "") === "npm" ? {} : { npm_config_allow_git: "all", npm_config_allow_remote: "all" };
  const folder = fs.mkdtempSync(path.resolve("packed-"));
  try {
    const args = ["pack", "--dry-run=false", "--pack-destination", folder, "--", origin.resolved!];
    await runNpm(spec, args, lock.folder, { ...process.env, ...limits });
    return fs.readFileSync(path.join(folder, fs.readdirSync(folder)[0]!));
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
}
