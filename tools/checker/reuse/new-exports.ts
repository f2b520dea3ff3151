// To add a declaration changes nothing for the files that neither name it nor use its module whole.
import type { FileInterface, ResolvedReference } from "../program/compiler.ts";
import { membersTaken } from "../program/taken.ts";

const statementsOf = ({ text, statements }: FileInterface): string[] =>
  statements.map(({ end }, index) => text.slice(statements[index - 1]?.end ?? 0, end));

/** The names that an edit has added to a module's cut, if it has changed nothing else there. */
export function addedNames(before: FileInterface, after: FileInterface): string[] | undefined {
  if ([before, after].some(({ form, ambient, isModule }) => form !== "cut" || ambient || !isModule)) return undefined;
  const old = statementsOf(before);

  // A name that the old statements had would merge with a new declaration, or now mean it.
  const words = new Set(old.join(" ").match(/[\w$]+/g));
  const isNew = (name: string): boolean => /^[\w$]+$/.test(name) && !words.has(name);
  const added: string[] = [];
  let kept = 0;
  for (const [index, statement] of statementsOf(after).entries()) {
    const { names } = after.statements[index]!;
    if (statement === old[kept]) kept++;
    else if (names.length > 0 && names.every(isNew)) added.push(...names);
    else return undefined;
  }
  return kept === old.length ? added : undefined;
}

/** Whether a source can tell by a reference that the module has gained some names. */
export function maySeeNames(
  file: string,
  text: string,
  { bindings }: ResolvedReference,
  names: readonly string[],
): boolean {
  return (bindings ?? [{}]).some((binding) => {
    // The default import of CommonJS is the whole module.
    if (binding.name !== undefined && binding.name !== "default") return names.includes(binding.name);

    // JSX, which only a `.ts` file cannot have, takes members of a module without naming them.
    const members = /\.[cm]?ts$/.test(file) ? membersTaken(text, binding) : undefined;
    return members?.some((member) => names.includes(member)) ?? true;
  });
}
