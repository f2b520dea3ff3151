// To add a declaration changes nothing for the files that neither name it nor use its module whole.
import type { SourceSyntax } from "../program/compiler.ts";

/** Undocumented: the compiler writes each statement of a file's declarations from the start of a line, and indents what is inside. */
const STATEMENT_START = /^(?=[a-z/])/m;
const DECLARATION =
  /^(?:export )?(?:declare )?(?:abstract class|class|const enum|const|enum|function|interface|let|namespace|type|var) ([\w$]+)/;
const DECLARES_NOTHING = /^(?:import (?![^\n]*=)[^\n]* from |export \{\};|\/)/;

export interface Version {
  readonly shape: string;
  readonly syntax: SourceSyntax;
}

/** The names that an edit has added to a module's declarations, if it has changed nothing else there. */
export function addedNames(before: Version, after: Version): string[] | undefined {
  if (!before.shape.startsWith("declarations\n") || before.syntax.ambient || after.syntax.ambient) return undefined;
  const known = new Set(before.syntax.names);
  const names = after.syntax.names.filter((name) => !known.has(name));

  // A name that the old declarations took from the global scope would now mean something else.
  const words = new Set(before.shape.match(/[\w$]+/g));
  if (names.some((name) => words.has(name) || !/^[\w$]+$/.test(name))) return undefined;

  const old = before.shape.split(STATEMENT_START);
  let kept = 0;
  for (const statement of after.shape.split(STATEMENT_START)) {
    if (statement === old[kept]) kept++;
    else if (!names.includes(DECLARATION.exec(statement)?.[1] ?? "")) {
      const bindsOldWord = statement.startsWith("import ") && bindings(statement).some((name) => words.has(name));
      if (!DECLARES_NOTHING.test(statement) || bindsOldWord) return undefined;
    }
  }
  return kept === old.length ? names : undefined;
}

function bindings(statement: string): string[] {
  const clause = statement.slice("import ".length, statement.lastIndexOf(" from "));
  return clause.match(/[\w$]+/g)?.filter((word) => word !== "as" && word !== "type") ?? [];
}
