import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { findTool } from "./programs.ts";
import { startRelay } from "./remote-relay.ts";
import { scratchFolder } from "./scratch.ts";

export interface RemoteServer {
  /** For `--remote_cache` or `--remote_executor`. */
  url: string;
  stop(): Promise<void>;
}

/** Starts a real remote cache and executor, BuildBox, on loopback and with an empty store. */
export async function startRemoteServer(): Promise<RemoteServer> {
  const programs = findTool("buildbox");
  const store = scratchFolder();
  const socket = path.join(store, "casd.sock");
  const runner = path.join(programs, "buildbox-run-hosttools");
  const casd = spawn(
    path.join(programs, "buildbox-casd"),
    [`--bind=unix:${socket}`, `--buildbox-run=${runner}`, "--jobs=2", store],
    {
      stdio: ["ignore", "ignore", "pipe"],
      // The default stager needs FUSE, which containers lack.
      env: { ...process.env, BUILDBOX_STAGER: "copy-or-link", PATH: programs + path.delimiter + process.env.PATH },
    },
  );
  const exited = once(casd, "exit");
  await untilListening(casd, socket);

  const relay = await startRelay(socket);
  return {
    url: `grpc://127.0.0.1:${relay.port}`,
    async stop() {
      relay.close();
      casd.kill();
      await exited;
    },
  };
}

async function untilListening(casd: ChildProcess, socket: string): Promise<void> {
  let log = "";
  casd.stderr?.on("data", (text) => (log += text));
  while (!fs.existsSync(socket)) {
    if (casd.exitCode !== null || casd.signalCode !== null) throw new Error(`BuildBox did not start:\n${log}`);
    await sleep(50);
  }
}
