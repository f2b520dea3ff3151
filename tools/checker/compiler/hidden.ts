// Asks the compiler which names fail to resolve, in files whose errors it would otherwise keep to itself.
import {
  isFunctionLikeDeclaration,
  isIdentifier,
  isVariableDeclaration,
  type Node,
  type SourceFile,
  SyntaxKind,
} from "typescript/ast";
import type { Checker, Diagnostic } from "typescript/sync";
import { isJavaScript } from "../basics/paths.ts";
import { moduleName } from "../formats/uses.ts";
import type { Failure, Hidden } from "../program/compiler.ts";
import { holdersIn } from "../syntax/uses.ts";
import { walk } from "../syntax/walk.ts";
import { dependsOnOrder } from "./diagnostics.ts";
import type { OpenProgram } from "./session/open-program.ts";

const SUPPRESSION = /@ts-(?=ignore|expect-error|nocheck)/g;
const LINE_COMMENT = /^[ \t]*\/\/.*/gm;
const PRIMITIVE = /^(?:Promise<)?(?:bigint|boolean|never|number|string|undefined|void)>?$/;

const NO_SUCH_NAME = new Set([2304, 2503, 2552, 2580, 2581, 2582, 2583, 2584, 2591, 2592, 2593, 2833, 2867, 2868]);
const NO_SUCH_MODULE = new Set([2307, 2732, 2792, 2834, 2835, 2882]);
const NO_SUCH_EXPORT = new Set([2305, 2459, 2460, 2614, 2694, 2724]);
const NO_SUCH_PROPERTY = new Set([2339, 2550, 2551, 7017]);

const GLOBAL_OBJECT = /\b(?:globalThis|global|self|window)\s*\??\.\s*$/;
const IS_ASSIGNED = /^\s*=[^=>]/;
const IMPORT_META = /\bimport\.meta\s*\??\.\s*$/;

function failureOf({ code, fileName, pos, end }: Diagnostic, text: string): Omit<Failure, "holders"> | undefined {
  const written = text.slice(pos, end);
  const span = { file: fileName!, start: pos, end };
  const name = /^["'`]/.test(written) ? moduleName(written.slice(1, -1)) : written;

  // JSX has the same type whatever its tag, and the cut writes one of its own.
  if (written.startsWith("<")) return undefined;
  if (NO_SUCH_NAME.has(code) || NO_SUCH_MODULE.has(code)) return { span, name, isMember: false };
  if (NO_SUCH_EXPORT.has(code)) return { span, name, isMember: true };
  if (!NO_SUCH_PROPERTY.has(code) || IS_ASSIGNED.test(text.slice(end, end + 8))) return undefined;

  // JavaScript that nobody checks reads undeclared properties as a matter of course.
  const before = text.slice(Math.max(pos - 40, 0), pos);
  if (GLOBAL_OBJECT.test(before)) return { span, name, isMember: false };
  return isJavaScript(fileName!) && !IMPORT_META.test(before) ? undefined : { span, name, isMember: true };
}

/** The body of a function, or the value of a variable, if a primitive type is inferred from it. No name that fails there can spoil that. */
function primitiveCodeOf(declaration: Node, checker: Checker): Node | undefined {
  if ((declaration as { type?: Node }).type) return undefined;
  if (isVariableDeclaration(declaration) && isIdentifier(declaration.name)) {
    const type = checker.getTypeAtLocation(declaration.name);
    return PRIMITIVE.test(checker.typeToString(type)) ? declaration.initializer : undefined;
  }
  if (!isFunctionLikeDeclaration(declaration) || declaration.kind === SyntaxKind.Constructor) return undefined;
  const returned = checker.getReturnTypeOfSignature(checker.getSignatureFromDeclaration(declaration));
  return PRIMITIVE.test(checker.typeToString(returned)) ? declaration.body : undefined;
}

/** The declarations whose types a failure at an offset may turn to `any`. */
function spoiledAt(file: SourceFile, offset: number, checker: Checker): readonly string[] {
  const holds = (node: Node | undefined): boolean => node !== undefined && node.pos <= offset && offset < node.end;
  let [innermost, isHarmless]: [Node, boolean] = [file.endOfFileToken, false];
  walk(file, (node) => {
    if (!holds(node)) return false;
    if (node !== file) innermost = node;
    return !(isHarmless ||= !file.isDeclarationFile && holds(primitiveCodeOf(node, checker)));
  });
  return isHarmless ? [] : holdersIn(file)(innermost);
}

/** `interfaces` has the text to check, by file. */
export function hiddenIn(open: OpenProgram, interfaces: ReadonlyMap<string, string>): Map<string, Hidden> {
  const found = new Map(
    Array.from(interfaces.keys(), (file) => [file, { failures: [] as Failure[], hasOrderError: false }]),
  );

  // To ask takes another load of the program, and many a project's only such file is a list of references.
  const files = [...interfaces].flatMap(([file, text]) =>
    text.replaceAll(LINE_COMMENT, "").trim() === "" ? [] : file,
  );
  if (files.length === 0) return found;
  const texts = new Map(Array.from(interfaces, ([file, text]) => [file, text.replace(SUPPRESSION, " ts-")]));

  // An interface loads less than its source, so all that the program has loaded is named.
  const { libraries } = open.connection;
  const lib = [...open.files].flatMap((file) => libraries.nameOf(file) ?? []);
  const roots = [...open.files].filter((file) => !libraries.nameOf(file));

  // The compiler forgives an unknown property of `globalThis` unless it must report an implicit `any`.
  const options = { lib, skipLibCheck: false, noCheck: false, noImplicitAny: true };
  const withJavaScript = files.some(isJavaScript) && { allowJs: true, checkJs: true };
  const variant = open.variant({ ...options, ...withJavaScript }, texts, roots);
  for (const diagnostic of variant.getSemanticDiagnostics(files)) {
    const { fileName = "", pos } = diagnostic;
    const hidden = found.get(fileName);
    if (!hidden) continue;
    hidden.hasOrderError ||= dependsOnOrder(diagnostic);
    const failure = failureOf(diagnostic, texts.get(fileName)!);
    const holders = failure ? spoiledAt(variant.getSourceFile(fileName)!, pos, variant.getProject().checker) : [];
    if (holders.length > 0) hidden.failures.push({ ...failure!, holders });
  }
  return found;
}
