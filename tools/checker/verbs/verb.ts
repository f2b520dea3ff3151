import type { Compiler } from "../program/compiler.ts";
import type { Outcome, Request } from "../request/request.ts";
import type { Store } from "../reuse/store.ts";

export interface Result extends Outcome {
  /** By the flag that names it, the content of each output. They are written only once all are known. */
  readonly outputs: Readonly<Record<string, string | Buffer>>;
  /** Runs only if the request has succeeded. */
  readonly afterwards?: () => void;
}

/** `store` is absent where nothing is reused. */
export type Verb = (request: Request, compiler: () => Promise<Compiler>, store?: Store) => Result | Promise<Result>;

export function success(outputs: Result["outputs"], afterwards?: () => void): Result {
  return { exitCode: 0, output: "", outputs, ...(afterwards && { afterwards }) };
}
