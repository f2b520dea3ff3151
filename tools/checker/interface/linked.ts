// The usual cache: every import names the file that it led to, and every file has its load list.
import { sortedSet } from "../basics/names.ts";
import { isDeclaration, isJavaScript, isJson } from "../basics/paths.ts";
import type { Additions, Cache, CachedFile, Environment, FailingName, Reference } from "../formats/cache.ts";
import { ALIAS, holdersOf, moduleName, namesInPath } from "../formats/uses.ts";
import type { FileInterface, ResolvedReference } from "../program/compiler.ts";
import { pin } from "../program/edits.ts";
import { hiddenFailures } from "../program/failures.ts";
import { embedsDeclarations, hidesInternals } from "../program/forms.ts";
import { additionsOf, type Importer, npmLoad, type Step, stepsOf } from "../program/load-lists.ts";
import type { FileFailure, LoadedProgram } from "../program/loaded.ts";
import { spoiledSources } from "../program/reach.ts";
import { directTypes, typesQuery } from "../program/roots.ts";
import { type Details, Layout } from "./layout.ts";

const keyOf = ({ kind, mode, text }: Reference): string => `${kind} ${mode} ${text}`;

/** An interface has references of its source, and declarations add some for inferred types. */
function resolveInterfaces(
  loaded: LoadedProgram,
  interfaces: Map<string, FileInterface>,
): Map<string, ResolvedReference[]> {
  const known = new Map(
    [...interfaces.keys()].map((path) => [
      path,
      new Map(loaded.references.get(path)!.map((found) => [keyOf(found), found])),
    ]),
  );
  const added = [...interfaces].flatMap(([importer, { references }]) =>
    references
      .filter((reference) => !known.get(importer)!.has(keyOf(reference)))
      .map((reference) => ({ importer, reference })),
  );
  loaded.program.resolve(added).forEach((resolution, index) => {
    const { importer, reference } = added[index]!;
    known.get(importer)!.set(keyOf(reference), { ...reference, ...resolution });
  });
  return new Map(
    [...interfaces].map(([path, { references }]) => [
      path,
      references.map((reference) => ({
        ...known.get(path)!.get(keyOf(reference))!,
        isInAmbientModule: false,
        ...reference,
      })),
    ]),
  );
}

function ownAdditions(loaded: LoadedProgram, layout: Layout, interfaces: Map<string, FileInterface>): Additions {
  const { program, references, owners, flow, packages } = loaded;
  const follow = (reference: ResolvedReference): readonly Step[] => {
    const { file } = reference;
    if (file === undefined || isJson(file)) return [];
    if (interfaces.has(file)) return [layout.pathOf(file)];
    const owner = owners.of(file);
    if (owner.kind !== "target") return packages.mayAdd(file) ? [npmLoad(reference, file)] : [];
    return flow.loadsOf(owner.file.standsFor ?? file);
  };
  const importers = [...interfaces]
    .filter(([path]) => !layout.isShadowed(path))
    .map(([path, { ambient }]): [string, Importer] => [
      layout.pathOf(path),
      {
        isAmbient: ambient !== undefined,
        steps: stepsOf(references.get(path)!, program.syntaxOf(path).libraries, follow),
      },
    ]);
  return additionsOf(new Map(importers));
}

function environmentOf({ unit, config, program, flow, typeEntries, borrowed }: LoadedProgram): Environment {
  const folders = directTypes(unit, config);
  const ofFolders = program.resolve(folders.map((folder) => typesQuery(config.folder, folder)));
  const entries = [
    ...typeEntries,
    ...folders.map((folder, index) => [folder, ofFolders[index]!.file] as const),
    ...borrowed.flatMap((part) => (part.kind === "types" ? [[part.name, part.file] as const] : [])),
  ];
  return {
    ...flow.stated,
    libraries: [...config.libraries, ...borrowed.flatMap(({ kind, name }) => (kind === "lib" ? name : []))],
    typeEntries: Object.fromEntries(entries.filter((entry): entry is [string, string] => entry[1] !== undefined)),
  };
}

function linksTo({ owners }: LoadedProgram, layout: Layout, files: readonly string[]): CachedFile["links"] {
  const links: Record<string, string[]> = {};
  for (const file of sortedSet(files)) {
    const owner = owners.of(file);
    if (owner.kind === "target") (links[owner.caches[0].id] ??= []).push(file);
    else if (owner.kind !== "package") (links[""] ??= []).push(layout.pathOf(file));
  }
  return links;
}

