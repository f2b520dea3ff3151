import path from "node:path";
import { stripVTControlCharacters } from "node:util";

export interface Finding {
  file: string;
  line: number;
  /** `TS2322`, `strict-deps`, or a plugin's name. */
  code: string;
}

const HEADLINE = /^([^\s:][^:\n]*):(\d+):\d+ - (?:error|warning) (\S+?):\s/gm;

/** Reads the output of a build or of `tsc --pretty`. Sorted, because targets finish in any order. */
export function findingsIn(output: string, relativeTo = "."): Finding[] {
  return [...stripVTControlCharacters(output).matchAll(HEADLINE)]
    .map(([, file = "", line, code = ""]) => ({ file: path.relative(relativeTo, file), line: Number(line), code }))
    .sort((a, b) => a.file.localeCompare(b.file) || a.line - b.line || a.code.localeCompare(b.code));
}

/** The findings below a folder, each as `a/a.ts:3 TS2322` with the path from that folder. */
export function findingsUnder(findings: Finding[], folder = "."): string[] {
  return findings
    .map(({ file, line, code }) => `${path.relative(folder, file)}:${line} ${code}`)
    .filter((text) => folder === "." || !text.startsWith("../"));
}
