// Drives the checker over a graph of targets as the aspect does, in this process. It is many times quicker than Bazel,
// so what the checker makes of its inputs is tested here, and what the inputs are is tested in tools/e2e.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { afterAll, onTestFinished } from "vitest";
import type { Report } from "../checker/report/report.ts";
import { Checker } from "../checker/verbs/checker.ts";

export const COMPILER = path.resolve(
  import.meta.dirname,
  `../../node_modules/@typescript/typescript-${process.platform}-${process.arch}/lib/tsc`,
);

export type Files = Record<string, string | Buffer | object>;

export interface Target {
  /** Relative to the target's folder, which is its name. A tsconfig.json or package.json becomes that attribute. */
  files: Files;
  /** Targets, and npm packages as `@npm//NAME`. */
  deps?: string[];
  unchecked?: boolean;
  annotated?: boolean;
  /** More arguments for the checker. */
  flags?: string[];
}

export interface Graph {
  /** Each after its deps. */
  targets: Record<string, Target>;
  /** By folder below node_modules. A package needs those nested in it, and those that its package.json lists. */
  npm?: Record<string, Files>;
  /** For targets that have none. */
  compilerOptions?: object;
}

/** Strict, with JavaScript checked and without the DOM's library. */
export const STRICT_OPTIONS = {
  strict: true,
  target: "es2022",
  module: "preserve",
  lib: ["es2022"],
  allowJs: true,
  checkJs: true,
};

export interface Build {
  /** `FILE:LINE CODE`, sorted. */
  findings: string[];
  reports: Record<string, Report>;
  /** By target, the text of each output: `cache`, `json`, `sarif`, `txt`, `gaps`, `unused`. */
  outputs: Record<string, Record<string, string>>;
}

const OUT = "bazel-out/cfg/bin";

/** A checker that stays warm for all the tests of a file. */
export function sharedChecker(compiler = COMPILER): Checker {
  const checker = new Checker(compiler);
  afterAll(() => checker.close());
  return checker;
}

function makeFolder(onEnd: (remove: () => void) => void): string {
  const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "tscheck-")));
  onEnd(() => {
    process.chdir(os.tmpdir());
    fs.rmSync(folder, { recursive: true, force: true });
  });
  return folder;
}

export const temporaryFolder = (): string => makeFolder(onTestFinished);

/** A folder that lasts for all the tests of a file. */
export const lastingFolder = (): string => makeFolder(afterAll);

export function contentOf(content: Files[string]): string | Buffer {
  return typeof content === "string" || Buffer.isBuffer(content) ? content : JSON.stringify(content);
}

function write(folder: string, files: Files): void {
  const paths = Object.keys(files).map((name) => path.join(folder, name));
  for (const parent of new Set(paths.map((file) => path.dirname(file)))) fs.mkdirSync(parent, { recursive: true });
  Object.values(files).forEach((content, index) => fs.writeFileSync(paths[index], contentOf(content)));
}

export function closure<Node>(starts: Node[], next: (node: Node) => Node[]): Node[] {
  const seen = new Set(starts);
  for (const node of seen) for (const other of next(node)) seen.add(other);
  return [...seen];
}

/** The last folder's npm packages. The next graph there keeps them and their packs, if its `npm` is the same object. */
let installed: { folder: string; npm: object; isPacked: boolean } | undefined;

/** A graph written to a folder, which is the working directory from then on. */
export class Project {
  readonly #graph: Graph;
  readonly #npm: Record<string, Files>;
  readonly #keepsPacks: boolean;

