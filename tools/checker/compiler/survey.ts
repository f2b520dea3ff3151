import { isImportDeclaration, isStringLiteral, type SourceFile } from "typescript/ast";
import type { API, CompilerOptions } from "typescript/sync";
import { parentOf } from "../basics/paths.ts";
import type { FileTree } from "../inputs/file-tree.ts";
import type { Config } from "../program/compiler.ts";
import type { FileSurvey, ProjectSurvey } from "../program/survey.ts";
import { optionsOf } from "./config.ts";
import { parseAlone } from "./outline.ts";
import type { Connection } from "./session/open-program.ts";
import { pathsOf } from "./tsconfig/read.ts";
import { ambientOf, isModule } from "../syntax/ambient.ts";
import { addedMembers } from "../syntax/members.ts";
import { jsxRuntimeSite, referenceSites } from "../syntax/references.ts";

function surveyOf(file: SourceFile, options: CompilerOptions): FileSurvey {
  const sites = [...referenceSites(file), ...jsxRuntimeSite(file, options)];
  return {
    references: sites.map(({ reference: { kind, mode, text } }) => ({ kind, mode, text })),
    effectImports: file.statements.flatMap((statement) =>
      isImportDeclaration(statement) && !statement.importClause && isStringLiteral(statement.moduleSpecifier)
        ? statement.moduleSpecifier.text
        : [],
    ),
    ambient: ambientOf(file),
    members: addedMembers(file),
    isModule: isModule(file),
  };
}

export function surveyFiles(
  connection: Connection,
  tree: FileTree,
  config: Config,
  paths: readonly string[],
): Map<string, FileSurvey> {
  const { files } = parseAlone(connection, tree, config, paths);
  return new Map(files.map((file) => [file.fileName, surveyOf(file, optionsOf(config))]));
}

export function surveyProject(api: API, tsconfig: string): ProjectSurvey {
  const parsed = api.parseConfigFile(tsconfig);
  const { fileNames, options, projectReferences = [] } = parsed;
  const [files, include, exclude] = (["files", "include", "exclude"] as const).map((field) =>
    pathsOf({ file: tsconfig, parsed }, field),
  );
  const { config } = api.readConfigFile(tsconfig);
  return {
    files: fileNames,
    include: include ?? (files ? [] : [`${parentOf(tsconfig)}/**/*`]),
    exclude: exclude ?? [options.outDir, options.declarationDir].filter((folder) => folder !== undefined),
    references: projectReferences.map(({ path }) => path),
    written: typeof config === "object" && config !== null ? (config as Record<string, unknown>) : {},
  };
}
