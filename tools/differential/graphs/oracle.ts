// What `tsc` says of each target of a generated graph. It shares no code with the checker.
import fs from "node:fs";
import path from "node:path";
import { API, type Diagnostic, flattenDiagnosticMessage } from "typescript/sync";
import { contentOf, type Files, type Project } from "../../testing/project.ts";
import { withMessage } from "./agreement.ts";
import { BASE_OPTIONS, type Expectation, type Generated } from "./generate.ts";

const under = (folder: string, files: Files): [string, string][] =>
  Object.entries(files).map(([name, content]) => [`${folder}/${name}`, String(contentOf(content))]);

export class Oracle {
  readonly #compiler: string;
  readonly #api: API;
  readonly #libraries: [string, string][];

  constructor(compiler: string) {
    this.#compiler = compiler;
    this.#api = new API({ cwd: "/", tsserverPath: compiler });
    const folder = path.dirname(compiler);
    const names = fs.readdirSync(folder).filter((name) => name.endsWith(".d.ts"));
    this.#libraries = names.map((name) => [`${folder}/${name}`, fs.readFileSync(`${folder}/${name}`, "utf8")]);
  }

  /** The findings in the own files of all checked targets, as `FILE:LINE CODE`. `project` is left with more files. */
  findings(generated: Generated, project: Project): string[] {
    const checked = generated.expectations.filter(({ name }) => !generated.graph.targets[name].unchecked);
    const [uniform, mixed] = [true, false].map((is) => checked.filter(({ isUniform }) => isUniform === is));
    return [...this.#wholePrograms(generated, uniform), ...this.#projectBuild(generated, mixed, project)];
  }

  /** `tsc` on the sources of a target and of all below it, in the order of a tsconfig that includes everything. */
  #wholePrograms({ graph }: Generated, targets: Expectation[]): string[] {
    const root = process.cwd();
    const files = Object.fromEntries([
      ...this.#libraries,
      ...Object.entries(graph.targets).flatMap(([name, target]) => under(`${root}/${name}`, target.files)),
      ...Object.entries(graph.npm!).flatMap(([name, contents]) => under(`${root}/node_modules/${name}`, contents)),
    ]);
    const programs = targets.map(({ options, closure }) => {
      const config = {
        compilerOptions: { ...BASE_OPTIONS, ...options, noEmit: true },
        exclude: ["bazel-out", "node_modules"],
      };
      const parsed = this.#api.parseJsonConfigFileContent(config, { configFileName: `${root}/tsconfig.json` });
      return {
        rootFiles: parsed.fileNames.filter((file) => closure.some((name) => file.startsWith(`${root}/${name}/`))),
        compilerOptions: { ...parsed.options, singleThreaded: true },
      };
    });
    const snapshot = this.#api.createSnapshot({ fileSystem: { kind: "full", files }, createPrograms: programs });
    const shown = (diagnostic: Diagnostic): string => {
      const { fileName, pos, code } = diagnostic;
      const finding = `${path.relative(root, fileName!)}:${files[fileName!].slice(0, pos).split("\n").length} TS${code}`;
      return withMessage(finding, flattenDiagnosticMessage(diagnostic, "\n"));
    };
    try {
      return snapshot.operation.createdPrograms.flatMap((program, index) => {
        const own = programs[index].rootFiles.filter((file) => file.startsWith(`${root}/${targets[index].name}/`));
        return program.getSemanticDiagnostics(own).map(shown);
      });
    } finally {
      snapshot.dispose();
    }
  }

  /** `tsc -b`, where each project also lists the files that flow up from below. */
  #projectBuild({ graph, expectations }: Generated, targets: Expectation[], project: Project): string[] {
    if (targets.length === 0) return [];
    const order = this.#api
      .parseJsonConfigFileContent({ exclude: ["bazel-out", "node_modules"] }, { configDirectory: process.cwd() })
      .fileNames.map((file) => path.relative(".", file));
    const configOf = (name: string): string => `tsconfig.${name}.json`;
    for (const { name, options, deps, closure } of expectations) {
      const flowing = expectations.flatMap((other) => (closure.includes(other.name) ? other.flowing : []));
      project.write({
        [configOf(name)]: {
          compilerOptions: { ...BASE_OPTIONS, ...options, composite: true, emitDeclarationOnly: true },
          files: order.filter((file) => file.startsWith(`${name}/`) || flowing.includes(file)),
          references: deps.map((dep) => ({ path: configOf(dep) })),
        },
      });
    }
    return project
      .tsc(["--build", "--singleThreaded", ...targets.map(({ name }) => configOf(name))], this.#compiler)
      .filter(
        (finding) =>
          !Object.keys(graph.targets).some(
            (name) => finding.startsWith(`${name}/`) && !targets.some((target) => target.name === name),
          ),
      );
  }

  close(): void {
    this.#api.close();
  }
}
