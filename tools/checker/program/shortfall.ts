// A dependency's `types` and `lib` do not flow. Where its interface names something from there, the target either
// loads that part, or, if it states its own, has files whose types are in doubt.
import { append, memoized, once } from "../basics/collections.ts";
import { isRelative } from "../basics/names.ts";
import { isJson } from "../basics/paths.ts";
import type { Package } from "../inputs/packages.ts";
import type { CacheInput } from "../inputs/unit.ts";
import type { GlobalNames, Program } from "./compiler.ts";
import { isUnresolved, type Loading, type Part, type Shortfall, targetsOf } from "./loaded.ts";

/** The loaded files of one dependency whose environment has more than the program, and the npm files behind them. */
interface User {
  readonly cache: CacheInput;
  readonly parts: readonly Part[];
  readonly files: readonly string[];
  readonly packages: ReadonlySet<Package>;
}

function lackingParts({ flow, program, packages, hidden }: Loading): (cache: CacheInput) => Part[] {
  const libraries = new Set(Array.from(program.files, (file) => program.libraryOf(file)));
  const isLoaded = (file: string): boolean => program.files.has(file) && !hidden.has(file);
  const ownParts = memoized((cache: CacheInput): Part[] => {
    const { environment, additions } = flow.contributions.get(cache)!;
    const loads = flow.isForeign(cache) ? additions.lists.flat() : [];
    return [
      ...[...environment.libraries, ...loads.flatMap(([kind, name]) => (kind === "library" ? name : []))]
        .filter((name) => !libraries.has(name))
        .map((name): Part => ({ kind: "lib", name })),
      ...Object.entries(environment.typeEntries)
        .filter(([, file]) => !isLoaded(file) && packages.packageOf(file))
        .map(([name, file]): Part => ({ kind: "types", name, file })),
      ...loads
        .filter(([kind, file]) => kind === "package" && !isLoaded(file))
        .map(([, file]): Part => ({ kind: "package", name: file, file })),
    ];
  });

  // What an outline's owner took from further down, nobody has recorded.
  const allParts = once(() => [...flow.contributions.keys()].flatMap(ownParts));
  return (cache) => (cache.read().outline ? [...ownParts(cache), ...allParts()] : ownParts(cache));
}

function usersIn(loading: Loading): User[] {
  const { program, owners, packages, typeEntries } = loading;
  const byCache = new Map<CacheInput, string[]>();
  for (const file of program.files) {
    const owner = owners.of(file);
    if (owner.kind === "target" && !isJson(file)) append(byCache, owner.caches[0], file);
  }
  const partsOf = lackingParts(loading);
  const ownTypes = new Set(Array.from(typeEntries.values(), (file) => file && packages.packageOf(file)));
  return [...byCache].flatMap(([cache, files]) => {
    const parts = partsOf(cache);
    if (parts.length === 0) return [];
    const imported = program
      .summarize(files)
      .flatMap(({ specifiers }) => specifiers)
      // A specifier such as "./a.svg" matches a pattern, and was pinned to no file.
      .filter((text) => !text.startsWith("."))
      .flatMap((text) => (isRelative(text) ? (packages.packageOf(text) ?? []) : packages.named(text)));
    const reached = [...new Set(imported)].flatMap((installed) => [...packages.reachOf(installed)]);
    return { cache, parts, files, packages: new Set(reached.filter((installed) => !ownTypes.has(installed))) };
  });
}

/** What a file asks of the global scope. Ambient modules are in quotes. */
function namesOf({ program, packages }: Loading, file: string): GlobalNames {
  const { names, specifiers } = program.summarize([file])[0]!;
  if (!packages.packageOf(file)) return names;
  const modules = specifiers.filter((text) => !isRelative(text) && packages.named(text).length === 0);
  return { all: [...names.all, ...modules.map((text) => `"${text}"`)], inspected: [] };
}

