// buildozer works on copies. The real files are only ever replaced whole.
import { spawnSync } from "node:child_process";
import * as fs from "node:fs";
import { dirname, join } from "node:path";
import { buildozerEdit, findWrittenDep, noCheckLine } from "../checker/index.ts";
import { describe, type Edit, packageOf } from "./edit.ts";
import { readIfPresent, replaceFile } from "./files.ts";

export const BUILD_FILE_NAMES = ["BUILD.bazel", "BUILD"];

export const LISTED_ALREADY = "it is in deps already, and does not provide what is missing";

const LEFT_OUT = "# These only gather sources that another target checks.";

const NO_CHANGE = 3;

type Outcome = { readonly text: string } | { readonly failure: string };

export class Buildozer {
  readonly #executable: string;
  readonly #scratch: string;

  constructor(executable: string, scratch: string) {
    this.#executable = executable;
    this.#scratch = fs.mkdtempSync(join(scratch, "buildozer-"));
    fs.writeFileSync(join(this.#scratch, "WORKSPACE"), "");
  }

  /** Runs a command on the text of the target's BUILD file. Gives undefined if that changes nothing. */
  run(text: string, command: string, target: string): Outcome | undefined {
    const copy = join(this.#scratch, packageOf(target), "BUILD.bazel");
    fs.mkdirSync(dirname(copy), { recursive: true });
    fs.writeFileSync(copy, text.replaceAll("\r\n", "\n"));
    const options = { cwd: this.#scratch, encoding: "utf8" } as const;
    const { status, stderr, error } = spawnSync(this.#executable, [command, target], options);
    if (error) throw error;
    if (status === NO_CHANGE) return undefined;
    if (status !== 0) {
      const isGenerated = /rule .* not found/.test(stderr);
      return {
        failure: isGenerated
          ? "a macro generates the target; edit the macro or its call"
          : `buildozer failed: ${stderr.trim()}`,
      };
    }
    const edited = fs.readFileSync(copy, "utf8");
    return { text: text.includes("\r\n") ? edited.replaceAll("\n", "\r\n") : edited };
  }
}

interface EditedFile {
  readonly original: string;
  saved: string;
  text: string;
  edits: Edit[];
}

/** The edits of one run. Any of them can be taken back, and a file that is left with none gets its bytes back. */
export class Draft {
  readonly #buildozer: Buildozer;
  readonly #workspace: string;
  readonly #callOf: (target: string) => string;
  readonly #files = new Map<string, EditedFile>();

  /** `callOf` gives the label by which a BUILD file knows a target. */
  constructor(buildozer: Buildozer, workspace: string, callOf = (target: string): string => target) {
    this.#callOf = callOf;
    this.#buildozer = buildozer;
    this.#workspace = workspace;
  }

  get edits(): Edit[] {
    return [...this.#files.values()].flatMap(({ edits }) => edits);
  }

  /** Returns why not, if the edit cannot be made. */
  apply(edit: Edit): string | undefined {
    const { action, dep } = edit;
    if (action === "leave out") return this.#leaveOut(edit);
    const target = this.#callOf(edit.target);
    const file = this.#open(packageOf(target), BUILD_FILE_NAMES);
    if (!file) return `there is no BUILD file in ${packageOf(target)}`;
    if (action === "remove" && findWrittenDep(file.text, target, dep)?.isKept) return "it is marked # keep";

    // Several targets of one macro may need the same dep.
    const isMade = file.edits.some(
      (made) => made.action === action && made.dep === dep && this.#callOf(made.target) === target,
    );
    const command = action === "tag" ? buildozerEdit("add", "tags", dep) : buildozerEdit(action, "deps", dep);
    const outcome = isMade ? { text: file.text } : this.#buildozer.run(file.text, command, target);
    if (!outcome) return action === "add" ? LISTED_ALREADY : "deps do not list it literally";
    if ("failure" in outcome) return outcome.failure;
    file.text = outcome.text;
    file.edits.push(edit);
    return undefined;
  }

  #leaveOut(edit: Edit): string | undefined {
    const file = this.#open("", [".bazelrc"]);
    const line = noCheckLine(edit.target);
    if (!file) return `there is no .bazelrc for the line ${line}`;
    const heading = file.text.includes(LEFT_OUT) ? [] : ["", LEFT_OUT];
    const end = file.text.includes("\r\n") ? "\r\n" : "\n";
    file.text = [file.text.trimEnd(), ...heading, line, ""].join(end);
    file.edits.push(edit);
    return undefined;
  }

  takeBack(edits: readonly Edit[]): void {
    const unwanted = new Set(edits.map(describe));
    for (const file of this.#files.values()) {
      const kept = file.edits.filter((edit) => !unwanted.has(describe(edit)));
      if (kept.length === file.edits.length) continue;
      [file.text, file.edits] = [file.original, []];
      for (const edit of kept) this.apply(edit);
    }
  }

  save(): void {
    for (const [path, file] of this.#files) {
      if (file.text !== file.saved) replaceFile(path, file.saved, file.text);
      file.saved = file.text;
    }
  }

  #open(folder: string, names: readonly string[]): EditedFile | undefined {
    for (const path of names.map((name) => join(this.#workspace, folder, name))) {
      const text = this.#files.has(path) ? undefined : readIfPresent(path);
      if (text !== undefined) this.#files.set(path, { original: text, saved: text, text, edits: [] });
      if (this.#files.has(path)) return this.#files.get(path);
    }
    return undefined;
  }
}
