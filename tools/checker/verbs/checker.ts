import { writeFileSync } from "node:fs";
import { BoundedMap } from "../basics/bounded-map.ts";
import { shortLabel } from "../basics/names.ts";
import type { Compiler } from "../program/compiler.ts";
import { Flags } from "../request/flags.ts";
import { InputFiles } from "../request/input-files.ts";
import { InputError } from "../request/input-error.ts";
import type { Outcome, Request } from "../request/request.ts";
import { Store } from "../reuse/store.ts";
import { printable } from "../text/printable.ts";
import type { Verb } from "./verb.ts";

const MEMORY_FOR_INPUTS = 128 * 1024 * 1024;

// Remote execution starts this program for each action, so a verb loads only what it uses.
const VERBS = new Map<string, () => Promise<{ run: Verb }>>([
  ["check", () => import("./check.ts")],
  ["declare", () => import("./declare.ts")],
  ["forgive", () => import("./forgive.ts")],
  ["interface", () => import("./interface.ts")],
  ["outline", () => import("./outline.ts")],
  ["pack", () => import("./pack.ts")],
  ["survey", () => import("./survey.ts")],
  ["test", () => import("./expect.ts")],
  ["verdict", () => import("./verdict.ts")],
]);

function failureMessage(error: unknown, { flags }: Request): string {
  if (error instanceof InputError) return error.message;
  const subject = flags.has("label") ? shortLabel(flags.one("label")) : "this action";
  const detail = (error instanceof Error ? (error.stack ?? error.message) : String(error))
    .split("\n")
    .slice(0, 12)
    .join("\n");
  if (error instanceof RangeError) {
    return `The checker ran out of room on ${subject}: ${error.message}. Split the target, or the deeply nested file in it.`;
  }
  return `The TypeScript compiler stopped while it worked on ${subject}, twice. It may have run out of memory: lower --jobs, or split the target. Otherwise it has crashed; see whether \`tsc\` does on the same files.\n${detail}`;
}

/** Serves requests one at a time, and keeps what is worth keeping between them. */
export class Checker {
  readonly #compilerPath: string;
  readonly #parsed = new BoundedMap<unknown>(MEMORY_FOR_INPUTS);
  readonly #store: Store | undefined;
  #compiler: Compiler | undefined;

  /** With a `storeFolder`, each file's results are kept there. `identity` is as for the Store. */
  constructor(compilerPath: string, storeFolder?: string, identity?: string) {
    this.#compilerPath = compilerPath;
    this.#store = storeFolder === undefined ? undefined : new Store(storeFolder, identity);
  }

  /** `digests` are those of the inputs. Leave them out only if no other request will follow. */
  async handle([name = "", ...args]: readonly string[], digests?: ReadonlyMap<string, string>): Promise<Outcome> {
    const request = { flags: new Flags(args), files: new InputFiles(this.#parsed, digests) };
    const load = VERBS.get(name);
    if (!load) return { exitCode: 2, output: `"${name}" is not one of ${[...VERBS.keys()].join(", ")}.\n` };
    const { run } = await load();

    for (let attempt = 1; ; attempt++) {
      try {
        // The second attempt does without whatever an earlier request left.
        const store = attempt === 1 ? this.#store : undefined;
        const { outputs, afterwards, ...outcome } = await run(request, () => this.#startCompiler(), store);
        this.#compiler?.release();
        for (const [flag, content] of Object.entries(outputs)) writeFileSync(request.flags.one(flag), content);
        afterwards?.();
        return outcome;
      } catch (error) {
        // Whatever state the compiler is in, the next attempt and the next request get a new one.
        this.close();
        if (error instanceof InputError || attempt === 2) {
          return { exitCode: 1, output: `${printable(failureMessage(error, request))}\n` };
        }
      }
    }
  }

  async #startCompiler(): Promise<Compiler> {
    const { NativeCompiler } = await import("../compiler/native-compiler.ts");
    return (this.#compiler ??= new NativeCompiler(this.#compilerPath));
  }

  close(): void {
    const compiler = this.#compiler;
    this.#compiler = undefined;
    compiler?.close();
  }
}
