import type { SourceFile } from "typescript/ast";
import { isRelative, sortedSet } from "../inputs/names.ts";
import type { Summary } from "../program/compiler.ts";
import type { OpenProgram } from "./open-program.ts";
import { ambientOf, isModule } from "./syntax/ambient.ts";
import { globalNames } from "./syntax/names.ts";
import { specifiersOf } from "./syntax/references.ts";

function summaryOf(file: SourceFile): Summary {
  return {
    names: globalNames(file, isModule(file)),
    specifiers: specifiersOf(file),
    ambient: ambientOf(file, isModule(file)),
  };
}

/** Remembers a summary of files from one npm package, for as long as that package's content is the same. */
function remembered(
  { plan, connection }: OpenProgram,
  kind: string,
  files: readonly string[],
  make: () => Summary,
): Summary {
  const folder = files[0] && plan.tree.folderOf(files[0]);
  if (!folder) return make();
  return connection.summaries.obtain([kind, plan.tree.folders.get(folder)!.version(), ...files].join("\n"), () => {
    const value = make();
    return { value, weight: files.length + value.names.all.length + value.specifiers.length };
  });
}

export function summarizeFiles(open: OpenProgram, files: readonly string[]): Summary[] {
  return files.map((file) => remembered(open, "file", [file], () => summaryOf(open.parsed([file])[0]!)));
}

export function summarizePackage(open: OpenProgram, files: readonly string[]): Summary {
  return remembered(open, "package", files, () => {
    const summaries = summarizeFiles(open, files);
    return {
      names: { all: sortedSet(summaries.flatMap(({ names }) => names.all)), inspected: [] },
      specifiers: sortedSet(summaries.flatMap(({ specifiers }) => specifiers.filter((text) => !isRelative(text)))),
      ambient: undefined,
    };
  });
}
