// What can be said of sources from their syntax alone.
import type { SourceFile } from "typescript/ast";
import type { Program, RawCompilerOptions } from "typescript/sync";
import { isJavaScript } from "../basics/paths.ts";
import { cut } from "../cut/cut.ts";
import type { FileTree } from "../inputs/file-tree.ts";
import type { Source } from "../inputs/source.ts";
import type { Config, FileInterface, OutlinedFile } from "../program/compiler.ts";
import { jsxRuntimeSite, librariesOf, referenceSites } from "../syntax/references.ts";
import { wholeInterface } from "../syntax/whole.ts";
import { optionsOf } from "./config.ts";
import { interfacesOf, isDeclarable } from "./declarations.ts";
import type { Connection } from "./session/open-program.ts";

/** Nothing is cut from a declaration file, whose lines users are shown, or from a file with a syntax error. */
export function interfaceOf(file: SourceFile, config: Config, isMalformed: boolean): FileInterface {
  return file.isDeclarationFile || isMalformed
    ? wholeInterface(file, "verbatim")
    : cut(file, optionsOf(config), config.keepsDocs);
}

/** A program that loads nothing else still tells modules from scripts as the tsconfig and package.json say. */
export function parseAlone(
  { host, snapshots }: Connection,
  tree: FileTree,
  config: Config,
  paths: readonly string[],
): { program?: Program; files: SourceFile[] } {
  if (paths.length === 0) return { files: [] };
  const compilerOptions: RawCompilerOptions = {
    ...optionsOf(config),
    noLib: true,
    noResolve: true,
    lib: undefined,
    types: [],
  };
  const snapshot = snapshots.create(host.serve(tree), [{ rootFiles: [...paths], compilerOptions }]);
  const program = snapshot.operation.createdPrograms![0]!;
  return { program, files: paths.flatMap((path) => program.getSourceFile(path) ?? []) };
}

export function outline(
  connection: Connection,
  tree: FileTree,
  config: Config,
  sources: readonly Source[],
): Map<string, OutlinedFile> {
  const { program, files } = parseAlone(
    connection,
    tree,
    config,
    sources.map(({ path }) => path),
  );
  const malformed = new Set(program?.getSyntacticDiagnostics().map(({ fileName }) => fileName));
  return new Map(
    files.map((file) => {
      const references = [...referenceSites(file), ...jsxRuntimeSite(file, optionsOf(config))].map(
        ({ reference: { kind, mode, text, isForEffect } }) => ({
          kind,
          mode,
          text,
          ...(isForEffect && { isForEffect }),
        }),
      );
      const shown = interfaceOf(file, config, malformed.has(file.fileName));
      return [file.fileName, { shown, references, libraries: librariesOf(file) }];
    }),
  );
}

export function isolatedDeclarations(
  connection: Connection,
  tree: FileTree,
  config: Config,
  sources: readonly Source[],
): Map<string, FileInterface> {
  const { api } = connection;
  const paths = sources.map(({ path }) => path).filter((path) => !isJavaScript(path));
  const files = parseAlone(connection, tree, config, paths).files.filter(isDeclarable);
  const { strict, strictNullChecks, exactOptionalPropertyTypes, experimentalDecorators, jsx, stripInternal } =
    optionsOf(config);
  const compilerOptions = {
    strict,
    strictNullChecks,
    exactOptionalPropertyTypes,
    experimentalDecorators,
    jsx,
    stripInternal,
  };
  const outputs = api.batch(
    ...files.map(({ fileName, text, externalModuleIndicator }) =>
      api.transpileDeclaration.gen(`${text}${externalModuleIndicator ? "\nexport {};" : ""}`, {
        fileName,
        reportDiagnostics: true,
        compilerOptions: { ...compilerOptions, removeComments: !config.keepsDocs },
      }),
    ),
  );
  const written = outputs.map(({ outputText, diagnostics = [] }, index) => ({
    source: files[index]!,
    text: outputText,
    diagnostics,
  }));
  return interfacesOf(api, written, config.stripsInternal);
}
