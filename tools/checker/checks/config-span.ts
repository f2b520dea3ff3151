import type { Unit } from "../inputs/unit.ts";
import type { Span } from "../program/compiler.ts";

/** Where a string stands in the tsconfig, or in one that it extends. */
export function spanInConfig({ configFiles, tsconfig }: Unit, value: string): Span | undefined {
  const quoted = JSON.stringify(value);
  const ownFirst = configFiles.toSorted((a, b) => Number(b.path === tsconfig) - Number(a.path === tsconfig));
  for (const { path, text } of ownFirst) {
    const start = text.indexOf(quoted, value === "extends" ? 0 : text.indexOf('"types"'));
    if (start >= 0) return { file: path, start, end: start + quoted.length };
  }
  return undefined;
}
