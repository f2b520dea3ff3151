// The compiler's own threads take files as they come free, so its results could depend on timing. A large target uses
// a second core in a fixed way instead: another process checks its types, while this one writes its declarations.
import { type ChildProcess, spawn } from "node:child_process";
import { closeSync, mkdtempSync, openSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { extname, join } from "node:path";
import { text } from "node:stream/consumers";
import { serialize } from "node:v8";
import type { Diagnostic, ProgramPlan } from "../program/compiler.ts";

const ENTRY = join(import.meta.dirname, `aside-main${extname(import.meta.filename)}`);

/** A plan as data. Each folder is named by the path of its pack. */
export interface AsidePlan extends Omit<ProgramPlan, "isPlainModule" | "tree"> {
  readonly files: ReadonlyMap<string, string>;
  readonly links: ReadonlyMap<string, string>;
  readonly packs: ReadonlyMap<string, string>;
}

/** A pipe would be filled only when this process next waits, and it is about to work for seconds without a pause. */
function openedCopyOf(bytes: Buffer): number {
  const folder = mkdtempSync(join(tmpdir(), "tscheck-"));
  try {
    writeFileSync(join(folder, "plan"), bytes);
    return openSync(join(folder, "plan"), "r");
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** The check of one program in a process of its own. */
export class Aside {
  readonly #child: ChildProcess;
  readonly #answer: Promise<string>;

  constructor(executable: string, { tree, config, sources, roots, types, features, requiresAnnotations }: ProgramPlan) {
    const plan = { config, sources, roots, types, features, requiresAnnotations, isCheckedAside: false };
    const packs = new Map(Array.from(tree.folders, ([path, folder]) => [path, folder.packPath!]));
    const input = openedCopyOf(serialize({ ...plan, files: tree.files, links: tree.links, packs } satisfies AsidePlan));

    // In a process group of its own, it can be stopped together with its compiler.
    this.#child = spawn(process.execPath, [...process.execArgv, ENTRY, executable], {
      stdio: [input, "pipe", "inherit"],
      detached: true,
    });
    closeSync(input);
    this.#child.on("error", () => this.#child.stdout?.destroy());
    this.#answer = text(this.#child.stdout!).catch(() => "");
  }

  async diagnostics(): Promise<readonly Diagnostic[]> {
    const answer = await this.#answer;
    if (!answer.endsWith("]\n")) throw new Error("The process that checks the types ended without an answer.");
    return JSON.parse(answer) as Diagnostic[];
  }

  stop(): void {
    const { pid, exitCode, signalCode } = this.#child;
    try {
      if (pid !== undefined && exitCode === null && signalCode === null) process.kill(-pid, "SIGKILL");
    } catch {
      // The process ended by itself just now.
    }
  }
}
