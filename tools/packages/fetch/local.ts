// What a lock takes from its own repository.
import { installCommandOf, managerOf } from "../../locks/model/manager.ts";
import { LockError } from "../../locks/model/project.ts";
import { type Lock, shownLock } from "../call.ts";
import type { Origin } from "../origin.ts";
import { isAsPinned } from "./verify.ts";

export const installCommandFor = (lock: Lock): string => installCommandOf(managerOf(lock.name, ""));

export function requireInRepository(lock: Lock, path: string): void {
  if (lock.project.holds(path)) return;
  throw new LockError(
    `${shownLock(lock)} takes a package from ${JSON.stringify(path)}, which is outside its repository. Move the package inside or publish it, then run \`${installCommandFor(lock)}\`.`,
  );
}

export async function localTarball(lock: Lock, origin: Origin): Promise<Buffer> {
  const file = origin.resolved!.slice("file:".length);
  requireInRepository(lock, file);
  const bytes = lock.project.bytes(file);
  if (bytes && (await isAsPinned(bytes, origin))) return bytes;
  const command = installCommandFor(lock) + (managerOf(lock.name, "") === "npm" ? ` ${origin.resolved}` : "");
  throw new LockError(
    `${lock.project.shown(file)} is missing, or differs from what ${shownLock(lock)} pins. Restore it, or run \`${command}\`.`,
  );
}
