// The user's files. Paths are the compiler's: they start with ROOT.
import { spawnSync } from "node:child_process";
import * as fs from "node:fs";
import { join, posix } from "node:path";
import { ancestorsOf, decode, isInside, isJson, isReadable, parentOf, ROOT, workspacePath } from "../checker/index.ts";
import { BUILD_FILE_NAMES } from "../commands/build-files.ts";
import { readIfPresent } from "../commands/files.ts";
import { ignoredByGit } from "../commands/git.ts";
import { excludes } from "./selection.ts";
import { entriesIn, readCalls } from "./starlark/read.ts";

const NEVER_ENTERED = new Set([".git", ".hg", ".jj", ".yarn", ".pnpm-store", "bower_components"]);

/** `tsc` has no lock to tell it these, but no project's sources are in them. */
const SAMPLES = /\/(?:_*(?:test)?fixtures?_*|templates?|testdata)\//;

const USUAL_OUTPUTS = ["build", "coverage", "dist", "out"];

/** Ignored folders with such names tend to hold generated sources that the code imports. */
const HOLDS_SOURCES = /^\.|gen/i;

/** No label can hold these. */
const UNNAMEABLE = /[^ -~\x80-\uffff]|[:\\]/;

export const isSample = (path: string): boolean => SAMPLES.test(path);
/** Whether Bazel lets a folder have a BUILD file. */
export const isPackageName = (folder: string): boolean => /^[ -9;-[\]-~]+$/.test(folder);
export const nameOf = (path: string): string => posix.basename(path);

/** The closest of `folders` that is `folder` or holds it, or else the root. */
export function closest(folders: { has(folder: string): boolean }, folder: string): string {
  return [folder, ...ancestorsOf(folder)].find((candidate) => folders.has(candidate)) ?? ROOT;
}

/** Undefined outside a git repository. */
function foldersIgnoredByGit(root: string): Set<string> | undefined {
  const args = ["ls-files", "-z", "--others", "--ignored", "--exclude-standard", "--directory"];
  const { status, stdout } = spawnSync("git", args, { cwd: root, encoding: "utf8", maxBuffer: Infinity });
  return status === 0 ? new Set(stdout.split("\0").map((path) => `${ROOT}/${path.replace(/\/$/, "")}`)) : undefined;
}

export class Repository {
  readonly root: string;
  readonly isInGit: boolean;
  /** TypeScript, JavaScript and JSON. */
  readonly files = new Set<string>();
  /** Those of them whose names Bazel refuses. They are not among `files`. */
  readonly unnameable: string[] = [];
  /** All other files. */
  readonly others: string[] = [];
  /** The folders that have a BUILD file, each with that file. */
  readonly buildFiles = new Map<string, string>();
  /** What a package's build has written. Targets stand for their sources, so these are not read. */
  readonly #outputFolders = new Set<string>();
  readonly installFolders = new Set<string>();
  /** The lines of .bazelignore. */
  readonly ignoredByBazel: readonly string[];
  readonly #ignoredPatterns: readonly string[];
  readonly #ignoredByGit: ReadonlySet<string> | undefined;

  constructor(root: string) {
    this.root = root;
    const lines = this.read(`${ROOT}/.bazelignore`)?.split(/\r?\n/) ?? [];
    this.ignoredByBazel = lines.map((line) => `${ROOT}/${line.trim().replace(/\/$/, "")}`);
    this.#ignoredPatterns = (readCalls(this.read(`${ROOT}/REPO.bazel`) ?? "") ?? [])
      .flatMap(({ callee, args }) => (callee === "ignore_directories" ? entriesIn(args[0]) : []))
      .map(({ value }) => value);
    this.#ignoredByGit = foldersIgnoredByGit(root);
    this.isInGit = this.#ignoredByGit !== undefined;
    this.#walk(ROOT);
  }

  /** The JSON files whose names are not ASCII. A BUILD file must spell those out, while a glob finds sources. */
  get foreignNames(): string[] {
    return [...this.files].filter((path) => isJson(path) && /[^ -~]/.test(path));
  }

  /** Moves files to `unnameable`. */
  refuse(paths: readonly string[]): void {
    for (const path of paths) this.files.delete(path);
    this.unnameable.push(...paths);
  }

  onDisk(path: string): string {
    return join(this.root, workspacePath(path));
  }

