import { setTimeout as sleep } from "node:timers/promises";
import { runCommand } from "./command.ts";
import { sum } from "./statistics.ts";

const INTERVAL_MS = 100;

/** Resident bytes at one moment. */
export interface MemorySample {
  /** Of everything that the observed process has started. */
  total: number;
  /** Of its largest child, together with that child's own: a worker with its compiler. */
  largestChild: number;
}

export async function memoryNow(parent: number): Promise<MemorySample> {
  return memoryBelow(parent, await runCommand("ps", ["-A", "-o", "pid=,ppid=,rss=,comm="], "."));
}

/** Samples the processes below `parent` while `work` runs. Sampling takes processor time, so do not time that run. */
export async function sampleMemory(parent: number, work: () => Promise<unknown>): Promise<MemorySample[]> {
  const samples: MemorySample[] = [];
  const finished = work().then(() => true);
  const sampled = (async (): Promise<void> => {
    do samples.push(await memoryNow(parent));
    while (!(await Promise.race([finished, sleep(INTERVAL_MS, false)])));
  })();
  await Promise.all([finished, sampled]);
  return samples;
}

export function memoryBelow(parent: number, psOutput: string): MemorySample {
  const processes = psOutput
    .trim()
    .split("\n")
    .map((line) => line.trim().split(/\s+/))
    // The sampler, and the service that runs this script's TypeScript, are not part of any contender.
    .filter((fields) => !/(^|\/)(ps|esbuild)$/.test(fields.at(-1) ?? ""))
    .map(([pid, ppid, kilobytes]) => ({ pid: Number(pid), ppid: Number(ppid), bytes: Number(kilobytes) * 1024 }));
  const trees = (root: number): number[] =>
    processes.filter(({ ppid }) => ppid === root).map(({ pid, bytes }) => bytes + sum(trees(pid)));
  const children = trees(parent);
  return { total: sum(children), largestChild: Math.max(0, ...children) };
}
