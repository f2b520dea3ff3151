// Reads an npm package's text, to spare dependents the packages that cannot matter to them. Each test errs towards "can".
import { posix } from "node:path";
import { isRelative, packageNameOf, sortedSet } from "../basics/names.ts";

/** Stands for every package among a pack's `imports`. */
export const ANY_PACKAGE = "*";

const MODULE_BLOCK = /^[ \t]*declare[ \t]+module[ \t]+["']([^"'\n]+)["']/gm;
const ADDS_TO_PROGRAM = /\bdeclare\s+(?:global\b|module\s*["'])|\bexport\s+as\s+namespace\b|<reference\s+lib\b/;
const SPECIFIER = /(?:\b(?:from|import)\s*\(?|\brequire\s*\(|<reference\s+types\s*=)\s*["']([^"'\n]+)["']/g;

const SKIPPED = /\/\/.*|\/\*[^]*?(?:\*\/|$)|"(?:[^"\\\n]|\\.){0,2000}"|'(?:[^'\\\n]|\\.){0,2000}'|`[^`]*`/;
const MODULE_SYNTAX = /(?<![\w$.])(?:export\b(?!\s+as\b)|import\b(?!\s*[(.]|\s+[\w$]+\s*=(?!\s*require)))/;
const TOKEN = new RegExp(`${SKIPPED.source}|[{}]|(${MODULE_SYNTAX.source})`, "g");

function isSurelyModule(text: string): boolean {
  let depth = 0;
  for (const [token, keyword] of text.matchAll(TOKEN)) {
    if (keyword !== undefined && depth === 0) return true;
    if (token === "{") depth++;
    if (token === "}") depth--;
  }
  return false;
}

export function mayBeAmbient(text: string): boolean {
  return ADDS_TO_PROGRAM.test(text) || !isSurelyModule(text);
}

/** The names in a file's `declare module "name"` blocks. */
export function declaredModules(text: string): string[] {
  return sortedSet(Array.from(text.matchAll(MODULE_BLOCK), ([, name]) => name!));
}

/** The other packages that a file may import. */
export function importedPackages(file: string, text: string): string[] {
  return Array.from(text.matchAll(SPECIFIER), ([, specifier]) => specifier!).flatMap((specifier) => {
    if (isRelative(specifier)) return posix.join(file, "..", specifier).startsWith("..") ? ANY_PACKAGE : [];
    return specifier.startsWith("#") ? ANY_PACKAGE : packageNameOf(specifier);
  });
}