  has(path: string): boolean {
    return fs.existsSync(this.onDisk(path));
  }

  /** As it is, to be written back. */
  read(path: string): string | undefined {
    return readIfPresent(this.onDisk(path));
  }

  /** As the compiler reads it. */
  source(path: string): string {
    return decode(fs.readFileSync(this.onDisk(path)));
  }

  /** The folder's package.json. A broken one is empty, as it is to the compiler. */
  manifest(folder: string): Readonly<Record<string, unknown>> {
    try {
      return { ...JSON.parse(this.source(`${folder}/package.json`)) };
    } catch {
      return {};
    }
  }

  /** The folder of the package.json that decides a file's module format. */
  packageOf(file: string): string {
    return closest({ has: (folder) => this.files.has(`${folder}/package.json`) }, parentOf(file));
  }

  /** Whether .bazelignore or REPO.bazel keeps Bazel out of a folder. */
  isIgnored(folder: string): boolean {
    return (
      this.ignoredByBazel.includes(folder) ||
      this.#ignoredPatterns.some((pattern) => excludes(pattern, workspacePath(folder)))
    );
  }

  /**
   * The build outputs below a folder. So that the answer is the same before and after a build, one that is not usual
   * counts only if it is among the `known` names, or has a file that `matters`.
   */
  outputsIn(folder: string, known: readonly string[], matters: (file: string) => boolean): string[] {
    const { main, module, types, exports } = this.manifest(folder);
    const entries = Array.from(
      JSON.stringify([main, module, types, exports]).matchAll(/"(?:\.\/)?(\w[^/"]*)\//g),
      ([, name]) => name,
    );
    const expected = [...USUAL_OUTPUTS, ...entries, ...known.filter((name) => !/[*?]/.test(name))]
      .map((name) => `${folder}/${name}`)
      .filter((path) => this.#mayBeOutput(path));
    const ignored = ignoredByGit(
      this.root,
      expected.map((path) => `${path}/`),
    );
    const hasCode = (output: string): boolean =>
      fs
        .readdirSync(this.onDisk(output), { recursive: true, encoding: "utf8" })
        .some((name) => matters(`${output}/${name}`));
    const outputs = expected.filter((path) => (this.isInGit ? ignored.has(`${path}/`) : nameOf(path) === "dist"));
    const others = [...this.#outputFolders].filter((path) => isInside(path, folder) && !outputs.includes(path));
    return [
      ...outputs,
      ...others.filter((path) => closest(this.buildFiles, path) === closest(this.buildFiles, folder) && hasCode(path)),
    ];
  }

  #mayBeOutput(folder: string): boolean {
    return this.files.has(`${parentOf(folder)}/package.json`) && !HOLDS_SOURCES.test(nameOf(folder));
  }

  #isOutput(folder: string): boolean {
    if (!this.#mayBeOutput(folder)) return false;
    return this.#ignoredByGit?.has(folder) ?? nameOf(folder) === "dist";
  }

  #walk(folder: string): void {
    const entries = fs.readdirSync(this.onDisk(folder), { withFileTypes: true });
    entries.sort((a, b) => (a.name < b.name ? -1 : 1));
    const isFile = (entry: fs.Dirent): boolean =>
      entry.isSymbolicLink()
        ? fs.statSync(this.onDisk(`${folder}/${entry.name}`), { throwIfNoEntry: false })?.isFile() === true
        : entry.isFile();
    const names = entries.filter(isFile).map(({ name }) => name);
    const buildFile = BUILD_FILE_NAMES.find((name) => names.includes(name));
    if (buildFile) this.buildFiles.set(folder, `${folder}/${buildFile}`);
    for (const path of names.map((name) => `${folder}/${name}`)) {
      if (!isReadable(path)) this.others.push(path);
      else if (UNNAMEABLE.test(path)) this.unnameable.push(path);
      else this.files.add(path);
    }

    for (const entry of entries) {
      const path = `${folder}/${entry.name}`;
      if (entry.name === "node_modules") this.installFolders.add(path);
      else if (!entry.isDirectory() || NEVER_ENTERED.has(entry.name) || this.isIgnored(path)) continue;
      else if (this.#isOutput(path)) this.#outputFolders.add(path);
      else this.#walk(path);
    }
  }
}
