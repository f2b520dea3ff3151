// Asks the compiler which names fail to resolve, in files whose errors it would otherwise keep to itself.
import type { Node } from "typescript/ast";
import type { Diagnostic } from "typescript/sync";
import { isJavaScript } from "../basics/paths.ts";
import type { Failure } from "../program/compiler.ts";
import { applyEdits } from "../program/edits.ts";
import { dependsOnOrder } from "./diagnostics.ts";
import type { OpenProgram } from "./session/open-program.ts";
import { primitiveCodeOf } from "./spread/primitive.ts";
import { exposingEdits } from "./syntax/sealed.ts";
import { walk } from "./syntax/walk.ts";

const NO_SUCH_NAME = new Set([2304, 2503, 2552, 2580, 2581, 2582, 2583, 2584, 2591, 2592, 2593, 2833, 2867, 2868]);
const NO_SUCH_MODULE = new Set([2307, 2732, 2792, 2834, 2835, 2882]);
const NO_SUCH_EXPORT = new Set([2305, 2459, 2460, 2614, 2694, 2724]);
const NO_SUCH_PROPERTY = new Set([2339, 2550, 2551, 7017]);

const GLOBAL_OBJECT = /\b(?:globalThis|global|self|window)\s*\??\.\s*$/;
const IS_ASSIGNED = /^\s*=[^=>]/;
const IMPORT_META = /\bimport\.meta\s*\??\.\s*$/;

function failureOf({ code, fileName, pos, end }: Diagnostic, text: string): Failure | undefined {
  const written = text.slice(pos, end);
  const span = { file: fileName!, start: pos, end };
  const name = /^["'`]/.test(written) ? `"${written.slice(1, -1)}"` : written;
  if (NO_SUCH_NAME.has(code) || NO_SUCH_MODULE.has(code)) return { span, name, isMember: false };
  if (NO_SUCH_EXPORT.has(code)) return { span, name, isMember: true };
  if (!NO_SUCH_PROPERTY.has(code) || IS_ASSIGNED.test(text.slice(end, end + 8))) return undefined;

  // JavaScript that nobody checks reads undeclared properties as a matter of course.
  const before = text.slice(Math.max(pos - 40, 0), pos);
  if (GLOBAL_OBJECT.test(before)) return { span, name, isMember: false };
  return isJavaScript(fileName!) && !IMPORT_META.test(before) ? undefined : { span, name, isMember: true };
}

function isInPrimitiveCode(open: OpenProgram, { span }: Failure): boolean {
  const [file] = open.parsed([span.file]);
  if (file!.isDeclarationFile || isJavaScript(span.file)) return false;
  const holds = (node: Node | undefined): boolean =>
    node !== undefined && node.pos <= span.start && span.start < node.end;
  let isInside = false;
  walk(file!, (node) => holds(node) && !(isInside ||= holds(primitiveCodeOf(node, open.program.getProject().checker))));
  return isInside;
}

/** What a file's options and comments would hide. */
export interface Exposed {
  readonly failures: Failure[];
  hasOrderError: boolean;
}

export function expose(open: OpenProgram, files: readonly string[]): Map<string, Exposed> {
  const exposed = new Map(files.map((file): [string, Exposed] => [file, { failures: [], hasOrderError: false }]));
  if (files.length === 0) return exposed;
  const texts = new Map(
    open.parsed(files).map((file) => [file.fileName as string, applyEdits(file.text, exposingEdits(file))]),
  );
  const changed = [...texts].filter(([file, text]) => text !== open.plan.tree.read(file));

  // The compiler forgives an unknown property of `globalThis` unless it must report an implicit `any`.
  const options = { skipLibCheck: false, noCheck: false, noImplicitAny: true };
  const withJavaScript = files.some(isJavaScript) && { allowJs: true, checkJs: true };
  const variant = open.variant({ ...options, ...withJavaScript }, new Map(changed));
  for (const diagnostic of variant.getSemanticDiagnostics([...texts.keys()])) {
    const found = exposed.get(diagnostic.fileName ?? "");
    const failure = found && failureOf(diagnostic, texts.get(diagnostic.fileName!)!);
    if (failure && !isInPrimitiveCode(open, failure)) found.failures.push(failure);
    if (found && dependsOnOrder(diagnostic)) found.hasOrderError = true;
  }
  return exposed;
}
