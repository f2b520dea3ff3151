import fs from "node:fs";
import type { Checker } from "../checker/verbs/checker.ts";

const INPUT = /^--(?:src|cache|own-cache|declarations|package|config-file|package-json|outline|file)=([^\t]*)/;
const OUTPUT = /^--(?:\w+-)?out=(.*)/;

type Contents = [path: string, content: string][];

const read = (paths: string[]): Contents => paths.map((path) => [path, fs.readFileSync(path, "utf8")]);
const pathsIn = (args: readonly string[], flag: RegExp): string[] => args.flatMap((arg) => flag.exec(arg)?.[1] ?? []);

/** Bazel's local action cache: an action reruns if its arguments, or an input that it did not call unused, have changed. */
export class ActionCache {
  readonly #entries = new Map<string, { args: string; inputs: Contents; outputs: Contents }>();
  readonly #trustsUnused: boolean;

  constructor({ trustsUnused = true } = {}) {
    this.#trustsUnused = trustsUnused;
  }

  before(checker: Checker): Pick<Checker, "handle"> {
    return {
      handle: async (args, digests) => {
        const outputs = pathsIn(args, OUTPUT);
        const entry = this.#entries.get(outputs.join());
        if (
          entry?.args === args.join("\n") &&
          entry.inputs.every(([path, text]) => fs.readFileSync(path, "utf8") === text)
        ) {
          for (const [path, text] of entry.outputs) fs.writeFileSync(path, text);
          return { exitCode: 0, output: "" };
        }
        const outcome = await checker.handle(args, digests);
        if (outcome.exitCode !== 0) return outcome;
        const unused = read(pathsIn(args, /^--unused-out=(.*)/)).flatMap(([, text]) => text.split("\n"));
        const inputs = read(pathsIn(args, INPUT).filter((path) => !(this.#trustsUnused && unused.includes(path))));
        this.#entries.set(outputs.join(), { args: args.join("\n"), inputs, outputs: read(outputs) });
        return outcome;
      },
    };
  }
}
