// Reads an npm package's text, to spare dependents the packages that cannot matter to them. Each test errs towards "can".
import { posix } from "node:path";
import { isRelative, packageNameOf, sortedSet } from "../basics/names.ts";
import { isJavaScript } from "../basics/paths.ts";

/** Stands for every package among a pack's `imports`. */
export const ANY_PACKAGE = "*";

const MODULE_BLOCK = /^[ \t]*declare[ \t]+module[ \t]+["']([^"'\n]+)["']/gm;
const ADDS_TO_PROGRAM = /\bdeclare\s+(?:global\b|module\s*["'])|\bexport\s+as\s+namespace\b|<reference\s+lib\b/;

// Each line is judged alone, so a mistake about one hides no other. `* as name` and `* from` are code.
const COMMENT_LINE = /^[ \t]*(?:\/\/(?!\/\s*<).*|(?:\/\*|\*(?!\/|\s*(?:as|from)\b))(?:[^*\n\r]+|\*(?!\/))*)/gm;
const GAP = String.raw`(?:[\s(]|\/\*[^*]{0,500}\*\/|\/\/.*\n|\*\/)*`;
const SPECIFIER = new RegExp(
  String.raw`(?:\b(?:from|import|module|require)${GAP}|<reference\s[^>\n]*?\b(types|path)\s*=\s*)(?=["'\x60]([^"'\x60\n]+)["'\x60])`,
  "g",
);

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

/** All that a file may import, augment or refer to. In JavaScript, comments import too. */
export function specifiersIn(file: string, text: string): string[] {
  const code = isJavaScript(file) ? text : text.replaceAll(COMMENT_LINE, "");
  return Array.from(code.matchAll(SPECIFIER), ([, kind, name]) => (kind === "path" ? `./${name}` : name!));
}

/** The other packages that a file may import. */
export function importedPackages(file: string, text: string): string[] {
  return specifiersIn(file, text).flatMap((specifier) => {
    if (isRelative(specifier)) return posix.join(file, "..", specifier).startsWith("..") ? ANY_PACKAGE : [];
    return specifier.startsWith("#") ? ANY_PACKAGE : packageNameOf(specifier);
  });
}
