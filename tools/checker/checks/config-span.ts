import type { Span } from "../program/compiler.ts";
import type { LoadedProgram } from "../program/loaded.ts";

/** Where a string stands in the tsconfig, or in one that it extends. */
export function spanInConfig({ unit, config }: LoadedProgram, value: string): Span | undefined {
  const quoted = JSON.stringify(value);
  const ownFirst = unit.configFiles.toSorted((a, b) => Number(b.path === config.file) - Number(a.path === config.file));
  for (const { path, text } of ownFirst) {
    const start = text.indexOf(quoted, value === "extends" || value === "files" ? 0 : text.indexOf('"types"'));
    if (start >= 0) return { file: path, start, end: start + quoted.length };
  }
  return undefined;
}
