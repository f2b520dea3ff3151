// What the tests and the soak share: a kind of generated case, and all that it takes to try one.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import fc from "fast-check";
import { contentOf, type Graph } from "../testing/project.ts";
import { writeSmallCompiler } from "../testing/small-compiler.ts";
import { Checker } from "../checker/verbs/checker.ts";
import { Oracle } from "./graphs/oracle.ts";

/** It stays warm from case to case. */
export class Bench {
  readonly #root = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "tscheck-bench-")));
  readonly compiler = writeSmallCompiler(this.#subfolder("compiler"));
  /** Where a case's files go. */
  readonly folder = this.#subfolder("workspace");
  /** Where the workers keep what they reuse. */
  readonly store = this.#subfolder("store");
  readonly workers = [new Checker(this.compiler, this.store), new Checker(this.compiler, this.store)];
  #oracle: Oracle | undefined;

  #subfolder(name: string): string {
    fs.mkdirSync(path.join(this.#root, name));
    return path.join(this.#root, name);
  }

  get oracle(): Oracle {
    return (this.#oracle ??= new Oracle(this.compiler));
  }

  /** So that a case fails alone as it does among others. */
  emptyStore(): void {
    for (const name of fs.readdirSync(this.store)) fs.rmSync(path.join(this.store, name), { recursive: true });
  }

  close(): void {
    for (const running of [...this.workers, this.#oracle]) running?.close();
    process.chdir(os.tmpdir());
    fs.rmSync(this.#root, { recursive: true, force: true });
  }
}

/** Each problem is a line `KIND: DETAIL`. */
export class Disagreement extends Error {
  constructor(
    readonly problems: string[],
    reproduction: string,
  ) {
    super(`${problems.join("\n")}\n${reproduction}`);
  }
}

export interface Trial<Case> {
  cases: fc.Arbitrary<Case>;
  /** Throws a Disagreement if the case shows a fault. */
  run(bench: Bench, one: Case): Promise<void>;
}

export function propertyOf<Case>({ cases, run }: Trial<Case>, bench: Bench): fc.IAsyncProperty<[Case]> {
  return fc.asyncProperty(cases, (one) => {
    bench.emptyStore();
    return run(bench, one);
  });
}

/** The files of a graph, or only those that differ from the graph `before`. */
export function listing({ targets }: Graph, before?: Graph): string {
  const lines = Object.entries(targets).flatMap(([name, { files, ...attributes }]) => {
    const old = before?.targets[name]?.files ?? {};
    const changed = Object.keys(files).filter((file) => contentOf(files[file]) !== contentOf(old[file] ?? {}));
    return [
      `=== ${name} ${JSON.stringify(attributes)}`,
      ...changed.map((file) => `--- ${name}/${file}\n${contentOf(files[file])}`),
      ...Object.keys(old).flatMap((file) => (file in files ? [] : `--- ${name}/${file} is removed`)),
    ];
  });
  return lines.join("\n");
}
