import { isTypesFolder, matchesModulePattern, sortedSet } from "../basics/names.ts";
import { isDeclaration, isJavaScript, isTypeScript } from "../basics/paths.ts";
import { configTree, Mounts } from "../inputs/mounts.ts";
import { Owners } from "../inputs/owners.ts";
import { PackageGraph } from "../inputs/package-graph.ts";
import type { Unit } from "../inputs/unit.ts";
import type { Compiler, Config, Program, ProgramPlan } from "./compiler.ts";
import { directive } from "./edits.ts";
import { dependencyFailures } from "./failures.ts";
import { Flow } from "./flow.ts";
import { flowFiles, isPrelude, preludePath } from "./flow-files.ts";
import { withForms } from "./forms.ts";
import { closedPackages, openedByImports } from "./internals.ts";
import { findLacks } from "./lacks.ts";
import { type LoadedProgram, type Loading, type Part, unresolvedReferences } from "./loaded.ts";
import { addOutlines, pinOutlines } from "./outlines.ts";
import { checkedSources, directTypes, loadDirective, loadsDirectTypes, namedTypes, typesQuery } from "./roots.ts";
import { type Twin, twinsFor, withTwins } from "./twins.ts";
import { workspaceImports } from "./workspace-imports.ts";

/** Like the compiler's own `types`, what this loads comes after every root file. */
const LAST_PRELUDE = preludePath("");

/** `isForSources` is for declarations that stand for the sources, and not for a build. */
export function openUnit(unit: Unit, compiler: Compiler, isForSources = false): Config {
  return compiler.readConfig(configTree(unit), unit.tsconfig, unit.compilerArgs, {
    sources: [...unit.sources.keys()],
    version: unit.configVersion,
    keepsInternals: isForSources && unit.output === undefined,
    keepsDocs: unit.keepsDocs,
  });
}

interface Pass {
  /** What the last prelude holds. */
  readonly directives: ReadonlySet<string>;
  readonly hidden: ReadonlySet<string>;
  /** False for a pass that is loaded only to see what it holds. */
  readonly withForeign?: boolean;
}

export interface LoadOptions extends Pick<ProgramPlan, "requiresAnnotations"> {
  readonly open: (plan: ProgramPlan) => Program;
  /** What to load that no source names. */
  readonly directives?: readonly string[];
  /** For sources that come from a cache, what it says. */
  readonly opened?: readonly string[];
}

const directiveFor = (part: Part): string =>
  part.kind === "lib" ? directive("lib", part.name) : loadDirective(part.file);

export function loadProgram(unit: Unit, compiler: Compiler, options: LoadOptions): LoadedProgram {
  const config = openUnit(unit, compiler, options.requiresAnnotations || options.opened !== undefined);
  const stripped = closedPackages(unit);
  for (let opened = options.opened ?? []; ;) {
    const closed = stripped.filter((path) => !opened.includes(path));
    const loaded = loadInForms(withForms(unit, config, compiler, closed), config, compiler, options);
    const more = options.opened || closed.length === 0 ? [] : openedByImports(loaded, compiler, closed);
    if (more.length === 0) return { ...loaded, opened };
    opened = sortedSet([...opened, ...more]);
  }
}

/** Most programs take one pass; the loop serves those that turn out to lack something. */
function loadInForms(
  unit: Unit,
  config: Config,
  compiler: Compiler,
  options: LoadOptions,
): Omit<LoadedProgram, "opened"> {
  const mounts = new Mounts(unit);
  const owners = new Owners(unit, mounts);
  const sources = checkedSources(unit, config);
  const flow = new Flow(unit, config);
  for (const cache of unit.caches.values()) {
    const { additions, environment } = cache.read();
    if (additions) flow.add(cache, { additions, environment });
  }
  addOutlines(flow, { unit, mounts, owners, compiler });
  let mounted = pinOutlines(mounts.tree(config.resolution), mounts, config, compiler);

  // Whether JavaScript is a module may depend on the options.
  const isPlainModule = (path: string): boolean => {
    const file = unit.sources.has(path) ? undefined : mounts.files.get(path)?.file;
    return isPrelude(path) || (file !== undefined && !file.ambient && !isJavaScript(path));
  };

  const twins = new Map<string, Twin>();
  const load = ({ directives, hidden, withForeign = true }: Pass): Loading => {
    const flowed = flowFiles({ unit, config, flow, sources }, withTwins(mounted, twins), withForeign);
    const emptied = Array.from(hidden, (file) => [file, ""] as const);
    const tree = flowed.tree.withFiles([[LAST_PRELUDE, [...directives].join("")], ...emptied]);
    const program = options.open({
      tree,
      config,
      sources,
      roots: [...flowed.roots, LAST_PRELUDE],
      types: namedTypes(config),
      twins,
      features: new Set([...mounts.files.values()].flatMap(({ file }) => file.features ?? [])),
      requiresAnnotations: options.requiresAnnotations,
      isPlainModule,
    });
    const packages = new PackageGraph(unit, owners, program.files);
    const { typeEntries } = program;
    const references = program.referencesOf(withForeign ? sources : []);
    const loading = { unit, config, mounts, owners, flow, packages, tree, program, sources, references, typeEntries };
    return { ...loading, hidden, workspaceImports: workspaceImports(loading) };
  };

  const listedNpmFiles = config.listedFiles.filter(
    (file) =>
      isDeclaration(file) && owners.of(file).kind !== "target" && !unit.sources.has(file) && mounted.isFile(file),
  );
  const directives = new Set([
    ...(options.directives ?? []),
    ...[...listedNpmFiles, ...directTypes(unit, config)].map(loadDirective),
  ]);
  const borrowed = new Map<string, Part>();
  for (;;) {
    let loading = load({ directives, hidden: new Set() });

    // The import may name a file further down. Strict deps can say whose it is only if it resolves.
    if (resolvesFurtherDown(loading, compiler) && mounts.mountEverything()) {
      mounted = pinOutlines(mounts.tree(config.resolution), mounts, config, compiler);
      continue;
    }
    const added = twinsFor(loading);
    for (const [place, twin] of added) twins.set(place, twin);
    if (added.length > 0) continue;

    const hidden = intruders(loading, () => load({ directives, hidden: new Set(), withForeign: false }));
    if (hidden.size > 0) loading = load({ directives, hidden });

    const { needed, failures } = findLacks(loading, compiler);
    for (const part of needed) borrowed.set(directiveFor(part), part);
    const before = directives.size;
    for (const line of borrowed.keys()) directives.add(line);
    for (const path of [...augmentedFiles(loading), ...indirectTypes(loading)]) directives.add(loadDirective(path));
    if (directives.size === before) {
      return { ...loading, borrowed: [...borrowed.values()], failures: dependencyFailures(loading, failures) };
    }
  }
}

