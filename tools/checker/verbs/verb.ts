import type { Compiler } from "../program/compiler.ts";
import type { Outcome, Request } from "../request/request.ts";

export interface Result extends Outcome {
  /** By the flag that names it, the content of each output. They are written only once all are known. */
  readonly outputs: Readonly<Record<string, string | Buffer>>;
}

export type Verb = (request: Request, compiler: () => Promise<Compiler>) => Result | Promise<Result>;

export function success(outputs: Result["outputs"]): Result {
  return { exitCode: 0, output: "", outputs };
}
