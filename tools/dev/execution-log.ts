import fs from "node:fs";

/** An action that Bazel ran, or took from a disk or remote cache. Those that were up to date are not logged. */
export interface Action {
  mnemonic: string;
  label: string;
  /** `worker`, `local`, `linux-sandbox`, `remote`, `remote cache hit` and so on. */
  runner: string;
  cacheHit: boolean;
  inputs: string[];
  /** The digest of each output, by path. */
  outputs: Record<string, string>;
  /** Without the time that it waited for its turn. */
  seconds: number;
}

interface LoggedFile {
  path: string;
  digest?: { hash: string };
}

interface LoggedSpawn {
  mnemonic: string;
  targetLabel?: string;
  runner?: string;
  cacheHit?: boolean;
  inputs?: LoggedFile[];
  actualOutputs?: LoggedFile[];
  metrics?: { executionWallTime?: string };
}

export function executionLogFlags(file: string): string[] {
  return [`--execution_log_json_file=${file}`, "--noexecution_log_sort"];
}

/** Lists the actions in the order in which they finished. */
export function readExecutionLog(file: string): Action[] {
  // The log is a run of indented JSON objects with nothing between them.
  const records = fs.readFileSync(file, "utf8").split(/(?<=\n\})\s*(?=\{)/);
  return records.filter((record) => record.trim()).map((record) => toAction(JSON.parse(record) as LoggedSpawn));
}

function toAction(spawn: LoggedSpawn): Action {
  return {
    mnemonic: spawn.mnemonic,
    label: (spawn.targetLabel ?? "").replace(/^@+\/\//, "//"),
    runner: spawn.runner ?? "",
    cacheHit: spawn.cacheHit ?? false,
    inputs: (spawn.inputs ?? []).map((file) => file.path),
    outputs: Object.fromEntries((spawn.actualOutputs ?? []).map((file) => [file.path, file.digest?.hash ?? ""])),
    seconds: Number.parseFloat(spawn.metrics?.executionWallTime ?? "0"),
  };
}
