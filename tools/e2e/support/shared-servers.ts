// The Bazel servers that test files share. Each file runs in a process of its own, and has one server until that ends.
import fs from "node:fs";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

/** A server runs one command at a time, and keeps little more than one core busy. */
export const SHARED_SERVERS = 2;

export function sharedHomes(scratch: string): string[] {
  return Array.from({ length: SHARED_SERVERS }, (_, index) => path.join(scratch, `shared-${index + 1}`));
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}

/** Each turn is a link to its process's id. Only one process can make the next. */
function takeTurn(home: string): boolean {
  const turns = path.join(home, "turns");
  fs.mkdirSync(turns, { recursive: true });
  const count = fs.readdirSync(turns).length;
  if (count > 0 && isRunning(Number(fs.readlinkSync(path.join(turns, `${count}`))))) return false;
  try {
    fs.symlinkSync(`${process.pid}`, path.join(turns, `${count + 1}`));
    return true;
  } catch {
    return false;
  }
}

export async function claimSharedHome(scratch: string): Promise<string> {
  for (;;) {
    const home = sharedHomes(scratch).find(takeTurn);
    if (home) return home;
    await sleep(50);
  }
}
