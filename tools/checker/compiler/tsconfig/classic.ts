// `moduleResolution: classic`, which TypeScript 7 lacks, made of questions to the resolver that it has.
import { posix } from "node:path";
import type { API, ModuleResolver, RawCompilerOptions, ResolveModuleNameCallback } from "typescript/sync";
import { isRelative, matchesModulePattern, packageNameOf, typesPackageOf } from "../../basics/names.ts";
import { ancestorsOf, isJavaScript, parentOf } from "../../basics/paths.ts";
import { type Options, resolutionOf } from "./options.ts";

/** A program uses its resolver for as long as it lives, so they are kept: one for each set of resolution options. */
const resolvers = new WeakMap<API, Map<string, ModuleResolver>>();

const LIBRARY_PREFIX = "@typescript/lib-";

function classicRules(modern: ModuleResolver, { paths = {} }: Options, libraries?: string): ResolveModuleNameCallback {
  return (name, folder, mode, options) => {
    const ask = (text: string): ReturnType<ModuleResolver["resolveModuleName"]>["resolvedModule"] =>
      modern.resolveModuleName(text, folder, mode, options).resolvedModule;

    // Caches name files by absolute paths, and packages were loaded for a dependency under its own rules.
    if (posix.isAbsolute(name) || folder.includes("/node_modules/")) return ask(name);

    // The compiler asks here for the replacements of its libraries too, and panics unless it gets a file.
    if (libraries !== undefined && name.startsWith(LIBRARY_PREFIX)) {
      const library = name.slice(LIBRARY_PREFIX.length).replace(/[/-]/g, ".");
      return ask(name) ?? { resolvedFileName: `${libraries}/lib.${library}.d.ts` };
    }

    // The index of a folder does not count, nor does a package.json in it.
    const askForFile = (text: string): ReturnType<typeof ask> => {
      const found = ask(text);
      const isInFolder = found && `${parentOf(found.resolvedFileName)}/`.startsWith(`${posix.resolve(folder, text)}/`);
      return isInFolder ? undefined : found;
    };
    if (isRelative(name)) return askForFile(name);

    const isMapped = Object.keys(paths).some((pattern) => matchesModulePattern(pattern, name));
    const mapped = isMapped ? ask(name) : undefined;
    const mapsToPackages = Object.values(paths).some((places) => places?.some((path) => path.includes("node_modules")));
    if (mapped && (!mapped.isExternalLibraryImport || mapsToPackages)) return mapped;

    const files = [folder, ...ancestorsOf(folder)].flatMap((above) => askForFile(posix.join(above, name)) ?? []);
    const packageName = packageNameOf(name);
    return (
      files.find(({ resolvedFileName }) => !isJavaScript(resolvedFileName)) ??
      ask(typesPackageOf(packageName) + name.slice(packageName.length)) ??
      files[0]
    );
  };
}

/**
 * The resolver for options that ask for classic resolution. It is shared, and must not be disposed of.
 * That of a program needs `libraries`, the folder of the compiler's own.
 */
export function classicResolver(api: API, options: Options, libraries?: string): ModuleResolver | undefined {
  if (!options.classicResolution) return undefined;
  const relevant = resolutionOf(options) as RawCompilerOptions;
  const known = resolvers.get(api) ?? new Map<string, ModuleResolver>();
  resolvers.set(api, known);
  const key = JSON.stringify([relevant, libraries]);
  if (!known.has(key)) {
    const resolveModuleName = classicRules(api.createModuleResolver(relevant), options, libraries);
    known.set(key, api.createModuleResolver(relevant, { resolveModuleName }));
  }
  return known.get(key);
}
