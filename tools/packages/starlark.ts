// Text for Starlark.
import fs from "node:fs";
import path from "node:path";

/** JSON that survives Bazel 7, which reads and writes other characters in several encodings. */
export function asciiJson(value: unknown): string {
  return JSON.stringify(value).replaceAll(
    /[^ -~]/g,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

/** As much of a text as may stand in the name of a repository. */
export function readable(text: string): string {
  return text
    .toLowerCase()
    .replaceAll(/[^a-z\d.-]/g, "_")
    .slice(0, 64);
}

/** Writes a BUILD file with one public target. Texts, lists and objects are spelt in Starlark as they are in JSON. */
export function writeBuildFile(folder: string, rules: string, rule: string, attributes: object): void {
  const all = Object.entries({ ...attributes, visibility: ["//visibility:public"] });
  const lines = all.map(([name, value]) => `    ${name} = ${JSON.stringify(value)},\n`);
  fs.mkdirSync(folder, { recursive: true });
  fs.writeFileSync(path.join(folder, "BUILD.bazel"), `load("${rules}", "${rule}")\n\n${rule}(\n${lines.join("")})\n`);
}
