// A plugin runs in the checker's own process. These guards keep it from ending or hanging that without being named.
import { setImmediate } from "node:timers/promises";
import type { Worker } from "node:worker_threads";

/** A plugin in an endless loop never yields the main thread, so only another can speak, and only by ending the process. */
const WATCHDOG = `
let timer;
require("node:worker_threads").parentPort.on("message", ({ seconds, lastWords }) => {
  clearTimeout(timer);
  if (!lastWords) return;
  timer = setTimeout(() => {
    require("node:fs").writeSync(2, lastWords);
    process.kill(process.pid, "SIGKILL");
  }, Math.min(seconds * 1000, 2 ** 31 - 1));
});`;

let watchdog: Worker | undefined;

/** Ends the process with `lastWords` on stderr, if `run` takes longer than `seconds`. */
export async function withDeadline(seconds: number, lastWords: string, run: () => Promise<void>): Promise<void> {
  watchdog ??= new (process.getBuiltinModule("node:worker_threads").Worker)(WATCHDOG, { eval: true, execArgv: [] });
  watchdog.unref();
  watchdog.postMessage({ seconds, lastWords });
  try {
    await run();
  } finally {
    watchdog.postMessage({});
  }
}

/** Turns an exit, a stray error, and a wait that can never end into a rejection. */
export async function contained(run: () => unknown): Promise<void> {
  const { exit, stdin } = process;
  let fail!: (error: unknown) => void;
  const failure = new Promise<never>((_, reject) => (fail = reject));
  const starve = (): void => fail("It awaits a promise that nothing is left to settle.");
  process.on("uncaughtException", fail).on("unhandledRejection", fail).on("beforeExit", starve);
  process.exit = () => {
    throw new Error("It called process.exit. To fail the build, call report.");
  };

  // Node says "beforeExit" when nothing can wake it, and a worker's input could. A file as stdin has no `unref`.
  stdin.unref?.();
  try {
    // One more turn of the event loop lets promises settle that the plugin did not await.
    const finished = Promise.resolve()
      .then(run)
      .then(() => setImmediate());
    await Promise.race([finished, failure]);
  } finally {
    stdin.ref?.();
    process.exit = exit;
    process.off("uncaughtException", fail).off("unhandledRejection", fail).off("beforeExit", starve);
  }
}
