import type { Flags } from "./flags.ts";
import type { InputFiles } from "./input-files.ts";

/** What one action asks for. */
export interface Request {
  readonly flags: Flags;
  readonly files: InputFiles;
}

export interface Outcome {
  readonly exitCode: number;
  readonly output: string;
}
