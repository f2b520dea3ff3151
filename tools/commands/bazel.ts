import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { shortLabel } from "../checker/index.ts";
import { readIfPresent } from "./files.ts";
import { progressIn } from "./progress.ts";

interface Result {
  readonly exitCode: number | null;
  readonly stdout: string;
  readonly stderr: string;
}

export interface Build {
  readonly files: readonly string[];
  /** The targets and patterns that could not be loaded or analysed. */
  readonly broken: ReadonlySet<string>;
  /** The targets that were built. A pattern skips those that are manual or incompatible. */
  readonly completed: ReadonlySet<string>;
  /** The aspects that the flags name, those of .bazelrc too. */
  readonly aspects: readonly string[];
  readonly succeeded: boolean;
  readonly errors: string;
}

interface BuildEvent {
  readonly id: Readonly<Record<string, { readonly label?: string; readonly pattern?: readonly string[] }>>;
  readonly aborted?: { readonly reason?: string };
  readonly completed?: { readonly success?: boolean };
  readonly optionsParsed?: { readonly cmdLine?: readonly string[] };
  readonly workspaceInfo?: { readonly localExecRoot: string };
  readonly namedSetOfFiles?: { readonly files?: readonly { name: string; pathPrefix?: string[] }[] };
}

const BUILD_FAILED = 1;
const QUERY_INCOMPLETE = 3;
const PROGRESS_INTERVAL_MS = 10_000;

const linesOf = ({ stdout }: Result): string[] => stdout.split("\n").filter(Boolean);

/** Bazel's own progress is off, so that what it prints can be quoted as the cause of a failure. */
function showProgress(eventFile: string, start: number): void {
  console.error(`  ${Math.round((Date.now() - start) / 1000)} s: ${progressIn(readIfPresent(eventFile) ?? "")}`);
}

function findBazel(): string {
  const { BAZEL, BAZEL_REAL, PATH = "" } = process.env;
  const onPath = ["bazel", "bazelisk"].flatMap((name) => PATH.split(delimiter).map((folder) => join(folder, name)));
  const found = BAZEL || onPath.find((path) => existsSync(path)) || BAZEL_REAL;
  if (!found) throw new Error("There is no bazel or bazelisk on the PATH. Set BAZEL to the one to run.");
  return found;
}

/** A label as one word of a query. */
export function word(label: string): string {
  return label.includes('"') ? `'${label}'` : `"${label}"`;
}

export class Bazel {
  readonly #executable = findBazel();
  readonly #folder: string;
  readonly #scratch: string;
  #running: ChildProcess | undefined;

  constructor(folder: string, scratch: string) {
    this.#folder = folder;
    this.#scratch = scratch;
  }

  interrupt(): void {
    this.#running?.kill("SIGINT");
  }

  async #run(args: readonly string[], toleratedCode: number): Promise<Result> {
    const child = spawn(this.#executable, args, { cwd: this.#folder, stdio: ["ignore", "pipe", "pipe"] });
    this.#running = child;
    let [stdout, stderr] = ["", ""];
    child.stdout.setEncoding("utf8").on("data", (text: string) => (stdout += text));
    child.stderr.setEncoding("utf8").on("data", (text: string) => (stderr += text));
    const [exitCode] = (await once(child, "close")) as [number | null];
    if (exitCode !== 0 && exitCode !== toleratedCode) throw new Error(`bazel ${args[0]} failed:\n${stderr}`);
    return { exitCode, stdout, stderr };
  }

  /** Builds one output group and gives no verdict, so that findings fail nothing. */
  async build(group: string, patterns: readonly string[], flags: readonly string[]): Promise<Build> {
    const eventFile = join(this.#scratch, "events.json");
    rmSync(eventFile, { force: true });
    const ownFlags = [
      `--output_groups=-check,-check_report,${group}`,
      `--build_event_json_file=${eventFile}`,
      "--nobuild_event_json_file_path_conversion",
      "--remote_download_outputs=toplevel",
      "--norun_validations",
      "--keep_going",
      "--color=no",
      "--curses=no",
      "--noshow_progress",
      "--show_result=0",
    ];
    const timer = setInterval(showProgress, PROGRESS_INTERVAL_MS, eventFile, Date.now());
    const running = this.#run(["build", ...flags, ...ownFlags, "--", ...patterns], BUILD_FAILED);
    const { exitCode, stderr } = await running.finally(() => clearInterval(timer));
    const lines = readFileSync(eventFile, "utf8").split("\n").filter(Boolean);
    const events = lines.map((line) => JSON.parse(line) as BuildEvent);
    const root = events.find((event) => event.workspaceInfo)?.workspaceInfo?.localExecRoot ?? "";
    const files = events
      .flatMap((event) => event.namedSetOfFiles?.files ?? [])
      .map(({ name, pathPrefix = [] }) => join(root, ...pathPrefix, name));
    const broken = events
      .filter(({ aborted }) => aborted?.reason === "ANALYSIS_FAILURE" || aborted?.reason === "LOADING_FAILURE")
      .flatMap(({ id }) => Object.values(id).flatMap(({ label, pattern }) => label ?? pattern ?? []));
    const completed = events.flatMap((event) => (event.completed?.success && event.id.targetCompleted?.label) || []);
    return {
      files: [...new Set(files)].filter((file) => existsSync(file)),
      broken: new Set(broken.map(shortLabel)),
      completed: new Set(completed.map(shortLabel)),
      aspects: events
        .flatMap((event) => event.optionsParsed?.cmdLine ?? [])
        .flatMap((flag) => /^--aspects=(.*)/.exec(flag)?.[1]?.split(",") ?? []),
      succeeded: exitCode === 0,
      errors: stderr.replace(/^INFO: .*\n/gm, "").trimEnd(),
    };
  }

  /** On Linux, Bazel 7 opens a file whose name is not ASCII only where the machine has an ISO-8859-1 locale. */
  async opensAnyName(): Promise<boolean> {
    const { stdout } = await this.#run(["info", "character-encoding", "release"], 0);
    return (
      process.platform !== "linux" || !/^release: \D*7\./m.test(stdout) || stdout.includes("jnu.encoding = ISO-8859-1")
    );
  }

  /** The lines of the answer. Broken packages are left out. */
  async query(expression: string, flags: readonly string[] = ["--output=label"]): Promise<string[]> {
    return linesOf(await this.#query(expression, flags));
  }

  /** The labels of the answer, or undefined if a package that it needs is broken or absent. */
  async strictQuery(expression: string): Promise<string[] | undefined> {
    const result = await this.#query(expression, ["--output=label"]);
    return result.exitCode === 0 ? linesOf(result) : undefined;
  }

  #query(expression: string, flags: readonly string[]): Promise<Result> {
    const file = join(this.#scratch, "query");
    writeFileSync(file, expression);
    return this.#run(["query", "--keep_going", `--query_file=${file}`, ...flags], QUERY_INCOMPLETE);
  }
}
