// Declarations fix what was inferred. Where that is `any` for want of a name, a dependent could never learn better, or
// learn why. So such a file's source is carried, and a file that names what is lacking is marked.
import { sortedSet } from "../basics/names.ts";
import type { CachedFile } from "../formats/cache.ts";
import type { FileInterface } from "../program/compiler.ts";
import { hiddenFailures, spreadOf } from "../program/failures.ts";
import type { LoadedProgram } from "../program/loaded.ts";

export type Doubt = Pick<CachedFile, "isDoubtful" | "unresolved">;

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

  // Declarations may name such a type without the file that it came through, whose environment alone tells what is lacking.
  const lacksPart = loaded.failures.some(({ part }) => part !== undefined);
  const { affected } = spreadOf(loaded, all);
  for (const source of new Set([...own.map(({ span }) => span.file), ...affected])) {
    // A member that fails is the compiler's error type wherever it spreads. A name may become a plain `any`.
    const { infersAny, infersError } = interfaces.get(source)!;
    const isNear = scoped.length > 0 || own.some(({ span }) => span.file === source);
    if (affected.has(source) && (lacksPart || (isNear ? infersAny : infersError))) {
      interfaces.set(source, loaded.program.carry(source, "a type may be inferred from a name that does not resolve"));
    }
    const { text, form } = interfaces.get(source)!;
    const here = own.filter(({ span, name }) => span.file === source && mentions(text, name));

    // The compiler writes a type that it cannot find by its name, in whichever file infers it.
    const inherited = form === "declarations" ? scoped.filter((name) => mentions(text, name)) : [];
    const unresolved = sortedSet([...here.flatMap(({ name, isMember }) => (isMember ? [] : name)), ...inherited]);
    doubts.set(source, { isDoubtful: here.length + inherited.length > 0, unresolved });
  }
  return doubts;
}
