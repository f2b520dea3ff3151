// The usual cache: every import names the file that it led to, and every file loads what it needs.
import type { Cache, CachedFile, Reference } from "../inputs/cache.ts";
import { sortedSet } from "../inputs/names.ts";
import { isJavaScript, isJson } from "../inputs/paths.ts";
import type { FileInterface, ResolvedReference } from "../program/compiler.ts";
import { pin } from "../program/edits.ts";
import { isUnresolved, type LoadedProgram, undeclaredNames } from "../program/loaded.ts";
import { Needs } from "../program/needs.ts";
import { loadDirective } from "../program/roots.ts";
import { headerOf, Layout } from "./layout.ts";

const keyOf = ({ kind, mode, text }: Reference): string => `${kind} ${mode} ${text}`;

/** Declarations repeat most of their source's references, and add some for inferred types. */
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

function unresolvedIn(
  { program }: LoadedProgram,
  shown: FileInterface,
  references: readonly ResolvedReference[],
): string[] {
  return sortedSet([
    ...references.filter(isUnresolved).map(({ text }) => `"${text}"`),
    ...(shown.form === "source" ? [] : undeclaredNames(program, shown.text, shown.names)),
  ]);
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

export function linkedCache(loaded: LoadedProgram, isChecked: boolean): Cache {
  const { unit, config, program, owners, tree } = loaded;
  const interfaces = program.interfaces((file, declarations) =>
    !isChecked && loaded.references.get(file)!.some(isUnresolved) && /\bany\b/.test(declarations)
      ? "a type is inferred from an import that does not resolve"
      : undefined,
  );
  const layout = new Layout(unit, config, interfaces);
  const resolved = resolveInterfaces(loaded, interfaces);
  const needs = new Needs(loaded);
  const stored = (file: string): string => (owners.of(file).kind === "self" ? layout.pathOf(file) : file);
  const isInPackage = (file: string): boolean => unit.packages.has(file) || owners.of(file).kind === "package";
  program.declarersOf([...interfaces.values()].flatMap(({ names }) => names.all));

  for (const [path, shown] of interfaces) {
    const references = resolved.get(path)!;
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
    const need = needs.of(path, { names: shown.names, imports: references, hasCode: shown.form === "source" });
    const ambientModules = references.filter(({ declaredIn }) => declaredIn.length > 0).map(({ text }) => `"${text}"`);
    layout.add(
      path,
      headerOf(shown, need.paths.map(stored).map(loadDirective)),
      typed.flatMap((reference) => pin(reference, stored(reference.file))),
      {
        names: sortedSet([...shown.names.all, ...ambientModules]),
        links: linksTo(
          loaded,
          layout,
          [...imported, ...need.paths].filter((file) => !isInPackage(file)),
        ),
        npmImports: sortedSet(imported.filter(isInPackage)),
        needs: need.paths.map(stored),
        libraries: need.libraries,
        unresolved: isChecked || isJavaScript(path) ? [] : unresolvedIn(loaded, shown, references),
      },
    );
  }
  const cache = layout.toCache();
  const hasUnresolved = Object.values(cache.files).some(({ unresolved }) => unresolved?.length);
  return { ...cache, isChecked, ...(hasUnresolved && { resolution: config.resolution }) };
}
