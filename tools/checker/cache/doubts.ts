// Declarations fix what was inferred. Where that is `any` for want of a name, a dependent could never learn better, or
// learn why. So such a file's source is carried, and a file that names what is lacking is marked.
import type { CachedFile } from "../inputs/cache.ts";
import { leadingTo } from "../inputs/collections.ts";
import { sortedSet } from "../inputs/names.ts";
import type { Failure, FileInterface } from "../program/compiler.ts";
import { builtOn, hiddenFailures } from "../program/failures.ts";
import { type LoadedProgram, targetsOf } from "../program/loaded.ts";

export type Doubt = Pick<CachedFile, "isDoubtful" | "unresolved">;

/** The sources whose types may be built on a name that fails. */
function affectedSources(loaded: LoadedProgram, own: readonly Failure[]): ReadonlySet<string> {
  const { program, sources, references, failures, mounts } = loaded;
  const failing = failures.map(({ span }) => span.file);
  const isAffectedBelow = builtOn(loaded, failing);
  const importsOf = (source: string): string[] => references.get(source)!.flatMap(targetsOf);
  const starts = sources.filter((source) => importsOf(source).some(isAffectedBelow));
  const affected = leadingTo([...own.map(({ span }) => span.file), ...starts], sources, importsOf);

  const reachesGlobals =
    [...affected].some((source) => program.syntaxOf(source).ambient) ||
    [...program.files].some((file) => mounts.files.get(file)?.file.ambient && isAffectedBelow(file));
  return reachesGlobals ? new Set(sources) : affected;
}

function mentions(text: string, name: string): boolean {
  if (name.startsWith('"')) return text.includes(name.slice(1, -1));
  return new RegExp(`(?<![\\w$])${name.replace(/[^\p{L}\d_]/gu, "\\$&")}(?![\\w$])`).test(text);
}

/** Replaces some of `interfaces` by their sources, and says of each file what dependents must look into. */
export function settleDoubts(
  loaded: LoadedProgram,
  interfaces: Map<string, FileInterface>,
  isChecked: boolean,
): Map<string, Doubt> {
  const own = hiddenFailures(loaded, isChecked);
  const all = [...own, ...loaded.failures];
  const doubts = new Map<string, Doubt>();
  if (all.length === 0) return doubts;

  const scoped = sortedSet(all.flatMap(({ name, isMember }) => (isMember ? [] : name)));
  const globals = scoped.filter((name) => !name.startsWith('"'));
  for (const source of affectedSources(loaded, own)) {
    // Large code bases suppress a missing member here and there, and write `any` in most files that import those.
    const { infersAny, infersError } = interfaces.get(source)!;
    if (scoped.length > 0 || own.some(({ span }) => span.file === source) ? infersAny : infersError) {
      interfaces.set(source, loaded.program.carry(source, "a type may be inferred from a name that does not resolve"));
    }
    const { text, form } = interfaces.get(source)!;
    const here = own.filter(({ span, name }) => span.file === source && mentions(text, name));

    // The compiler writes a type that it cannot find by its name, in whichever file infers it.
    const inherited = form === "declarations" ? globals.filter((name) => mentions(text, name)) : [];
    const unresolved = sortedSet([...here.flatMap(({ name, isMember }) => (isMember ? [] : name)), ...inherited]);
    doubts.set(source, { isDoubtful: here.length + inherited.length > 0, unresolved });
  }
  return doubts;
}
