import { configTree, Mounts } from "../inputs/mounts.ts";
import { isTypesFolder, matchesModulePattern } from "../inputs/names.ts";
import { refuseDeepNesting } from "../inputs/nesting.ts";
import { Owners } from "../inputs/owners.ts";
import { isDeclaration, isJavaScript, ROOT } from "../inputs/paths.ts";
import type { Unit } from "../inputs/unit.ts";
import type { Compiler, Config } from "./compiler.ts";
import { directive } from "./edits.ts";
import { hasUnresolved, type LoadedProgram, unresolvedReferences } from "./loaded.ts";
import type { Need } from "./needs.ts";
import { needsOfOutlines, pinOutlines } from "./outlines.ts";
import { checkedSources, directTypes, loadDirective, loadsDirectTypes, namedTypes } from "./roots.ts";

const PRELUDE = `${ROOT}/__tscheck__.d.ts`;

/** The first thing that the compiler is asked of a target, so also the last moment to refuse its files. */
export function openUnit(unit: Unit, compiler: Compiler): Config {
  refuseDeepNesting(unit);
  return compiler.readConfig(configTree(unit), unit.tsconfig, unit.compilerArgs, {
    sources: [...unit.sources.keys()],
    version: unit.configVersion,
    isCompiled: unit.output !== undefined,
  });
}

/** Loads a target's program. Most take one pass; the loop serves those that turn out to lack something. */
export function loadProgram(unit: Unit, compiler: Compiler, requiresAnnotations: boolean): LoadedProgram {
  const config = openUnit(unit, compiler);
  const mounts = new Mounts(unit);
  const owners = new Owners(unit, mounts);
  const sources = checkedSources(unit, config);
  const types = namedTypes(config);
  const directAmbient = [...mounts.files].filter(([path, { file }]) => file.ambient && owners.isDirect(path));
  const directives = new Set([...directTypes(unit, config), ...directAmbient.map(([path]) => path)].map(loadDirective));
  let mounted = pinOutlines(mounts.tree(), mounts, config, compiler);
  for (const file of config.listedFiles) {
    if (isDeclaration(file) && owners.of(file).kind !== "target" && !unit.sources.has(file) && mounted.isFile(file))
      directives.add(loadDirective(file));
  }

  // Whether JavaScript is a module may depend on the options.
  const isPlainModule = (path: string): boolean => {
    const file = unit.sources.has(path) ? undefined : mounts.files.get(path)?.file;
    return file !== undefined && !file.ambient && !isJavaScript(path);
  };

  const loadWith = (extra: readonly string[]): LoadedProgram => {
    const tree = mounted.withFiles([[PRELUDE, [...new Set([...directives, ...extra])].join("")]]);
    const features = new Set([...mounts.files.values()].flatMap(({ file }) => file.features ?? []));
    const program = compiler.load({
      tree,
      config,
      sources,
      otherRoots: [PRELUDE],
      types,
      features,
      requiresAnnotations,
      isPlainModule,
    });
    const { typeEntries } = program;
    return {
      unit,
      config,
      mounts,
      owners,
      tree,
      program,
      sources,
      references: program.referencesOf(sources),
      typeEntries,
    };
  };

  for (;;) {
    const loaded = loadWith([]);

    // The import may name a file further down. Strict deps can say whose it is only if it resolves.
    if (hasUnresolved(loaded) && mounts.mountEverything()) {
      mounted = pinOutlines(mounts.tree(), mounts, config, compiler);
      continue;
    }
    const needs = needsOfOutlines(loaded, compiler, loadWith);
    const lacking = [
      ...[...indirectAmbientModules(loaded), ...needs.flatMap(({ paths }) => paths)]
        .filter((path) => !loaded.program.files.has(path))
        .map(loadDirective),
      ...lackingLibraries(loaded, needs).map((library) => directive("lib", library)),
    ].filter((line) => !directives.has(line));
    if (lacking.length === 0) return loaded;
    for (const line of lacking) directives.add(line);
  }
}

/** Those further down that declare a module which the target imports, and that listing in deps would load. */
function indirectAmbientModules(loaded: LoadedProgram): string[] {
  const { unit, config, mounts } = loaded;
  const specifiers = unresolvedReferences(loaded).flatMap(([, { kind, text }]) => (kind === "module" ? text : []));
  if (specifiers.length === 0) return [];
  const isImported = (pattern: string): boolean => specifiers.some((text) => matchesModulePattern(pattern, text));
  const files = [...mounts.files].filter(([, { file }]) => file.ambient?.modules.some(isImported));
  const packages = [...unit.packages.values()].filter(
    (installed) =>
      loadsDirectTypes(config) &&
      isTypesFolder(installed.folder) &&
      installed.pack().modules.some(([, names]) => names.some(isImported)),
  );
  return [...files.map(([path]) => path), ...packages.map(({ folder }) => folder)];
}

/** The standard libraries that dependencies take a name from which this program does not have. */
function lackingLibraries({ program, mounts }: LoadedProgram, needs: readonly Need[]): string[] {
  const present = new Set(Array.from(program.files, (file) => program.libraryOf(file)));
  const users = [...needs, ...[...program.files].flatMap((path) => mounts.files.get(path)?.file ?? [])];
  const wanted = users
    .flatMap(({ libraries = {} }) => Object.entries(libraries))
    .filter(([library]) => !present.has(library));
  program.declarersOf(wanted.flatMap(([, names]) => names));
  return wanted
    .filter(([, names]) => program.declarersOf(names).some((files) => files.length === 0))
    .map(([library]) => library);
}
