// A dependency's `types` and `lib` do not flow. Where its interface names something from there, the target either
// loads that part, or, if it states its own, has a name that fails.
import { append, closure, memoized, once } from "../basics/collections.ts";
import { isRelative, matchesModulePattern } from "../basics/names.ts";
import { isJson, isTypeScript } from "../basics/paths.ts";
import {
  holdersOf,
  INSPECTED,
  isModuleName,
  MEMBER,
  moduleName,
  outerName,
  outerNames,
  type Uses,
} from "../formats/uses.ts";
import { PackageGraph } from "../inputs/package-graph.ts";
import type { CacheInput } from "../inputs/unit.ts";
import type { Compiler } from "./compiler.ts";
import { usesOf } from "./failures.ts";
import { lackingLibraries } from "./forms.ts";
import type { FileFailure, Loading, Part } from "./loaded.ts";

export interface Lacks {
  /** The parts that may be loaded. */
  readonly needed: Part[];
  readonly failures: FileFailure[];
}

/** What a part would add to the program. */
interface Offer {
  readonly globals: ReadonlySet<string>;
  readonly modules: readonly string[];
  /** The members that it adds to what the program has already. */
  members(): ReadonlySet<string>;
}

const isLoaded = ({ program, hidden }: Loading, file: string): boolean => program.files.has(file) && !hidden.has(file);

function lackingParts(loading: Loading, compiler: Compiler): (cache: CacheInput) => Part[] {
  const { flow, program, packages, config } = loading;
  const ownParts = memoized((cache: CacheInput): Part[] => {
    const { environment, additions } = flow.contributions.get(cache)!;
    const loads = flow.isForeign(cache) ? additions.lists.flat() : [];
    const named = compiler.withLoadedLibraries(loads.flatMap(([kind, name]) => (kind === "library" ? name : [])));
    const parts = [
      ...[...lackingLibraries(cache.read(), config, compiler), ...named].map((name): Part => ({
        kind: "lib",
        name,
        file: program.libraryPath(name),
      })),
      ...Object.entries(environment.typeEntries).flatMap(([name, file]): Part[] =>
        packages.packageOf(file) ? [{ kind: "types", name, file }] : [],
      ),
      ...loads.flatMap(([kind, file]): Part[] => (kind === "package" ? [{ kind, name: file, file }] : [])),
    ];
    return parts.filter(({ file }) => !isLoaded(loading, file));
  });

  // What an outline's owner took from further down, nobody has recorded.
  const allParts = once(() => [...flow.contributions.keys()].flatMap(ownParts));
  return (cache) => {
    const parts = cache.read().outline ? [...ownParts(cache), ...allParts()] : ownParts(cache);
    return [...new Map(parts.map((part) => [part.file, part])).values()];
  };
}

/** By the file of a part. */
function offersIn(loading: Loading): (file: string) => Offer {
  const { unit, owners, program } = loading;
  const graph = once(() => new PackageGraph(unit, owners));
  const wouldAdd = (file: string): boolean => !isLoaded(loading, file) && isTypeScript(file) && graph().mayAdd(file);
  const nextOf = (importer: string): string[] =>
    program
      .resolve(program.declaredIn(importer).references.map((reference) => ({ importer, reference })))
      .flatMap(({ file }) => (file !== undefined && wouldAdd(file) ? file : []));
  return memoized((file) => {
    const declared = Array.from(closure([file], nextOf), (one) => program.declaredIn(one));
    const members = once(() => {
      const all = declared.flatMap(({ members: added }) => added).filter(({ root }) => root !== undefined);
      const augmented = new Set(declared.flatMap(({ ambient }) => ambient?.augments.map(moduleName) ?? []));
      const declarers = program.declarersOf(all.map(({ root }) => root!));
      return new Set(
        all.flatMap(({ name, root }, index) => (declarers[index]!.length > 0 || augmented.has(root!) ? name : [])),
      );
    });
    const globals = new Set(declared.flatMap(({ ambient }) => ambient?.globals ?? []));
    return { globals, modules: declared.flatMap(({ ambient }) => ambient?.modules ?? []), members };
  });
}

