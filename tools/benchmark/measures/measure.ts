import type { Arena } from "../contenders/arena.ts";
import type { Panel } from "../report/chart.ts";
import type { Options } from "./options.ts";

export type Measure = (arena: Arena, options: Options) => Promise<Outcome>;

export interface Outcome {
  title: string;
  /** The first row is the head. */
  rows: string[][];
  goals: Goal[];
  panels?: Panel[];
}

/** A figure, and the most that the project allows it at the default size. */
export interface Goal {
  name: string;
  value: number;
  atMost?: number;
}
