import { decode } from "../basics/decode.ts";
import { isDeclaration, isTypeScript, openablePath, virtualPath } from "../basics/paths.ts";
import { InputError } from "../request/input-error.ts";
import type { Request } from "../request/request.ts";
import { DEEPEST_NESTING, type Scan, scan } from "./scan.ts";

const MOST_SOURCE_MEGABYTES = 64;

/** Doc tags that count as uses of a name, for `noUnusedLocals`. */
const NAMING_TAG = /@(?:link|see)/;

export interface Source {
  readonly path: string;
  /** Opens from the workspace root. */
  readonly shownPath: string;
  readonly text: string;
}

/** A file that the compiler is to parse. */
export interface Code extends Source {
  /** What the compiler gets. It has the offsets of `text`. */
  readonly code: string;
}

export function readSource({ files }: Request, execPath: string): Source {
  const text = decode(files.bytes(execPath, MOST_SOURCE_MEGABYTES));
  return { path: virtualPath(execPath), shownPath: openablePath(execPath), text };
}

function lineAt(text: string, offset: number): number {
  let line = 1;
  for (let at = text.indexOf("\n"); at >= 0 && at < offset; at = text.indexOf("\n", at + 1)) line++;
  return line;
}

/** As plain comments, docs stay out of syntax trees and caches, and an edit to them reruns nothing above. */
function withoutDocs(text: string, docs: Scan["docs"]): string {
  const pieces: string[] = [];
  let at = 0;
  for (const [start, end] of docs) {
    if (NAMING_TAG.test(text.slice(start, end))) continue;
    pieces.push(text.slice(at, start + 2));
    at = start + 3;
  }
  return [...pieces, text.slice(at)].join(" ");
}

function parseCode(bytes: Buffer, execPath: string): Pick<Code, "code" | "text"> {
  const text = decode(bytes);
  const { tooDeepAt, docs } = scan(text);
  if (tooDeepAt !== undefined) {
    throw new InputError(
      `${openablePath(execPath)}:${lineAt(text, tooDeepAt)} nests brackets deeper than the limit of ${DEEPEST_NESTING}. Split the expression, or leave the file out.`,
    );
  }
  return { text, code: isTypeScript(execPath) && !isDeclaration(execPath) ? withoutDocs(text, docs) : text };
}

export function readCode({ files, flags }: Request, execPath: string): Code {
  const { text, code } = files.parsed(execPath, parseCode, MOST_SOURCE_MEGABYTES);
  return {
    path: virtualPath(execPath),
    shownPath: openablePath(execPath),
    text,
    code: flags.has("keep-docs") ? text : code,
  };
}