/** The loaded npm files that some first-party files may lead to, but for those of the target's own `types`. */
function npmFilesBehind(loading: Loading, files: readonly string[]): string[] {
  const { packages, mounts, typeEntries } = loading;
  const imported = files.flatMap((file) =>
    outerNames(usesOf(loading, file))
      .filter(isModuleName)
      .flatMap((name) => {
        const pinned = mounts.files.get(file)!.file.pins?.[name];
        return pinned === undefined ? packages.named(name.slice(1, -1)) : (packages.packageOf(pinned) ?? []);
      }),
  );
  const reached = new Set([...new Set(imported)].flatMap((installed) => [...packages.reachOf(installed)]));
  for (const entry of typeEntries.values()) reached.delete(packages.packageOf(entry ?? "/")!);
  return [...reached].flatMap((installed) => packages.loadedFiles.get(installed) ?? []).filter((file) => !isJson(file));
}

export function findLacks(loading: Loading, compiler: Compiler): Lacks {
  const { program, owners, flow, mounts } = loading;
  const byCache = new Map<CacheInput, string[]>();
  for (const file of program.files) {
    const owner = owners.of(file);
    if (owner.kind === "target" && !isJson(file)) append(byCache, owner.caches[0], file);
  }
  const [partsOf, offerOf] = [lackingParts(loading, compiler), offersIn(loading)];
  const isMissing = (name: string): boolean => program.declarersOf([name])[0]!.length === 0;
  const lacks: Lacks = { needed: [], failures: [] };

  for (const [cache, files] of byCache) {
    const mayLoad = ({ kind }: Part): boolean => kind !== "package" && !flow.keepsOut(cache, kind);
    const parts = partsOf(cache).sort((a, b) => Number(mayLoad(b)) - Number(mayLoad(a)));
    if (parts.length === 0) continue;
    const environment = parts.filter(({ kind }) => kind !== "package");
    const providerOf = (name: string, among: readonly Part[]): Part | undefined => {
      if (!isModuleName(name))
        return isMissing(name) ? among.find(({ file }) => offerOf(file).globals.has(name)) : undefined;
      const declares = (pattern: string): boolean =>
        matchesModulePattern(pattern, name.slice(1, -1)) && isMissing(moduleName(pattern));
      return among.find(({ file }) => offerOf(file).modules.some(declares));
    };
    const note = (file: string, uses: Uses, name: string, part: Part | undefined, isMember = false): void => {
      if (part && mayLoad(part)) lacks.needed.push(part);
      else if (part) {
        const holders = holdersOf(uses, (use) => (isMember ? use === MEMBER + name : outerName(use) === name));
        lacks.failures.push({ file, name, isMember, holders, part, isUnproven: isMember });
      }
    };

    const named = new Map(
      files.map((file) => [
        file,
        outerNames(usesOf(loading, file)).filter((name) => !mounts.files.get(file)!.file.pins?.[name]),
      ]),
    );
    program.declarersOf([...named.values()].flat());
    for (const [file, names] of named) {
      const uses = usesOf(loading, file);
      for (const name of names.filter(isMissing)) note(file, uses, name, providerOf(name, parts));
      for (const use of new Set(uses.flatMap((entry) => entry.slice(1)))) {
        const name = use.slice(1);
        const adds = ({ file: part }: Part): boolean => offerOf(part).members().has(name);
        const redeclares = (part: Part): boolean => mayLoad(part) && offerOf(part.file).globals.has(name);
        if (use.startsWith(MEMBER)) note(file, uses, name, environment.find(adds), true);
        if (use.startsWith(INSPECTED)) note(file, uses, name, environment.find(redeclares));
      }
    }

    // An npm package has no cache to say what it names, and its text spares parsing most of its files.
    const npmFiles = environment.length === 0 ? [] : npmFilesBehind(loading, files);
    const offered = npmFiles.length === 0 ? [] : environment.map(({ file }) => offerOf(file));
    const wanted = offered.flatMap(({ globals, modules }) => [...globals, ...modules.map(moduleName)]);
    const declarers = program.declarersOf(wanted);
    const missing = new Set(
      wanted.filter((_, index) => declarers[index]!.length === 0).map((name) => name.replaceAll('"', "")),
    );
    const mayNameMissing = (file: string): boolean => program.wordsIn(file).some((word) => missing.has(word));
    for (const file of missing.size === 0 ? [] : npmFiles.filter(mayNameMissing)) {
      const uses = usesOf(loading, file);
      const names = outerNames(uses).filter((name) => !isModuleName(name) || !isRelative(name.slice(1)));
      program.declarersOf(names);
      for (const name of names) note(file, uses, name, providerOf(name, environment));
    }
  }
  return lacks;
}
