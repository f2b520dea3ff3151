import type { SourceFile } from "typescript/ast";
import type { API, CompilerOptions, CreateSnapshotProgramParams, Program, Snapshot } from "typescript/sync";
import type { BoundedMap } from "../../basics/bounded-map.ts";
import type { Uses } from "../../formats/uses.ts";
import type { Declared, ProgramPlan } from "../../program/compiler.ts";
import type { Host } from "../host/host.ts";
import type { Libraries } from "../host/libraries.ts";
import { classicResolver } from "../tsconfig/classic.ts";
import type { ParsedTarget } from "./parsed-target.ts";
import type { Snapshots } from "./snapshots.ts";

export interface Connection {
  readonly api: API;
  readonly host: Host;
  readonly libraries: Libraries;
  readonly snapshots: Snapshots;
  readonly parsedTarget: ParsedTarget;
  /** What the syntax of npm files and libraries says, which is the same for many targets. */
  readonly uses: BoundedMap<Uses>;
  readonly words: BoundedMap<readonly string[]>;
  readonly declared: BoundedMap<Declared>;
  readonly globalScopes: BoundedMap<Map<string, readonly string[]>>;
}

const LARGE_TARGET = 150;

/** One program inside the compiler. */
export class OpenProgram {
  readonly connection: Connection;
  readonly plan: ProgramPlan;
  readonly options: CompilerOptions;
  readonly snapshot: Snapshot;
  readonly program: Program;
  readonly files: ReadonlySet<string>;

  constructor(connection: Connection, plan: ProgramPlan, options: CompilerOptions) {
    this.connection = connection;
    this.plan = plan;
    this.options = options;
    const { tree, roots } = plan;
    connection.host.serve(tree);
    const request = this.#request(roots, options);
    const parsed = plan.sources.length >= LARGE_TARGET ? connection.parsedTarget : undefined;
    this.snapshot = parsed?.open(tree, request) ?? connection.snapshots.create(tree, [request]);
    this.program = this.snapshot.operation.createdPrograms![0]!;
    this.files = new Set(this.program.getSourceFileNames());
  }

  #request(rootFiles: readonly string[], compilerOptions: CompilerOptions): CreateSnapshotProgramParams {
    const moduleResolver = classicResolver(this.connection.api, compilerOptions, this.connection.libraries.path);
    return { rootFiles, compilerOptions, ...(moduleResolver && { options: { moduleResolver } }) };
  }

  /** The same program, with some options and the text of some files changed. */
  variant(
    options: CompilerOptions,
    rewritten: ReadonlyMap<string, string> = new Map(),
    rootFiles = this.plan.roots,
  ): Program {
    // A later program of this request may have had the host serve another tree.
    this.connection.host.serve(this.plan.tree);
    const programs = [this.#request(rootFiles, { ...this.options, ...options })];
    return this.connection.snapshots.derive(this.snapshot, rewritten, programs).operation.createdPrograms![0]!;
  }

  /** The syntax trees of some files, one request each: alone a syntax tree travels as bytes, and in a batch as Base64 inside JSON. */
  parsed(files: readonly string[]): SourceFile[] {
    return files.flatMap((file) => this.program.getSourceFile(file) ?? []);
  }
}
