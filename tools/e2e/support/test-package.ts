import fs from "node:fs";
import path from "node:path";
import { npmHub } from "./consumer-module.ts";
import { type Files, filesUnder } from "./files.ts";
import { type Finding, findingsIn } from "./findings.ts";
import { lockFromPackages, lockFromRegistry, runNpm } from "./npm-lock.ts";
import type { NpmPackage } from "./npm-registry.ts";
import { type Exit, PROJECT, runProgram } from "./programs.ts";
import { sharedWorkspace, uniqueName } from "./scratch.ts";
import { type Attributes, loadFromRules, rule, tsLibrary } from "./starlark.ts";
import type { BuildOptions, Result, Targets, Workspace } from "./workspace.ts";

/** Makes a fresh folder in the shared workspace. */
export function newPackage(files: Files = {}): TestPackage {
  const testPackage = new TestPackage(sharedWorkspace(), uniqueName());
  testPackage.write({ "BUILD.bazel": 'exports_files(glob(["*"]))\n', ...files });
  return testPackage;
}

/** One test's folder. Paths and labels that go in or come out are relative to it: `a` is `//FOLDER/a:a`. */
export class TestPackage {
  readonly workspace: Workspace;
  /** The path from the workspace root. */
  readonly name: string;
  readonly folder: string;

  constructor(workspace: Workspace, name: string) {
    this.workspace = workspace;
    this.name = name;
    this.folder = path.join(workspace.root, name);
  }

  /** A folder inside this one, for one of several cases that share a build. */
  subfolder(name: string): TestPackage {
    return new TestPackage(this.workspace, path.join(this.name, name));
  }

  /** Expands `a`, `a:b`, `:b` and `...`, and leaves a full label as it is. */
  label(target: string): string {
    if (/^(@|\/\/)/.test(target)) return target;
    return `//${this.name}${target.startsWith(":") ? "" : "/"}${target}`;
  }

  write(files: Files): void {
    this.workspace.write(filesUnder(this.name, files));
  }

  read(file: string): string {
    return this.workspace.read(path.join(this.name, file));
  }

  readOutput(file: string): Buffer {
    return this.workspace.readOutput(path.join(this.name, file));
  }

  /** Every finding in the full reports of this folder's targets. A build prints only the first of each. */
  allFindings(): Finding[] {
    const names = fs.readdirSync(path.join(this.workspace.root, "bazel-bin", this.name), { recursive: true });
    const reports = names.map(String).filter((name) => name.endsWith(".tscheck.txt"));
    return findingsIn(reports.map((name) => this.readOutput(name)).join("\n"), this.name);
  }

  /** Makes the next build run the action again, on the same inputs. */
  deleteOutput(file: string): void {
    fs.rmSync(path.join(this.workspace.root, "bazel-bin", this.name, file), { force: true, recursive: true });
  }

  /**
   * Writes a subfolder with one ts_library of the same name. `deps` and `data` hold labels relative to the test's folder.
   * A `tsconfig.json` or `package.json` among the files becomes that attribute, and the other files become `srcs`.
   */
  library(name: string, files: Files, attributes: Attributes & { deps?: string[]; data?: string[] } = {}): void {
    const present = Object.keys(files).filter((file) => files[file] !== null);
    const target: Attributes = {
      name: path.basename(name),
      srcs: present.filter((file) => file !== "tsconfig.json" && file !== "package.json"),
      ...(present.includes("tsconfig.json") && { tsconfig: "tsconfig.json" }),
      ...(present.includes("package.json") && { package_json: "package.json" }),
      ...attributes,
      deps: (attributes.deps ?? []).map((dep) => this.label(dep)),
      data: (attributes.data ?? []).map((dep) => this.label(dep)),
    };
    this.write(filesUnder(name, { ...files, "BUILD.bazel": tsLibrary(target) }));
  }

  /** Defines an aspect with these arguments to ts_check_aspect, and returns the value for the `aspect` option. */
  aspect(settings: Attributes): string {
    const file = `${uniqueName()}.bzl`;
    this.write({ [file]: `${loadFromRules("ts_check_aspect")}\ncheck = ${rule("ts_check_aspect", settings)}` });
    return `//${this.name}:${file}%check`;
  }

  /**
   * Gives the folder a package.json and a lock, and returns their repository: a dep is `${npm}//NAME`.
   * The manifest may require `packages` and the pinned ones; without `packages`, anything in the user's registry.
   * Write the package.json of each npm workspace first.
   */
  async npm(manifest: object, packages?: NpmPackage[]): Promise<string> {
    this.write({ "package.json": { private: true, ...manifest }, "package-lock.json": null });
    await (packages ? lockFromPackages(this.folder, packages) : lockFromRegistry(this.folder));

    const hub = `npm_${this.name.replaceAll("/", "_")}`;
    const declaration = npmHub(hub, this.label(":package-lock.json"));
    if (!this.workspace.read("MODULE.bazel").includes(declaration)) this.workspace.append("MODULE.bazel", declaration);
    return `@${hub}`;
  }

  /** Installs the lock that `npm` wrote into node_modules. Only `tsc` needs that. */
  install(): Promise<void> {
    return runNpm(this.folder, "ci");
  }

  /** What whole-program `tsc` finds, to compare a build with. */
  async tsc(tsconfig = "tsconfig.json"): Promise<Finding[]> {
    const tsc = path.join(PROJECT, "node_modules/.bin/tsc");
    const { exitCode, output } = await runProgram(tsc, ["--project", tsconfig, "--noEmit", "--pretty"], this.folder);
    const findings = findingsIn(output);
    if (exitCode !== 0 && findings.length === 0) throw new Error(`tsc failed outside any file:\n${output}`);
    return findings;
  }

  async build(targets: Targets = "...", options?: BuildOptions): Promise<Result> {
    return this.#relative(await this.workspace.build(this.#labels(targets), options));
  }

  async test(targets: Targets = "...", options?: BuildOptions): Promise<Result> {
    return this.#relative(await this.workspace.test(this.#labels(targets), options));
  }

  async run(target: string, args?: string[], options?: BuildOptions): Promise<Result> {
    return this.#relative(await this.workspace.run(this.label(target), args, options));
  }

  /** The expression is passed as it is: write its labels with `label`. */
  aquery(expression: string, options?: BuildOptions): Promise<Exit> {
    return this.workspace.aquery(expression, options);
  }

  #labels(targets: Targets): string[] {
    return [targets].flat().map((target) => this.label(target));
  }

  #relative(result: Result): Result {
    const shorten = (label: string): string =>
      label.replace(new RegExp(`^//${this.name}(?:/|(?=:))`), "").replace(/^((?:[^/:]+\/)*([^/:]+)):\2$/, "$1");
    return {
      ...result,
      findings: findingsIn(result.output, this.name),
      ran: (mnemonic) => result.ran(mnemonic).map(shorten).sort(),
    };
  }
}
