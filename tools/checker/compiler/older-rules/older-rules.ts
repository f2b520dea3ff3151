// Brings back what older compilers did, where no option of TypeScript 7 can. Any other program passes through untouched.
import { isExpressionStatement, isStringLiteral, type SourceFile } from "typescript/ast";
import { isDeclaration, isJavaScript } from "../../basics/paths.ts";
import type { Diagnostic, Span } from "../../program/compiler.ts";
import { applyEdits } from "../../program/edits.ts";
import { OpenProgram } from "../session/open-program.ts";
import { isModule } from "../../syntax/ambient.ts";
import type { Options } from "../tsconfig/options.ts";
import { BLANK_LIBRARIES, hasUnwantedLibrary } from "./es5-library.ts";
import { defaultImportErrors, importsOf, namespaceEdits } from "./interop.ts";

/** `module Name {}` for a namespace, and `assert` for the attributes of an import. */
const REMOVED_SYNTAX = new Set([1540, 2880]);
const ONLY_IN_STRICT_MODE = new Set([1100, 1101, 1102, 1212, 1344]);
const UNUSED_EXPECT_ERROR = 2578;
const SAYS_NO_DEFAULT = new Set([1192, 2613]);

function isSloppy(file: SourceFile): boolean {
  const [first] = file.statements;
  const prologue = first && isExpressionStatement(first) ? first.expression : undefined;
  return !isModule(file) && !(prologue && isStringLiteral(prologue) && prologue.text === "use strict");
}

/** Where the comment starts that suppresses errors at an offset. The compiler looks past blank lines and `//` comments. */
function suppressorOf(text: string, offset: number): { start: number; end: number } | undefined {
  const lines = [...text.slice(0, offset).matchAll(/(.*)\r?\n/g)].reverse();
  for (const { 1: line = "", index } of lines) {
    if (/^\s*(?:\/\/|\/?\*)[/*]*\s*@ts-(?:ignore|expect-error)/.test(line))
      return { start: index, end: index + line.length };
    if (!/^\s*(?:$|\/\/)/.test(line)) break;
  }
  return undefined;
}

export class OlderRules {
  /** The program to use from here on. */
  readonly open: OpenProgram;
  readonly #rules: Options["olderRules"];
  readonly #importErrors: readonly Diagnostic[] = [];

  constructor(open: OpenProgram) {
    this.open = open;
    const rules = (this.#rules = (open.options as Options).olderRules);
    if (!rules) return;

    const imports = rules.hasPlainNamespaceImports || rules.lacksSyntheticDefaults ? importsOf(open) : [];
    if (rules.lacksSyntheticDefaults) this.#importErrors = defaultImportErrors(open, imports);
    const edits = rules.hasPlainNamespaceImports ? [...namespaceEdits(open, imports)] : [];
    const blanks = hasUnwantedLibrary(open) ? BLANK_LIBRARIES : [];
    if (edits.length + blanks.length === 0) return;

    const tree = open.plan.tree.withFiles([
      ...edits.map(([{ fileName, text }, all]) => [fileName, applyEdits(text, all)] as const),
      ...blanks.map((path) => [path, ""] as const),
    ]);
    const options = { ...open.options, ...(blanks.length > 0 && { libReplacement: true }) };
    this.open = new OpenProgram(open.connection, { ...open.plan, tree }, options);
  }

  syntaxDiagnostics(found: readonly Diagnostic[]): readonly Diagnostic[] {
    return this.#rules ? found.filter(({ code }) => !REMOVED_SYNTAX.has(code)) : found;
  }

  typeDiagnostics(found: readonly Diagnostic[]): readonly Diagnostic[] {
    const rules = this.#rules;
    if (!rules) return found;
    const isAllowed = ({ code, span }: Diagnostic): boolean =>
      REMOVED_SYNTAX.has(code) ||
      (rules.hasSloppyScripts &&
        ONLY_IN_STRICT_MODE.has(code) &&
        !!span &&
        this.open.parsed([span.file]).some(isSloppy));

    let diagnostics = found.filter((diagnostic) => !isAllowed(diagnostic));
    for (const error of this.#importErrors.filter(({ span }) => this.#isChecked(span!.file))) {
      const { file, start } = error.span!;
      const isAt = (span: Span | undefined, from: number, to: number): boolean =>
        span?.file === file && from <= span.start && span.start <= to;
      const comment = suppressorOf(this.open.plan.tree.read(file)!, start);
      if (comment) {
        diagnostics = diagnostics.filter(
          ({ code, span }) => code !== UNUSED_EXPECT_ERROR || !isAt(span, comment.start, comment.end),
        );
      } else if (!diagnostics.some(({ code, span }) => SAYS_NO_DEFAULT.has(code) && isAt(span, start, start))) {
        diagnostics.push(error);
      }
    }
    return diagnostics;
  }

  #isChecked(file: string): boolean {
    const { config, tree } = this.open.plan;
    const header = /^(?:\s|#!.*|\/\/.*|\/\*[^]*?\*\/)*/.exec(tree.read(file)!)![0];
    if (/\/\/\s*@ts-nocheck\b/.test(header) || this.open.options.noCheck) return false;
    if (isJavaScript(file)) return config.checksJavaScript || /\/\/\s*@ts-check\b/.test(header);
    return !(isDeclaration(file) && config.skipsDeclarationFiles);
  }
}