/** By its index among a first-party file's references, each that the cache did not pin and the program cannot resolve. */
function unresolvedIndexes({ program, packages }: Loading, file: string): number[] {
  const isPinned = (text: string): boolean => text.startsWith("/");
  if (packages.packageOf(file) || program.summarize([file])[0]!.specifiers.every(isPinned)) return [];
  const references = program.referencesOf([file]).get(file)!;
  return references.flatMap((reference, index) => (isUnresolved(reference) ? index : []));
}

/** The part that brings one of some files. What may be loaded wins over what must stay out. */
function providerOf(
  { flow }: Loading,
  trial: Loading,
  { cache, parts }: User,
  files: readonly string[],
): Part | undefined {
  const hasLibraries = parts.some(({ kind }) => kind === "lib");
  const providers = files.flatMap((file): Part[] => {
    const library = trial.program.libraryOf(file);
    if (library !== undefined) return hasLibraries ? [{ kind: "lib", name: library }] : [];
    const installed = trial.packages.packageOf(file);
    const packageOf = (part: Part): Package | undefined =>
      part.kind === "types" ? trial.packages.packageOf(part.file) : undefined;
    const reaching = parts.filter(
      (part) => packageOf(part) && trial.packages.reachOf(packageOf(part)!).has(installed!),
    );
    return [...reaching.filter((part) => packageOf(part) === installed), ...reaching];
  });
  return providers.find(({ kind }) => kind !== "package" && !flow.keepsOut(cache, kind)) ?? providers[0];
}

const declarersIn = (program: Program, name: string): readonly string[] => program.declarersOf([name])[0]!;

/** `loadTrial` loads the program with some more parts, to learn which of them declares what. */
export function findShortfall(loading: Loading, loadTrial: (parts: readonly Part[]) => Loading): Shortfall {
  const { program, flow, packages, mounts } = loading;
  const users = usersIn(loading);
  const filesOf = ({ files, packages: all }: User): string[] => [
    ...files,
    ...[...all].flatMap((installed) => packages.loadedFiles.get(installed)?.filter((file) => !isJson(file)) ?? []),
  ];
  const asked = new Map([...new Set(users.flatMap(filesOf))].map((file) => [file, namesOf(loading, file)]));
  program.declarersOf([...asked.values()].flatMap(({ all }) => all));
  const isMissing = (name: string): boolean => declarersIn(program, name).length === 0;
  const open = new Map(
    Array.from(asked, ([file, { all, inspected }]) => [file, [...all.filter(isMissing), ...inspected]]),
  );
  const trial = once(() => {
    const lacking = users.flatMap(({ parts }) => parts).filter(({ kind }) => kind !== "package");
    const loaded = lacking.length === 0 ? loading : loadTrial(lacking);
    loaded.program.declarersOf([...open.values()].flat());
    return loaded;
  });

  const needed: Part[] = [];
  const doubts = new Map<string, Map<string, Part>>();
  for (const user of users) {
    for (const file of filesOf(user)) {
      const found = new Map<string, Part>();
      const note = (name: string, declarers: readonly string[], fallback: Part | undefined): void => {
        const part = providerOf(loading, trial(), user, declarers) ?? fallback;
        if (!part) return;
        if (part.kind !== "package" && !flow.keepsOut(user.cache, part.kind)) needed.push(part);
        else found.set(name, part);
      };
      const cached = mounts.files.get(file)?.file;
      const bodyPackage = cached && user.parts.find(({ kind }) => kind === "package");
      for (const name of open.get(file)!) {
        const known = declarersIn(program, name);
        const added = declarersIn(trial().program, name).filter((other) => !known.includes(other));
        note(name, added, isMissing(name) ? bodyPackage : undefined);
      }
      for (const index of unresolvedIndexes(loading, file)) {
        const reference = trial().program.referencesOf([file]).get(file)![index]!;
        note(`"${reference.text}"`, targetsOf(reference), bodyPackage);
      }

      // Code can use a member that a part adds, without naming the part's type.
      if (cached?.carriedBecause !== undefined && found.size === 0) found.set("", user.parts[0]!);
      if (found.size > 0) doubts.set(file, new Map([...(doubts.get(file) ?? []), ...found]));
    }
  }
  return { needed, doubts };
}
