// What a check could not find. Only the fixer reads this, so it is no part of the public report.
import { installedName, isTypesFolder, packageNameOf, sortedSet, typesPackageOf } from "../basics/names.ts";
import { isJavaScript } from "../basics/paths.ts";
import type { Finding } from "../checks/check.ts";
import type { Query, ResolvedReference } from "../program/compiler.ts";
import { unresolvedIn } from "../program/failures.ts";
import { isUnresolved, type LoadedProgram } from "../program/loaded.ts";
import { typesQuery } from "../program/roots.ts";

export type Gap = {
  /** The target whose deps may lack something: the one that was checked, or one below it. */
  readonly target: string;
  readonly file: string;
  /** Whether the check fails for it. */
  readonly isError: boolean;
} & (
  | { readonly kind: "import" | "untyped import"; readonly reference: Query["reference"] }
  | { readonly kind: "global"; readonly name: string }
  | { readonly kind: "member"; readonly name: string; readonly message: string }
);

/** An npm package that gives a program more than its exports. */
export interface LoadedPackage {
  readonly folder: string;
  /** The names in its `declare module` blocks. */
  readonly modules: readonly string[];
  /** By each specifier that may lead to it, a source that has it. */
  readonly importers: Readonly<Record<string, string>>;
}

export interface Gaps {
  readonly target: string;
  readonly gaps: readonly Gap[];
  /** Another target may lack one of these packages, or of these standard libraries. */
  readonly packages: readonly LoadedPackage[];
  readonly libraries: readonly string[];
}

const codes = (...numbers: number[]): ReadonlySet<string> => new Set(numbers.map((code) => `TS${code}`));

const NAME_NOT_FOUND = codes(2304, 2503, 2552, 2580, 2581, 2582, 2584, 2591, 2592, 2593, 2867, 2868);
const MEMBER_NOT_FOUND = codes(2305, 2339, 2353, 2551, 2561, 2614, 2694, 2724, 7017);
const HELPERS_NOT_FOUND = "TS2354";
const TYPES_NOT_FOUND = "TS2688";

// For JSX attributes and overloads, the compiler names the member only further down in its message.
const MEMBER_IN_MESSAGE = /'([^']+)' does not exist (?:on|in) type/;

/** Warnings and caches write a specifier in quotes, and a global without. */
function gapOfName(target: string, file: string, name: string): Gap {
  return name.startsWith('"')
    ? { target, file, isError: false, kind: "import", reference: moduleNamed(name.slice(1, -1)) }
    : { target, file, isError: false, kind: "global", name };
}

const moduleNamed = (text: string): Query["reference"] => ({ kind: "module", mode: "default", text });

function importGaps(
  { unit, config, owners, references, workspaceImports, typeEntries }: LoadedProgram,
  findings: readonly Finding[],
): Gap[] {
  const target = unit.label;
  const errors = findings.filter(({ severity }) => severity === "error");
  const places = new Set(errors.map(({ span }) => `${span?.start} ${span?.file}`));
  const directTypes = new Set([...unit.direct].filter(isTypesFolder).map(installedName));
  const isUntyped = ({ declaredIn, file = "", text }: ResolvedReference): boolean =>
    declaredIn.length === 0 &&
    isJavaScript(file) &&
    owners.of(file).kind === "package" &&
    !directTypes.has(typesPackageOf(packageNameOf(text)));
  const gaps: Gap[] = [];
  for (const [file, all] of [...references, ...workspaceImports]) {
    for (const found of all) {
      const { kind, mode, text, start } = found;
      const gap = { target, file, isError: places.has(`${start} ${file}`), reference: { kind, mode, text } };
      if (isUnresolved(found)) gaps.push({ ...gap, kind: "import" });
      else if (isUntyped(found)) gaps.push({ ...gap, kind: "untyped import" });
    }
  }
  const isError = errors.some(({ code }) => code === TYPES_NOT_FOUND);
  for (const [name, entry] of typeEntries) {
    const { importer: file, reference } = typesQuery(config.folder, name);
    if (!entry) gaps.push({ target, file, isError, kind: "import", reference });
  }
  return gaps;
}

function gapsOfFinding({ unit }: LoadedProgram, { code, message, remedy, severity, span }: Finding): Gap[] {
  const text = span && unit.sources.get(span.file)?.text.slice(span.start, span.end);
  if (!span || !text) return [];
  const gap = { target: unit.label, file: span.file, isError: severity === "error" };
  if (code === HELPERS_NOT_FOUND) return [{ ...gap, kind: "import", reference: moduleNamed("tslib") }];
  if (NAME_NOT_FOUND.has(code) || (code === "unresolved-type" && remedy?.kind === "find-dep"))
    return /^["'`]/.test(text) ? [] : [{ ...gap, kind: "global", name: text }];
  const name = MEMBER_IN_MESSAGE.exec(message)?.[1] ?? (MEMBER_NOT_FOUND.has(code) ? text : undefined);
  return name === undefined ? [] : [{ ...gap, kind: "member", name, message }];
}

/** A target below is mended only as far as this program loads its files. */
function gapsBelow({ unit, mounts, program }: LoadedProgram): Gap[] {
  return [...mounts.files].flatMap(([path, { file, caches }]) =>
    program.files.has(path) && !unit.sources.has(path)
      ? unresolvedIn(file).map((name) => gapOfName(caches[0].read().label, path, name))
      : [],
  );
}

function loadedPackages({ packages, program, references }: LoadedProgram): LoadedPackage[] {
  const imports = new Map(
    [...references].flatMap(([source, all]) =>
      all.flatMap(({ text, file }) => {
        const start = file && packages.packageOf(file);
        return start ? [[text, { source, start }] as const] : [];
      }),
    ),
  );
  const loaded = [...packages.loadedFiles.keys()].sort((a, b) => (a.folder < b.folder ? -1 : 1));
  return loaded.flatMap((installed) => {
    const { folder, pack } = installed;
    const modules = pack().modules.flatMap(([name, names]) => (program.files.has(`${folder}/${name}`) ? names : []));
    if (modules.length === 0 && !isTypesFolder(folder)) return [];
    const importers = [...imports].flatMap(([text, { source, start }]) =>
      packages.reachOf(start).has(installed) ? [[text, source] as const] : [],
    );
    return { folder, modules: sortedSet(modules), importers: Object.fromEntries(importers) };
  });
}

export function findGaps(loaded: LoadedProgram, findings: readonly Finding[]): Gaps {
  const gaps = [
    ...importGaps(loaded, findings),
    ...findings.flatMap((finding) => gapsOfFinding(loaded, finding)),
    ...gapsBelow(loaded),
  ];
  return {
    target: loaded.unit.label,
    // The order of findings follows the order of checking, which reuse changes.
    gaps: sortedSet(gaps.map((gap) => JSON.stringify(gap))).map((gap) => JSON.parse(gap) as Gap),
    packages: loadedPackages(loaded),
    libraries: sortedSet([...loaded.program.files].flatMap((file) => loaded.program.libraryOf(file) ?? [])),
  };
}
