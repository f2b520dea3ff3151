export const CONTENDERS = ["rules_tscheck", "tsc-b", "tsc", "baseline"] as const;
export type ContenderName = (typeof CONTENDERS)[number];

export const TITLES: Record<ContenderName, string> = {
  rules_tscheck: "rules_tscheck",
  "tsc-b": "tsc -b",
  tsc: "tsc",
  baseline: "one tsc per target",
};

/** One way to check a workload. Each has a copy of its own, so that none sees another's outputs. */
export interface Contender {
  readonly folder: string;
  /** Forgets every result, so that the next check is cold. */
  reset(): Promise<void>;
  check(): Promise<unknown>;
  /** The process that starts the ones which do the checking. */
  parentProcess(): Promise<number>;
}