/** By source, how the imports of its interface are pinned, and where they lead. */
function linkAll(loaded: LoadedProgram, layout: Layout, interfaces: Map<string, FileInterface>): Map<string, Details> {
  const { unit, owners, tree } = loaded;
  const stored = (file: string): string => (owners.of(file).kind === "self" ? layout.pathOf(file) : file);
  const isInPackage = (file: string): boolean => unit.packages.has(file) || owners.of(file).kind === "package";
  const link = (references: readonly ResolvedReference[]): Details => {
    const typed = references.filter(
      (reference): reference is ResolvedReference & { file: string } =>
        reference.file !== undefined &&
        reference.declaredIn.length === 0 &&
        !(isJavaScript(reference.file) && isInPackage(reference.file)),
    );
    const imported = typed.map(({ file }) => file);

    // A package.json or tsconfig can be imported without being a source.
    for (const file of imported.filter((json) => isJson(json) && !unit.sources.has(json))) {
      if (["self", "nobody"].includes(owners.of(file).kind))
        layout.addAsItIs({ path: file, shownPath: file, text: tree.read(file)! });
    }
    const modules = typed.filter(({ kind }) => kind === "module");
    return {
      edits: typed.flatMap((reference) => pin(reference, stored(reference.file))),
      pins: Object.fromEntries(modules.map(({ text, file }) => [moduleName(text), stored(file)])),
      links: linksTo(
        loaded,
        layout,
        imported.filter((file) => !isInPackage(file)),
      ),
    };
  };
  return new Map(Array.from(resolveInterfaces(loaded, interfaces), ([path, references]) => [path, link(references)]));
}

function failingIn(failures: readonly FileFailure[], source: string): FailingName[] {
  const own = failures
    .filter(({ file }) => file === source)
    .map(({ name, isMember, holders }) => ({ name, isMember, holders }));
  return [...new Map(own.map((one) => [JSON.stringify(one), one])).values()];
}

function interfacesOf({ program, sources }: LoadedProgram): Map<string, FileInterface> {
  return new Map(sources.map((source) => [source, program.syntaxOf(source).shown]));
}

/** The compiler may name a type by a specifier that leads elsewhere from here: to a package's other module format. */
function absentExports({ program }: LoadedProgram, { uses }: FileInterface, { pins = {} }: Details): FailingName[] {
  return [...new Set(uses.flatMap((entry) => entry.slice(1)))].flatMap((use) => {
    const [module = "", ...names] = namesInPath(use);
    const file = use.startsWith(ALIAS) ? undefined : pins[module];
    const name = file?.includes("/node_modules/") ? program.absentExport(file, names) : undefined;
    return name === undefined ? [] : { name, isMember: true, holders: holdersOf(uses, (one) => one === use) };
  });
}

/** `failures` are those in the target's own files. */
export function linkedDeclarations(
  loaded: LoadedProgram,
  layout: Layout,
  failures: readonly FileFailure[],
): Cache["files"] {
  const { program, sources, config } = loaded;
  const declared = program.declarations(sources);
  const hasInternals = (source: string): boolean =>
    config.stripsInternal && program.textOf(source).includes("@internal");

  // Declarations fix what was inferred. Where that is `any` for want of a name, a reader could never learn better, or why.
  for (const [source, causes] of spoiledSources(loaded, [...failures, ...loaded.failures])) {
    const isLost =
      causes.some(({ isMember, part }) => !isMember || part) || /\bany\b/.test(declared.get(source)?.text ?? "");
    if (isLost && !hasInternals(source)) declared.delete(source);
  }
  const files = [...linkAll(loaded, layout, declared)].flatMap(([source, details]) => {
    const shown = declared.get(source)!;
    const absent = absentExports(loaded, shown, details);
    if (absent.length > 0 && !hasInternals(source)) return [];
    return layout.declared(source, shown, { ...details, failing: [...failingIn(failures, source), ...absent] });
  });
  return Object.fromEntries(files);
}

export function linkedCache(loaded: LoadedProgram, isChecked: boolean): Cache {
  const { unit, config } = loaded;
  const interfaces = interfacesOf(loaded);
  const failures = hiddenFailures(loaded, isChecked);
  const layout = new Layout(unit, config, interfaces);
  for (const [source, details] of linkAll(loaded, layout, interfaces))
    layout.add(source, { ...details, failing: failingIn(failures, source) });
  const declarations = embedsDeclarations(unit, config) && linkedDeclarations(loaded, layout, failures);
  const cache = layout.toCache();
  const hides = declarations ? hidesInternals(unit, config) : undefined;

  // A file without declarations is read as its cut, which would infer `any` from a name that is stripped.
  const isUndeclared = (path: string): boolean => !isDeclaration(path) && !(declarations && path in declarations);
  const opensItself = hides === "when built" && unit.manifest && loaded.sources.some(isUndeclared);
  const opened = [...loaded.opened, ...(opensItself ? [unit.manifest.path] : [])];
  const passedUp = {
    isChecked,
    environment: environmentOf(loaded),
    additions: ownAdditions(loaded, layout, interfaces),
    ...(hides && { hidesInternals: hides }),
    ...(opened.length > 0 && { opened }),
  };
  return {
    ...cache,
    ...passedUp,
    ...(declarations && { declarations }),
    flowDigest: loaded.flow.digestWith([passedUp, cache.deps, cache.manifest, cache.meaning]),
  };
}
