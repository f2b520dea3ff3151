import { escapeForPattern } from "../basics/names.ts";
import { MEMBER, moduleName } from "../formats/uses.ts";
import type { ResolvedReference, Span } from "../program/compiler.ts";
import { proven } from "../program/failures.ts";
import { type FileFailure, type LoadedProgram, targetsOf } from "../program/loaded.ts";
import { type Place, Reach } from "../program/reach.ts";
import { membersTaken } from "../program/taken.ts";

/** For each failure in a dependency that the sources meet, the first import or global by which they do. */
export function failuresMet(loaded: LoadedProgram): Map<FileFailure, Span> {
  const { failures, references, owners, program } = loaded;
  if (failures.length === 0) return new Map();
  const reach = new Reach(loaded, failures);

  // What an npm package lacks matters only by way of a dependency. Imported directly, it is as `tsc` has it.
  const placesOf = (reference: ResolvedReference, path: readonly string[]): Place[] =>
    reach.inModule(
      targetsOf(reference).filter((file) => owners.of(file).kind === "target"),
      moduleName(reference.text),
      path,
    );
  const imports = [...references].flatMap(([file, all]) =>
    all
      .filter(({ kind }) => kind === "module")
      .flatMap((reference) => {
        const bindings = reference.bindings?.filter(({ local, name }) => (local ?? name) !== undefined) ?? [{}];
        return bindings.map((binding) => ({
          file,
          reference,
          binding,
          path: binding.name === undefined ? [] : [binding.name],
        }));
      }),
  );
  const roughly = reach.failuresBehind([
    ...imports.flatMap(({ reference, path }) => placesOf(reference, path)),
    ...[...reach.shared.values()].flat(),
  ]);

  const contacts: [Span, Place[]][] = [];
  for (const { file, reference, binding, path } of imports) {
    if (!placesOf(reference, path).some((place) => roughly.has(place))) continue;
    const members = membersTaken(program.textOf(file), binding);
    const takesMembers = members !== undefined && (members.length > 0 || path.length === 0);
    const paths = takesMembers ? members.map((member) => [...path, member]) : [path];
    contacts.push([
      { file, start: reference.start, end: reference.end },
      paths.flatMap((one) => placesOf(reference, one)),
    ]);
  }
  for (const [key, places] of reach.shared) {
    if (!places.some((place) => roughly.has(place))) continue;
    const name = key.slice(1);
    const pattern = new RegExp(`(?<${key.startsWith(MEMBER) ? "=\\." : "![\\w$]"})${escapeForPattern(name)}(?![\\w$])`);
    for (const file of references.keys()) {
      const start = program.textOf(file).search(pattern);
      if (start >= 0) contacts.push([{ file, start, end: start + name.length }, places]);
    }
  }

  const behind = reach.failuresBehind(contacts.flatMap(([, places]) => places));
  const met = new Map<FileFailure, Span>();
  for (const [span, places] of contacts)
    for (const failure of places.flatMap((place) => behind.get(place) ?? []))
      if (!met.has(failure)) met.set(failure, span);
  return new Map(proven(loaded, [...met.keys()]).map((failure) => [failure, met.get(failure)!]));
}
