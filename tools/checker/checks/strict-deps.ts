import { closure, once } from "../basics/collections.ts";
import { installedName, isRelative, packageNameOf } from "../basics/names.ts";
import { isInside, parentOf, workspacePath } from "../basics/paths.ts";
import type { Package } from "../inputs/packages.ts";
import type { ResolvedReference, Span } from "../program/compiler.ts";
import { type LoadedProgram, targetsOf } from "../program/loaded.ts";
import { typesQuery } from "../program/roots.ts";
import type { Check, Finding, Severity } from "./check.ts";
import { spanInConfig } from "./config-span.ts";

/** What to add to deps so that `importer` may import `file` as `specifier`. */
function labelFor(
  { unit, owners }: LoadedProgram,
  file: string,
  importer: string,
  specifier: string,
): string | undefined {
  const owner = owners.of(file);
  const links = unit.links.filter(({ from, to, label }) => {
    const isVisible = isInside(importer, from.slice(0, from.lastIndexOf("/node_modules/")));
    const isTheWay =
      owner.kind === "package" || (!isRelative(specifier) && installedName(from) === packageNameOf(specifier));
    return label !== undefined && isVisible && isTheWay && isInside(file, to);
  });
  const closest = links.toSorted((a, b) => parentOf(b.from).length - parentOf(a.from).length)[0];
  if (closest) return closest.label;
  if (owner.kind === "target") return owner.caches[0].front ?? owner.caches[0].read().label;
  return owner.kind === "package" ? owner.package.label : undefined;
}

/** The files that make up a reference's module. To augment a module is not to own it. */
function homesOf({ owners, program }: LoadedProgram, reference: ResolvedReference): readonly string[] {
  const { declaredIn, text } = reference;
  if (declaredIn.every((file) => owners.isDirect(file))) return targetsOf(reference);
  const references = program.referencesOf(declaredIn.filter((file) => owners.isDirect(file)));
  const declarers = declaredIn.filter(
    (file) => !references.get(file)?.some((other) => other.kind === "augmentation" && other.text === text),
  );

  // An ambient module that flows from further down does not make a dep's own types less direct.
  return reference.file && program.files.has(reference.file) ? [...declarers, reference.file] : declarers;
}

const isDirective = ({ kind }: ResolvedReference): boolean => kind === "types" || kind === "path";

/**
 * The npm packages whose ambient modules need no dep of their own: those that a direct dep loads for effect, as a shared
 * `vite-env.d.ts` does, and those that the target's `types` lead on to, as `vitepress/client` does to `vite/client`.
 */
function passedOnPackages(loaded: LoadedProgram): Set<Package | undefined> {
  const { unit, flow, owners, packages, program, references, typeEntries } = loaded;
  const direct = [...flow.contributions].filter(([{ id }]) => unit.direct.has(id));
  const loads = direct.flatMap(([, { additions }]) => additions.lists.flat());
  const named = [
    ...typeEntries.values(),
    ...[...references.values()]
      .flat()
      .filter(isDirective)
      .map(({ file }) => file),
  ];
  const starts = [
    ...loads.flatMap(([kind, file]) => (["effect", "types"].includes(kind) ? file : [])),
    ...named.flatMap((file) => (file !== undefined && owners.isDirect(file) ? file : [])),
  ];
  const ledTo = (file: string): string[] =>
    program.files.has(file) && packages.packageOf(file)
      ? (program.referencesOf([file]).get(file) ?? []).flatMap((next) => (isDirective(next) && next.file) || [])
      : [];
  return new Set([...closure(starts, ledTo)].flatMap((file) => packages.packageOf(file) ?? []));
}

/** Whatever a source names must come from its own target or from a direct dependency. */
export function strictDepsCheck(severity: Severity): Check {
  return (loaded) => {
    const { unit, owners, references, typeEntries, config } = loaded;
    const findings: Finding[] = [];
    const demand = (
      files: readonly string[],
      importer: string,
      text: string,
      what: string,
      span: Span | undefined,
    ): void => {
      if (files.length === 0 || files.some((file) => owners.isDirect(file))) return;
      const dep = files.map((file) => labelFor(loaded, file, importer, text)).find((label) => label !== undefined);
      findings.push({
        severity,
        code: "strict-deps",
        span,
        ...(dep === undefined
          ? {
              message: `${what} leads to ${workspacePath(files[0]!)}, which only another package depends on.`,
              remedy: { kind: "advice", text: "Add its package to your package.json, and then to deps." },
            }
          : {
              message: `${what} belongs to ${dep}, which ${unit.label} does not list in deps.`,
              remedy: { kind: "add-dep", dep },
            }),
      });
    };

    const passedOn = once(() => passedOnPackages(loaded));
    const isPassedOn = (declarer: string): boolean =>
      !owners.isDirect(declarer) && passedOn().has(loaded.packages.packageOf(declarer));
    for (const [file, all] of references) {
      for (const reference of all) {
        const { kind, text, start, end, declaredIn } = reference;
        if (declaredIn.some(isPassedOn)) continue;
        const homes = homesOf(loaded, reference);

        // An ambient module is no import of its package, which may be one that no dep can name.
        const isBeyondDeps = (home: string): boolean =>
          home !== reference.file && !owners.isDirect(home) && labelFor(loaded, home, file, text) === undefined;
        if (homes.every(isBeyondDeps)) continue;
        const what = kind === "jsx" ? `The JSX runtime "${text}"` : `"${text}"`;
        demand(homes, file, text, what, { file, start, end });
      }
    }
    for (const [name, file] of typeEntries) {
      demand(
        file ? [file] : [],
        typesQuery(config.folder, name).importer,
        name,
        `"${name}" in the tsconfig's types`,
        spanInConfig(loaded, name),
      );
    }
    return findings;
  };
}
