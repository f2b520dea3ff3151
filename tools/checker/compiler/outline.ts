import type { API, RawCompilerOptions } from "typescript/sync";
import { isJavaScript } from "../basics/paths.ts";
import type { FileTree } from "../inputs/file-tree.ts";
import type { Source } from "../inputs/source.ts";
import type { Config, OutlinedFile } from "../program/compiler.ts";
import { optionsOf } from "./config.ts";
import { interfacesOf, type Written } from "./declarations.ts";
import type { Snapshots } from "./session/snapshots.ts";
import { jsxRuntimeSite, librariesOf, referenceSites } from "./syntax/references.ts";
import { suppressesErrors } from "./syntax/sealed.ts";

/** Interfaces from the syntax alone. */
export function outline(
  api: API,
  snapshots: Snapshots,
  tree: FileTree,
  config: Config,
  sources: readonly Source[],
): Map<string, OutlinedFile> {
  const options = optionsOf(config);

  // A program that loads nothing else still tells modules from scripts as the tsconfig and package.json say.
  const compilerOptions: RawCompilerOptions = { ...options, noLib: true, noResolve: true, lib: undefined, types: [] };
  const snapshot = snapshots.create(tree, [{ rootFiles: sources.map(({ path }) => path), compilerOptions }]);
  const program = snapshot.operation.createdPrograms![0]!;
  const files = api
    .batch(...sources.map(({ path }) => program.getSourceFile.gen(path)))
    .filter((file) => file !== undefined);

  const { strict, strictNullChecks, exactOptionalPropertyTypes, experimentalDecorators, jsx, stripInternal } = options;
  const transpileOptions = {
    strict,
    strictNullChecks,
    exactOptionalPropertyTypes,
    experimentalDecorators,
    jsx,
    stripInternal,
  };
  const interfaces = interfacesOf(api, files, options, {
    write(all, rewritten) {
      const typed = all.filter(({ fileName }) => !isJavaScript(fileName));
      const outputs = api.batch(
        ...typed.map(({ fileName, text, externalModuleIndicator }) =>
          api.transpileDeclaration.gen(
            `${rewritten.get(fileName) ?? text}${externalModuleIndicator ? "\nexport {};" : ""}`,
            {
              fileName,
              reportDiagnostics: true,
              compilerOptions: transpileOptions,
            },
          ),
        ),
      );
      return new Map<string, Written>(
        outputs.map(({ outputText, diagnostics = [] }, index) => [
          typed[index]!.fileName,
          { text: outputText, diagnostics },
        ]),
      );
    },
    mend: (declared) => declared.map(() => ({ edits: [] })),
  });
  return new Map(
    files.map((file) => {
      const references = [...referenceSites(file), ...jsxRuntimeSite(file, options)].map(
        ({ reference: { kind, mode, text, isForEffect } }) => ({
          kind,
          mode,
          text,
          ...(isForEffect && { isForEffect }),
        }),
      );
      const shown = interfaces.get(file.fileName)!;
      return [
        file.fileName,
        { shown, references, libraries: librariesOf(file), suppressesErrors: suppressesErrors(file) },
      ];
    }),
  );
}
