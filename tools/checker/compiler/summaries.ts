import type { SourceFile } from "typescript/ast";
import type { Summary } from "../program/compiler.ts";
import type { OpenProgram } from "./open-program.ts";
import { ambientOf, isModule } from "./syntax/ambient.ts";
import { globalNames } from "./syntax/names.ts";
import { specifiersOf } from "./syntax/references.ts";

const CHARACTERS_IN_A_NAME = 32;

function summaryOf(file: SourceFile): Summary {
  return {
    names: globalNames(file, isModule(file)),
    specifiers: specifiersOf(file),
    ambient: ambientOf(file, isModule(file)),
  };
}

/** The same for two files that have the same summary. Undefined for those that are not worth remembering. */
function keyOf({ plan }: OpenProgram, file: string): string | undefined {
  const { tree, isPlainModule } = plan;
  const text = tree.files.get(file);
  if (text !== undefined) return isPlainModule(file) ? `${file}\n${text}` : undefined;
  const folder = tree.folderOf(file);
  return folder && `${tree.folders.get(folder)!.version()}\n${file}`;
}

export function summarize(open: OpenProgram, file: string): Summary {
  const make = (): Summary => summaryOf(open.parsed([file])[0]!);
  const key = keyOf(open, file);
  if (key === undefined) return make();
  return open.connection.summaries.obtain(key, () => {
    const value = make();
    return { value, weight: key.length / CHARACTERS_IN_A_NAME + value.names.all.length + value.specifiers.length };
  });
}
