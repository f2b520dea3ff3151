import { secondsOf } from "../basics/command.ts";
import { seconds } from "./format.ts";

/** Shows a step on stderr while it runs, and returns how long it took. */
export async function step(title: string, work: () => Promise<unknown>): Promise<number> {
  process.stderr.write(`${title} ... `);
  const elapsed = await secondsOf(work);
  process.stderr.write(`${seconds(elapsed)}\n`);
  return elapsed;
}
