import type { SourceFile } from "typescript/ast";
import type { Summary } from "../program/compiler.ts";
import type { OpenProgram } from "./session/open-program.ts";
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

/** Changes whenever a file's summary may. Undefined for the files that are not worth remembering. */
function versionOf({ plan }: OpenProgram, file: string): string | undefined {
  const { tree, isPlainModule } = plan;
  const text = tree.files.get(file);
  if (text !== undefined) return isPlainModule(file) ? text : undefined;
  const folder = tree.folderOf(file);
  return folder && tree.folders.get(folder)!.version();
}

export function summarize(open: OpenProgram, file: string): Summary {
  const version = versionOf(open, file);
  const make = (): { value: Summary; weight: number } => {
    const value = summaryOf(open.parsed([file])[0]!);
    return {
      value,
      weight: (version?.length ?? 0) / CHARACTERS_IN_A_NAME + value.names.all.length + value.specifiers.length,
    };
  };
  return version === undefined ? make().value : open.connection.summaries.obtain(file, make, version);
}
