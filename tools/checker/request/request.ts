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

/** A fault in what the action was given. Its message names the file, the cause and the remedy. */
export class InputError extends Error {}
