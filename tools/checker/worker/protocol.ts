import type { Readable, Writable } from "node:stream";
import type { Outcome } from "../request/request.ts";
import { readJsonObjects } from "./json-stream.ts";

interface WorkRequest {
  readonly arguments?: readonly string[];
  readonly inputs?: readonly { readonly path: string; readonly digest?: string }[];
  readonly requestId?: number;
}

type Handler = (args: readonly string[], digests: ReadonlyMap<string, string>) => Promise<Outcome>;

/** Speaks Bazel's JSON worker protocol until Bazel closes the input. */
export async function serve(input: Readable, output: Writable, handle: Handler): Promise<void> {
  // Only responses may reach Bazel. What a plugin prints becomes part of its action's output.
  const respond = output.write.bind(output);
  let printed = "";
  output.write = (chunk: string | Uint8Array, ...rest: unknown[]): boolean => {
    printed += Buffer.from(chunk).toString();
    const done = rest.at(-1);
    if (typeof done === "function") process.nextTick(done);
    return true;
  };

  for await (const object of readJsonObjects(input.setEncoding("utf8"))) {
    const { arguments: args = [], inputs = [], requestId = 0 } = object as WorkRequest;
    const outcome = await handle(args, new Map(inputs.map(({ path, digest }) => [path, digest ?? ""])));
    const response = JSON.stringify({ exitCode: outcome.exitCode, output: printed + outcome.output, requestId });
    printed = "";
    await new Promise((flushed) => respond(`${response}\n`, flushed));
  }
}
