// Two targets may declare one global in two ways. `tsc` may blame the lower one's file, which no other check reads again.
import { append, closure, memoized, once } from "../basics/collections.ts";
import { isDeclaration } from "../basics/paths.ts";
import type { Ambient } from "../formats/cache.ts";
import type { CacheInput } from "../inputs/unit.ts";
import type { LoadedProgram } from "../program/loaded.ts";
import { type Check, findingOf } from "./check.ts";

/** Merged declarations that disagree. Only the later one gets the error. */
const ONE_SIDED = new Set([2403, 2717]);
const CONFLICTS = new Set([...ONE_SIDED, 2300, 2374, 2428, 2451, 2567, 2687]);

type Home = CacheInput | "self";

interface Declarer {
  readonly path: string;
  readonly home: Home;
  readonly ambient: Ambient;
}

/** Tells whether a checked target below this one has all of some targets in its program. */
function meetings({ unit }: LoadedProgram): (homes: readonly Home[]) => boolean {
  const dependents = once(() => {
    const byId = new Map<string, CacheInput[]>();
    for (const cache of unit.caches.values()) for (const id of cache.read().deps) append(byId, id, cache);
    return byId;
  });
  const above = memoized((home: Home) =>
    closure(home === "self" ? [] : [home], ({ id }) => dependents().get(id) ?? []),
  );
  return (homes) =>
    [...above(homes[0]!)].some((cache) => cache.read().isChecked && homes.every((home) => above(home).has(cache)));
}

export const globalConflictsCheck: Check = (loaded) => {
  const { config, owners, program, sources, mounts } = loaded;
  const declarers = [...program.files].flatMap((path): Declarer[] => {
    const owner = owners.of(path);
    return owner.kind === "target" && owner.file.ambient
      ? [{ path, home: owner.caches[0], ambient: owner.file.ambient }]
      : [];
  });
  if (declarers.length === 0) return [];
  for (const path of sources) {
    const { ambient } = program.syntaxOf(path).shown;
    if (ambient) declarers.push({ path, home: "self", ambient });
  }
  const haveMet = meetings(loaded);
  const meetHere = (group: readonly Declarer[]): boolean => {
    const homes = [...new Set(group.map(({ home }) => home))];
    return homes.length > 1 && !haveMet(homes);
  };

  const byName = new Map<string, Declarer[]>();
  for (const declarer of declarers) {
    const { globals, modules } = declarer.ambient;
    for (const name of [...globals, ...modules.map((module) => `"${module}"`)]) append(byName, name, declarer);
  }
  const augmenters = declarers.filter(({ ambient }) => ambient.augments.length > 0);
  for (const declarer of meetHere(augmenters) ? augmenters : []) {
    for (const { kind, file, text } of program.referencesOf([declarer.path]).get(declarer.path)!) {
      if (kind === "augmentation") append(byName, file ?? `"${text}"`, declarer);
    }
  }
  const isReported = ({ path, home }: Declarer): boolean =>
    home !== "self" && !(config.skipsDeclarationFiles && isDeclaration(mounts.files.get(path)!.file.source));
  const rivals = new Set([...byName.values()].filter(meetHere).flat().filter(isReported));
  if (rivals.size === 0) return [];

  const homes = new Map(declarers.map(({ path, home }) => [path, home]));
  return program
    .dependencyDiagnostics(Array.from(rivals, ({ path }) => path))
    .filter(({ code, span, related }) => {
      const home = homes.get(span?.file ?? "");
      if (!CONFLICTS.has(code) || home === undefined || home === "self") return false;
      const others = related.flatMap((note) => homes.get(note.span?.file ?? "") ?? []);
      if (!home.read().isChecked) return ONE_SIDED.has(code) && others.includes("self");
      return related.length === 0 || others.some((other) => other !== home && !haveMet([home, other]));
    })
    .map(findingOf);
};