  constructor(graph: Graph, folder = temporaryFolder()) {
    this.#graph = graph;
    this.#npm = graph.npm ?? {};
    process.chdir(folder);
    this.#keepsPacks = installed?.folder === folder && installed.npm === this.#npm && installed.isPacked;
    const stale = this.#keepsPacks
      ? [
          ...fs.readdirSync(".").filter((name) => name !== "node_modules" && name !== "bazel-out"),
          ...fs.readdirSync(OUT).flatMap((name) => (name.endsWith(".tspack") ? [] : `${OUT}/${name}`)),
        ]
      : fs.readdirSync(".");
    for (const name of stale) fs.rmSync(name, { recursive: true });
    for (const [name, { files }] of Object.entries(graph.targets)) write(name, files);
    if (!this.#keepsPacks) {
      installed = { folder, npm: this.#npm, isPacked: false };
      for (const [name, files] of Object.entries(this.#npm)) write(`node_modules/${name}`, files);
    }
    if (graph.compilerOptions) write(".", { "tsconfig.json": { compilerOptions: graph.compilerOptions } });
    fs.mkdirSync(OUT, { recursive: true });
  }

  write(files: Files): void {
    write(".", files);
  }

  #provided(dep: string): string[] {
    if (!dep.startsWith("@npm//")) return [`${dep}/x.tscache`];
    const name = dep.slice("@npm//".length);
    return [name, `@types/${name}`].filter((folder) => folder in this.#npm).map((folder) => `node_modules/${folder}`);
  }

  #packageFlags(deps: string[]): string[] {
    const folders = closure(
      deps.flatMap((dep) => (dep.startsWith("@npm//") ? this.#provided(dep).map((folder) => folder.slice(13)) : [])),
      (folder) =>
        [
          ...Object.keys(this.#npm).filter((other) => other.startsWith(`${folder}/node_modules/`)),
          ...Object.keys((this.#npm[folder]["package.json"] as { dependencies?: object })?.dependencies ?? {}),
        ].filter((other) => other in this.#npm),
    );
    return folders.map((folder) => {
      const place = {
        folder: `node_modules/${folder}`,
        hub: "npm",
        names: folder.includes("node_modules") ? [] : [folder],
      };
      return `--package=${OUT}/${encodeURIComponent(folder)}.tspack\t${JSON.stringify(place)}`;
    });
  }

  #tsconfigOf(name: string): string | undefined {
    const { targets, compilerOptions } = this.#graph;
    return "tsconfig.json" in targets[name].files ? `${name}/tsconfig.json` : compilerOptions && "tsconfig.json";
  }

  /** The targets whose declarations a target is given: those with another tsconfig, and all below them. */
  #declaredFor(name: string): string[] {
    const depsOf = (one: string): string[] =>
      (this.#graph.targets[one].deps ?? []).filter((dep) => dep in this.#graph.targets);
    const differing = closure([name], depsOf).filter((dep) => this.#tsconfigOf(dep) !== this.#tsconfigOf(name));
    return closure(differing, depsOf);
  }

  /** The requests for one target, in order. */
  requests(name: string): string[][] {
    const { targets, compilerOptions } = this.#graph;
    const { files, deps = [], unchecked, annotated, flags = [] } = targets[name];
    const tsconfig = this.#tsconfigOf(name);
    const own = [
      `--label=//${name}`,
      ...Object.keys(files).flatMap((file) => {
        if (file === "package.json") return `--package-json=${name}/${file}`;
        return /^tsconfig.*\.json$/.test(file) ? `--config-file=${name}/${file}` : `--src=${name}/${file}`;
      }),
      ...(tsconfig ? [`--tsconfig=${tsconfig}`] : []),
      ...(compilerOptions ? ["--config-file=tsconfig.json"] : []),
      ...deps.flatMap((dep) => [
        `--dep=${dep.startsWith("@") ? dep : `//${dep}`}`,
        `--dep-provides=${this.#provided(dep).join("\t")}`,
      ]),
    ];
    const below = closure(deps, (dep) => targets[dep]?.deps ?? []);
    const out = (kind: string): string => `--${kind}-out=${OUT}/${name}/x.${kind === "cache" ? "tscache" : kind}`;
    const program = [
      ...flags,
      ...own,
      ...below.filter((dep) => dep in targets).map((dep) => `--cache=${OUT}/${dep}/x.tscache`),
      ...this.#declaredFor(name).map((dep) => `--declarations=${OUT}/${dep}/x.declarations`),
      ...this.#packageFlags(below),
    ];
    fs.mkdirSync(`${OUT}/${name}`, { recursive: true });
    const cache = `${OUT}/${name}/x.tscache`;
    const isDeclared = Object.keys(targets).some((other) => this.#declaredFor(other).includes(name));
    const outline = (kind: string): string[] => ["outline", ...flags, ...own, out(kind)];
    const check = [
      "check",
      ...program,
      out("unused"),
      "--strict-deps=error",
      ...["json", "sarif", "txt", "gaps"].map(out),
    ];
    if (annotated && !unchecked) {
      const outlines = [outline("cache"), ...(isDeclared ? [outline("declarations")] : [])];
      return [...outlines, [...check, "--require-annotations", `--outline=${cache}`]];
    }
    const withoutSources = program.filter((arg) => !arg.startsWith("--src="));
    return [
      unchecked ? ["interface", ...program, out("unused"), out("cache")] : [...check, out("cache")],
      ...(isDeclared
        ? [
            [
              "declare",
              ...withoutSources,
              `--own-cache=${cache}`,
              out("declarations"),
              `--unused-out=${OUT}/${name}/x.spared`,
            ],
          ]
        : []),
    ];
  }

  #packRequests(): string[][] {
    return Object.entries(this.#npm).map(([folder, files]) => [
      "pack",
      `--out=${OUT}/${encodeURIComponent(folder)}.tspack`,
      ...Object.keys(files).flatMap((file) => [`--file=node_modules/${folder}/${file}`, `--file-name=${file}`]),
    ]);
  }

  /** Throws the output of an action that fails. */
  async build(checker: Pick<Checker, "handle">): Promise<Build> {
    const names = Object.keys(this.#graph.targets);
    const packs = this.#keepsPacks ? [] : this.#packRequests();
    for (const request of [...packs, ...names.flatMap((name) => this.requests(name))]) {
      const { exitCode, output } = await checker.handle(request, new Map());
      if (exitCode !== 0) throw new Error(output);
    }
    if (installed?.npm === this.#npm) installed.isPacked = true;
    const outputs = Object.fromEntries(
      names.map((name) => {
        const files = fs.readdirSync(`${OUT}/${name}`).filter((file) => file.startsWith("x."));
        const read = (file: string): string => fs.readFileSync(`${OUT}/${name}/${file}`, "utf8");
        return [name, Object.fromEntries(files.map((file) => [file.replace(/^x\.(?:ts)?/, ""), read(file)]))];
      }),
    );
    const checked = names.filter((name) => outputs[name].json);
    const reports: Build["reports"] = Object.fromEntries(checked.map((name) => [name, JSON.parse(outputs[name].json)]));
    const findings = Object.values(reports).flatMap((report) =>
      report.findings.map(
        ({ location, code }) => `${location?.file ?? report.target}:${location?.range?.line ?? 0} ${code}`,
      ),
    );
    return { findings: findings.sort(), reports, outputs };
  }

  /** What whole-program `tsc` finds under the graph's `compilerOptions`, in the form of `Build.findings`. */
  tsc(args = ["--noEmit"], compiler = COMPILER): string[] {
    const { stdout } = spawnSync(compiler, [...args, "--pretty", "false"], { encoding: "utf8" });
    const findings = stdout.matchAll(/^(?:(\S.*?)\((\d+),\d+\): )?error (TS\d+):/gm);
    return Array.from(findings, ([, file = "", line = 0, code]) => `${file}:${line} ${code}`).sort();
  }
}
