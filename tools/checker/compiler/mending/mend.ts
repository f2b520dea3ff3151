// Holds a file's declarations against what the compiler knows of its source. A file's result depends only on its own
// text and on the types that it reaches.
import type { SourceFile } from "typescript/ast";
import type { Checker } from "typescript/sync";
import type { Edit } from "../../program/compiler.ts";
import type { Inferred } from "../syntax/inferred.ts";
import { restoreValue } from "./constant-values.ts";
import { differences } from "./inferred-types.ts";
import { losesNarrowing } from "./narrowing.ts";
import { type Asking, each } from "./pairing.ts";

export interface Declared {
  readonly source: SourceFile;
  readonly declarations: SourceFile;
  readonly inferred: readonly Inferred[];
}

/** The edits that make the declarations true, or why there are none. */
export type Mended = { readonly edits: readonly Edit[] } | { readonly loss: string };

const WIDENING = "__tscheck_widening";

/**
 * Declares a type alias for each literal. Undocumented: `(typeof N)["a"]` is a literal type that widens, after
 * `namespace N { const a = 1 }`. A dependent's declarations spell out a private alias, but fail on a private namespace.
 */
function wideningAliases(aliases: ReadonlyMap<string, string>): string {
  const constants = Array.from(aliases, ([literal, alias]) => `${alias} = ${literal}`).join(", ");
  const types = Array.from(aliases.values(), (alias) => `type ${alias} = (typeof ${WIDENING})["${alias}"];\n`);
  return `declare namespace ${WIDENING} { const ${constants}; }\n${types.join("")}`;
}

export function* mend(
  checker: Checker,
  { source, declarations, inferred }: Declared,
  mayHideClass: () => boolean,
): Asking<Mended> {
  if (yield* losesNarrowing(checker, source, declarations)) return { loss: "a `typeof` would lose its narrowing" };
  const found = (yield* each(inferred, (one) => differences(checker, one, declarations, mayHideClass))).flat();
  const edits: Edit[] = [];
  const aliases = new Map<string, string>();
  for (const difference of found) {
    if (difference.kind === "loss") return { loss: difference.reason };
    if (difference.kind === "edit") {
      edits.push(difference.edit);
      continue;
    }
    const { node } = difference;
    const literal = node.getText(declarations);
    if (!aliases.has(literal)) aliases.set(literal, `${WIDENING}_${aliases.size}`);
    edits.push({ start: node.getStart(declarations), end: node.end, text: aliases.get(literal)! });
  }
  if (aliases.size > 0) {
    // In a script the aliases would be global, and clash with those of the next.
    if (!declarations.externalModuleIndicator) return { loss: "a literal type would no longer widen" };
    const end = declarations.text.length;
    edits.push({ start: end, end, text: wideningAliases(aliases) });
  }
  return { edits: [...edits, ...(yield* each(inferred, (one) => restoreValue(checker, one))).flat()] };
}
