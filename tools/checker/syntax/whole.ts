import type { SourceFile } from "typescript/ast";
import type { FileInterface } from "../program/compiler.ts";
import { ambientOf, isModule } from "./ambient.ts";
import { hasDefaultExport } from "./exports.ts";
import { referenceSites } from "./references.ts";
import { usesOfWhole } from "./uses.ts";

/** The interface of a file that is read as it stands. */
export function wholeInterface(file: SourceFile, form: "declarations" | "verbatim"): FileInterface {
  return {
    form,
    text: file.text,
    statements: [],
    references: referenceSites(file).map((site) => site.reference),
    uses: usesOfWhole(file),
    infers: !file.isDeclarationFile,
    suppressesErrors: /@ts-(?:expect-error|ignore|nocheck)/.test(file.text),
    ambient: ambientOf(file),
    isModule: isModule(file),
    hasDefaultExport: hasDefaultExport(file),
  };
}
