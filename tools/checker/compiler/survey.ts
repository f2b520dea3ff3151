import { isImportDeclaration, isStringLiteral, type SourceFile } from "typescript/ast";
import type { API, CompilerOptions, RawCompilerOptions } from "typescript/sync";
import type { FileTree } from "../inputs/file-tree.ts";
import type { Config } from "../program/compiler.ts";
import type { FileSurvey, ProjectSurvey } from "../program/survey.ts";
import { optionsOf } from "./config.ts";
import type { Snapshots } from "./session/snapshots.ts";
import { ambientOf, isModule } from "./syntax/ambient.ts";
import { addedMembers } from "./syntax/members.ts";
import { jsxRuntimeSite, referenceSites } from "./syntax/references.ts";

function surveyOf(file: SourceFile, options: CompilerOptions): FileSurvey {
  const sites = [...referenceSites(file), ...jsxRuntimeSite(file, options)];
  return {
    references: sites.map(({ reference: { kind, mode, text } }) => ({ kind, mode, text })),
    effectImports: file.statements.flatMap((statement) =>
      isImportDeclaration(statement) && !statement.importClause && isStringLiteral(statement.moduleSpecifier)
        ? statement.moduleSpecifier.text
        : [],
    ),
    ambient: ambientOf(file, isModule(file)),
    members: addedMembers(file),
    isModule: isModule(file),
  };
}

export function surveyFiles(
  api: API,
  snapshots: Snapshots,
  tree: FileTree,
  config: Config,
  paths: readonly string[],
): Map<string, FileSurvey> {
  if (paths.length === 0) return new Map();
  const options = optionsOf(config);
  const compilerOptions: RawCompilerOptions = { ...options, noLib: true, noResolve: true, lib: undefined, types: [] };
  const snapshot = snapshots.create(tree, [{ rootFiles: [...paths], compilerOptions }]);
  const program = snapshot.operation.createdPrograms![0]!;
  const files = api.batch(...paths.map((path) => program.getSourceFile.gen(path)));
  return new Map(files.flatMap((file, index) => (file ? [[paths[index]!, surveyOf(file, options)]] : [])));
}

export function surveyProject(api: API, tsconfig: string): ProjectSurvey {
  const { fileNames, projectReferences = [] } = api.parseConfigFile(tsconfig);
  const { config } = api.readConfigFile(tsconfig);
  return {
    files: fileNames,
    references: projectReferences.map(({ path }) => path),
    written: typeof config === "object" && config !== null ? (config as Record<string, unknown>) : {},
  };
}
