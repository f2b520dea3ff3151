// Reads the examples out of a Markdown page, so that a test runs what readers see.
import fs from "node:fs";
import path from "node:path";
import { PROJECT } from "./programs.ts";

export interface PageExamples {
  /** The blocks whose first line is a comment with a file's path. */
  files: Record<string, string>;
  /** The blocks of one language. Those of `text` are what the examples print. */
  blocks(language: string): string[];
}

export function examplesOn(page: string): PageExamples {
  const markdown = fs.readFileSync(path.join(PROJECT, page), "utf8");
  const all = Array.from(markdown.matchAll(/^```(\w+)\n([^]*?)^```$/gm), ([, language, text = ""]) => ({
    language,
    text,
    file: /^(?:#|\/\/) (\S+\.\w+)\n/.exec(text)?.[1],
  }));
  return {
    files: Object.fromEntries(all.flatMap(({ file, text }) => (file ? [[file, text]] : []))),
    blocks: (language) => all.filter((block) => block.language === language).map(({ text }) => text),
  };
}
