// A target reads the sources of its dependencies, as `tsc` does. Where those would mean something else to it, it reads
// their declarations, as `tsc -b` does.
import { posix } from "node:path";
import { once } from "../basics/collections.ts";
import { isDeclaration, isJavaScript } from "../basics/paths.ts";
import type { Cache, Meaning } from "../formats/cache.ts";
import { ALIAS } from "../formats/uses.ts";
import { entriesOf } from "../inputs/entries.ts";
import type { CacheInput, Unit } from "../inputs/unit.ts";
import type { Compiler, Config, FileInterface } from "./compiler.ts";
import { isForeign, isSame, statedBy } from "./flow.ts";
import { directTypes, namedTypes } from "./roots.ts";

const DEFAULT_OF_PACKAGE = new RegExp(`^${ALIAS}"[^.].*"\tdefault$`);

/** The options on which the meaning of some interfaces depends. */
export function meaningFor({ meaning }: Config, interfaces: readonly FileInterface[]): Meaning {
  const { importsAsNode, forcesModules, detectsModulesByFormat, ...always } = meaning;
  const cuts = interfaces.filter(({ form }) => form === "cut");
  const hasScript = cuts.some(({ isModule }) => !isModule);
  const infersFromDefault = cuts.some(
    ({ infers, uses }) => infers && uses.some((entry) => DEFAULT_OF_PACKAGE.test(entry[1] ?? "")),
  );
  return {
    ...always,
    ...(infersFromDefault && { importsAsNode }),
    ...(hasScript && { forcesModules, detectsModulesByFormat }),
  } as Meaning;
}

/** A target may also infer from the `@internal` names of another target of its package. */
export function hidesInternals(unit: Unit, { stripsInternal }: Config): Cache["hidesInternals"] {
  const { caches, manifest, output, sources } = unit;
  if (!stripsInternal) return undefined;
  const isOfPackage = (cache: Cache): boolean =>
    cache.hidesInternals === "when built" && manifest !== undefined && cache.manifest?.path === manifest.path;
  const hasInternals =
    [...sources.values()].some(({ text }) => text.includes("@internal")) ||
    [...caches.values()].some((cache) => isOfPackage(cache.read()));
  return hasInternals ? (output ? "always" : "when built") : undefined;
}

/** Whether importers get what a compiler or a bundler writes. */
function isBuilt({ output, manifest, sources }: Unit): boolean {
  const isWritten = (path: string): boolean => (isDeclaration(path) || isJavaScript(path)) && !sources.has(path);
  const entries = manifest ? entriesOf(manifest.text).map(({ target }) => posix.join(manifest.path, "..", target)) : [];
  return output !== undefined || entries.some(isWritten);
}

/** Starlark hands declarations to a dependent with another tsconfig. These are needed with the same one, too. */
export function embedsDeclarations(unit: Unit, config: Config): boolean {
  const isOneOfSolution = config.file !== unit.tsconfig;
  return isOneOfSolution || (hidesInternals(unit, config) !== undefined && isBuilt(unit));
}

/** The standard libraries of a dependency that a target's own leave out. */
export function lackingLibraries({ environment }: Cache, { libraries }: Config, compiler: Compiler): string[] {
  if (environment.libraries.every((name) => libraries.includes(name))) return [];
  const own = compiler.withLoadedLibraries(libraries);
  return [...compiler.withLoadedLibraries(environment.libraries)].filter((name) => !own.has(name));
}

/** An entry of `types`, or the folder of an @types package, as `types` would name it. */
export const typesName = (entry: string): string => entry.replace(/^.*\/node_modules\/@types\//s, "");

/** The unit with each cache in the form in which it is to be read. `closed` packages are read as they are built. */
export function withForms(unit: Unit, config: Config, compiler: Compiler, closed: readonly string[]): Unit {
  const stated = statedBy(config);
  const ownTypes = new Set([...namedTypes(config), ...directTypes(unit, config)].map(typesName));
  const lacksEnvironment = (cache: Cache): boolean => {
    const { environment, outline, additions } = cache;
    const types = outline?.types ?? Object.keys(environment.typeEntries);
    const bringsPackages = additions?.lists.flat().some(([kind]) => kind === "package" || kind === "through");
    return (
      lackingLibraries(cache, config, compiler).length > 0 ||
      (!isSame(stated.types, environment.types) && !types.every((entry) => ownTypes.has(typesName(entry)))) ||
      (isForeign(stated, environment) && bringsPackages === true)
    );
  };
  const inForm = (input: CacheInput): CacheInput => {
    const cache = input.read();
    const isStripped = cache.hidesInternals === "always" || closed.includes(cache.manifest?.path ?? "");
    const embedded = isStripped || !cache.hidesInternals ? cache.declarations : undefined;
    if (!embedded && !input.declarations) return input;
    const infersAlike = Object.entries(cache.meaning).every(([option, value]) => config.meaning[option] === value);
    if (!isStripped && infersAlike && !lacksEnvironment(cache)) return input;
    const read = once(() => ({ ...cache, files: { ...cache.files, ...(embedded ?? input.declarations!.read()) } }));
    return { ...input, isDeclared: true, read };
  };
  return { ...unit, caches: new Map(Array.from(unit.caches, ([id, input]) => [id, inForm(input)])) };
}
