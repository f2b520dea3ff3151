// Asks the compiler which names fail to resolve, in files whose errors it would otherwise keep to itself.
import type { Diagnostic } from "typescript/sync";
import { isJavaScript } from "../inputs/paths.ts";
import type { Failure } from "../program/compiler.ts";
import { applyEdits } from "../program/edits.ts";
import type { OpenProgram } from "./open-program.ts";
import { exposingEdits } from "./syntax/sealed.ts";

const NO_SUCH_NAME = new Set([2304, 2503, 2552, 2580, 2581, 2582, 2583, 2584, 2591, 2592, 2593, 2833, 2867, 2868]);
const NO_SUCH_MODULE = new Set([2307, 2732, 2792, 2834, 2835, 2882]);
const NO_SUCH_EXPORT = new Set([2305, 2614, 2694, 2724]);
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

export function failuresIn(open: OpenProgram, files: readonly string[]): Failure[] {
  if (files.length === 0) return [];
  const texts = new Map(
    open.parsed(files).map((file) => [file.fileName as string, applyEdits(file.text, exposingEdits(file))]),
  );
  const changed = [...texts].filter(([file, text]) => text !== open.plan.tree.read(file));

  // The compiler forgives an unknown property of `globalThis` unless it must report an implicit `any`.
  const options = { skipLibCheck: false, noCheck: false, noImplicitAny: true };
  const withJavaScript = files.some(isJavaScript) && { allowJs: true, checkJs: true };
  return open
    .variant({ ...options, ...withJavaScript }, new Map(changed))
    .getSemanticDiagnostics([...texts.keys()])
    .flatMap((diagnostic) => {
      const text = texts.get(diagnostic.fileName ?? "");
      return (text !== undefined && failureOf(diagnostic, text)) || [];
    });
}
