// Modules that a source loads where the compiler does not look. Read from the text: enough to spare a dep, not to demand one.
import { isJavaScript, isJson } from "../basics/paths.ts";
import type { Query, Resolution } from "../program/compiler.ts";
import type { LoadedProgram } from "../program/loaded.ts";

const CALL =
  /\b(?:require|(?:require|import\.meta)\.resolve|new\s+(?:URL|Worker)|(?:jest|vi)\.\w+)\s*\(\s*["'`]([^"'`\n]+)["'`]/g;
const IMPORT = /\b(?:from|import)\s*\(?\s*["'`]([^"'`\n]+)["'`]/g;

export function runTimeReferences({ unit, program, references }: LoadedProgram): (Resolution & { text: string })[] {
  const queries = [...unit.sources.values()].flatMap(({ path, text }): Query[] => {
    if (isJson(path)) return [];
    const isUnchecked = isJavaScript(path) && !references.has(path);
    return [...text.matchAll(CALL), ...(isUnchecked ? text.matchAll(IMPORT) : [])].map((match) => ({
      importer: path,
      reference: { kind: "module", mode: "require", text: match[1]! },
    }));
  });
  return program.resolve(queries).map((resolution, index) => ({ ...resolution, text: queries[index]!.reference.text }));
}
