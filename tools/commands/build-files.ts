// buildozer works on copies. The real files are only ever replaced whole.
import { spawnSync } from "node:child_process";
import * as fs from "node:fs";
import { dirname, join } from "node:path";
import { findWrittenDep } from "../checker/index.ts";
import { type Edit, packageOf } from "./edit.ts";
import { replaceFile } from "./files.ts";

const NO_CHANGE = 3;

/** The edits of one round. */
export class Draft {
  readonly #buildozer: string;
  readonly #workspace: string;
  readonly #scratch: string;
  readonly #files = new Map<string, { before: string; after: string }>();

  constructor(buildozer: string, workspace: string, scratch: string) {
    this.#buildozer = buildozer;
    this.#workspace = workspace;
    this.#scratch = fs.mkdtempSync(join(scratch, "draft-"));
    fs.writeFileSync(join(this.#scratch, "WORKSPACE"), "");
  }

  /** Returns why not, if the edit cannot be made. */
  apply({ action, target, dep }: Edit): string | undefined {
    const folder = packageOf(target);
    const candidates = ["BUILD.bazel", "BUILD"].map((name) => join(this.#workspace, folder, name));
    const path = candidates.find((file) => fs.statSync(file, { throwIfNoEntry: false })?.isFile());
    if (!path) return `there is no BUILD file in ${folder}`;
    const known = this.#files.get(path);
    const before = known?.before ?? fs.readFileSync(path, "utf8");
    const text = known?.after ?? before;
    if (action === "remove" && findWrittenDep(text, target, dep)?.isKept) return "it is marked # keep";

    const copy = join(this.#scratch, folder, "BUILD.bazel");
    fs.mkdirSync(dirname(copy), { recursive: true });
    fs.writeFileSync(copy, text.replaceAll("\r\n", "\n"));
    const command = `${action} deps ${dep.replaceAll(" ", "\\ ")}`;
    const { status, stderr, error } = spawnSync(this.#buildozer, [command, target], {
      cwd: this.#scratch,
      encoding: "utf8",
    });
    if (error) throw error;
    if (status === NO_CHANGE)
      return action === "add"
        ? "it is in deps already, and does not provide what is missing"
        : "deps do not list it literally";
    if (status !== 0)
      return /rule .* not found/.test(stderr)
        ? "a macro generates the target; edit the macro or its call"
        : `buildozer failed: ${stderr.trim()}`;
    const edited = fs.readFileSync(copy, "utf8");
    this.#files.set(path, { before, after: before.includes("\r\n") ? edited.replaceAll("\n", "\r\n") : edited });
    return undefined;
  }

  save(): void {
    for (const [path, { before, after }] of this.#files) replaceFile(path, before, after);
  }

  revert(): void {
    for (const [path, { before, after }] of this.#files) replaceFile(path, after, before);
  }
}
