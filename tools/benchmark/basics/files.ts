import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";

export const PROJECT: string = path.resolve(fileURLToPath(import.meta.url), "../../../..");

/** Writes text as it is, and anything else as JSON. */
export function writeFile(folder: string, name: string, content: string | object): void {
  const file = path.join(folder, name);
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, typeof content === "string" ? content : `${JSON.stringify(content, null, 2)}\n`);
}

export function editFile(folder: string, name: string, edit: (text: string) => string): void {
  writeFile(folder, name, edit(fs.readFileSync(path.join(folder, name), "utf8")));
}
