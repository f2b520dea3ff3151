import { resolve } from "node:path";
import { API, ModuleKind, ScriptTarget } from "typescript/sync";
import { BoundedMap } from "../basics/bounded-map.ts";
import { ROOT } from "../basics/paths.ts";
import type { ResolutionOptions } from "../formats/cache.ts";
import type { FileTree } from "../inputs/file-tree.ts";
import type { Source } from "../inputs/source.ts";
import type {
  Compiler,
  Config,
  ConfigUse,
  FileInterface,
  OutlinedFile,
  Program,
  ProgramPlan,
  Query,
} from "../program/compiler.ts";
import type { FileSurvey, ProjectSurvey } from "../program/survey.ts";
import { readConfig } from "./config.ts";
import { Host } from "./host/host.ts";
import { Libraries } from "./host/libraries.ts";
import { NativeProgram } from "./native-program.ts";
import { isolatedDeclarations, outline } from "./outline.ts";
import { resolveFiles } from "./resolver.ts";
import type { Connection } from "./session/open-program.ts";
import { ParsedTarget } from "./session/parsed-target.ts";
import { Snapshots } from "./session/snapshots.ts";
import { surveyFiles, surveyProject } from "./survey.ts";

const MOST_SUMMARIZED_NAMES = 500_000;
const MOST_GLOBAL_SCOPES = 16;

// The second thread serves parsing and the garbage collector. A higher GOGC costs memory and saves no time.
const GO_RUNTIME = { GOGC: "200", GOMAXPROCS: "2" };

/** One native compiler process, which serves request after request. */
export class NativeCompiler implements Compiler {
  readonly #connection: Connection;
  readonly #host: Host;

  constructor(executable: string) {
    for (const [name, value] of Object.entries(GO_RUNTIME)) process.env[name] ??= value;
    const libraries = new Libraries(executable);
    this.#host = new Host(libraries);
    const fs = this.#host.callbacks();
    const api = new API({ cwd: ROOT, tsserverPath: resolve(executable), useCaseSensitiveFileNames: true, fs });
    const snapshots = new Snapshots(api);
    this.#connection = {
      api,
      host: this.#host,
      libraries,
      snapshots,
      parsedTarget: new ParsedTarget(snapshots),
      uses: new BoundedMap(MOST_SUMMARIZED_NAMES),
      words: new BoundedMap(MOST_SUMMARIZED_NAMES),
      declared: new BoundedMap(MOST_SUMMARIZED_NAMES),
      globalScopes: new BoundedMap(MOST_GLOBAL_SCOPES),
    };
  }

  readConfig(tree: FileTree, tsconfig: string | undefined, args: readonly string[], use: ConfigUse = {}): Config {
    return readConfig(this.#connection.api, this.#host, tree, tsconfig, args, use);
  }

  load(plan: ProgramPlan): Program {
    return new NativeProgram(this.#connection, { ...plan, tree: this.#host.serve(plan.tree) });
  }

  resolve(
    tree: FileTree,
    groups: readonly (readonly [ResolutionOptions, readonly Query[]])[],
  ): (string | undefined)[][] {
    const { api } = this.#connection;
    return this.#host.within(tree, () =>
      groups.map(([options, queries]) => resolveFiles(api, undefined, tree, options, queries)),
    );
  }

  outline(tree: FileTree, config: Config, sources: readonly Source[]): Map<string, OutlinedFile> {
    return outline(this.#connection, tree, config, sources);
  }

  isolatedDeclarations(tree: FileTree, config: Config, sources: readonly Source[]): Map<string, FileInterface> {
    return isolatedDeclarations(this.#connection, tree, config, sources);
  }

  withLoadedLibraries(names: readonly string[]): ReadonlySet<string> {
    return this.#connection.libraries.withLoaded(names);
  }

  libraryDeclares(library: string, name: string): boolean {
    return this.#connection.libraries.globalsOf(library).has(name);
  }

  surveyFiles(tree: FileTree, config: Config, paths: readonly string[]): Map<string, FileSurvey> {
    return surveyFiles(this.#connection, tree, config, paths);
  }

  surveyProject(tree: FileTree, tsconfig: string): ProjectSurvey {
    this.#host.serve(tree);
    return surveyProject(this.#connection.api, tsconfig);
  }

  toCommonJs({ path, text }: Source): string {
    // As .mts it would stay an ES module.
    const fileName = path.replace(/\.m([jt]s)$/, ".$1");
    const compilerOptions = { module: ModuleKind.CommonJS, target: ScriptTarget.ES2022 };
    return this.#connection.api.transpileModule(text, { fileName, compilerOptions }).outputText;
  }

  libraryFile(path: string): { name: string; text: string } | undefined {
    const { libraries } = this.#connection;
    const name = libraries.nameOf(path);
    return name === undefined ? undefined : { name, text: libraries.read(name)! };
  }

  release(): void {
    this.#connection.snapshots.release();
    this.#connection.parsedTarget.release();
    this.#host.finish();
  }

  close(): void {
    try {
      this.#connection.api.close();
    } catch {
      // The compiler was dead already.
    }
  }
}