/** Whether a reference that fails would find a file if all of the dependencies' were there. To ask spares a load. */
function resolvesFurtherDown(loading: Loading, compiler: Compiler): boolean {
  const { unit, config, typeEntries } = loading;
  const queries = [
    ...unresolvedReferences(loading).map(([importer, reference]) => ({ importer, reference })),
    ...[...typeEntries].flatMap(([name, file]) => (file === undefined ? typesQuery(config.folder, name) : [])),
  ];
  const whole = queries.length > 0 ? new Mounts(unit) : undefined;
  if (!whole?.mountEverything()) return false;
  const [files] = compiler.resolve(whole.tree(config.resolution), [
    [{ ...config.resolution, resolveJsonModule: true }, queries],
  ]);
  return files!.some((file) => file !== undefined);
}

/** The `types` of foreign targets that came in only because their ambient files, or what they import for effect, refer to them. */
function intruders({ flow, program, packages, typeEntries }: Loading, loadWithoutForeign: () => Loading): Set<string> {
  const foreign = [...flow.contributions].filter(([cache]) => flow.isForeign(cache) && flow.keepsOut(cache, "types"));
  const loads = foreign.flatMap(([, { additions }]) => additions.lists.flat());
  const welcome = new Set([
    ...typeEntries.values(),
    ...loads.flatMap(([kind, file]) => (kind === "effect" ? file : [])),
  ]);
  const hasFlow = loads.length > 0 || foreign.some(([, { additions }]) => additions.anchors.length > 0);
  const suspects = foreign
    .flatMap(([, { environment }]) => Object.values(environment.typeEntries))
    .filter((file) => hasFlow && program.files.has(file) && !welcome.has(file) && packages.packageOf(file));
  if (suspects.length === 0) return new Set();
  const { files } = loadWithoutForeign().program;
  return new Set(suspects.filter((file) => !files.has(file)));
}

/** To augment a module does not load it. In a whole program it is a root file, or a dependency imports it. */
function augmentedFiles({ unit, references, program, owners }: Loading): string[] {
  const isLoadedBelow = (file: string): boolean => {
    const owner = owners.of(file);
    if (owner.kind !== "package") return owner.kind === "target";
    return (
      isTypeScript(file) && [...unit.caches.values()].some(({ read }) => read().deps.includes(owner.package.folder))
    );
  };
  return [...references.values()]
    .flat()
    .flatMap(({ kind, file }) => (kind === "augmentation" && file && !program.files.has(file) ? file : []))
    .filter(isLoadedBelow);
}

/** The @types packages further down that declare a module which the target imports. Strict deps then names them. */
function indirectTypes(loading: Loading): string[] {
  const { unit, config } = loading;
  const specifiers = unresolvedReferences(loading).flatMap(([, { kind, text }]) => (kind === "module" ? text : []));
  if (specifiers.length === 0 || !loadsDirectTypes(config)) return [];
  const isImported = (pattern: string): boolean => specifiers.some((text) => matchesModulePattern(pattern, text));
  return [...unit.packages.values()]
    .filter(({ folder, pack }) => isTypesFolder(folder) && pack().modules.some(([, names]) => names.some(isImported)))
    .map(({ folder }) => folder);
}
