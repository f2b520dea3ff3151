// Under `tsc`, the npm packages and standard libraries that one file loads serve all files of the project.
import {
  type Compiler,
  type Gap,
  type Gaps,
  installedName,
  type LoadedPackage,
  matchesModulePattern,
} from "../checker/index.ts";
import { preferring } from "../commands/collections.ts";
import { isNodeModule, type NpmPackage, type NpmPackages, typesWithGlobal } from "../fix/packages.ts";
import type { Target } from "./targets.ts";

export interface Loader extends LoadedPackage {
  readonly target: Target;
}

/** What a target can load through a directive. */
export type Loadable = NpmPackage | { readonly library: string };

function typesFor(gap: Gap): string[] {
  if (gap.kind === "global") return typesWithGlobal(gap.name);
  return gap.kind === "import" && isNodeModule(gap.reference.text) ? ["@types/node"] : [];
}

/** The packages that declare what a target lacks, where other targets with its options load them. */
export function loadersOf(gap: Gap, targets: ReadonlyMap<string, Target>, checks: readonly Gaps[]): Loader[] {
  const user = targets.get(gap.target)!;
  const types = typesFor(gap);
  const declaresIt = ({ folder, modules }: LoadedPackage): boolean =>
    types.includes(installedName(folder)) ||
    (gap.kind === "import" && modules.some((pattern) => matchesModulePattern(pattern, gap.reference.text)));
  const loaders = checks.flatMap(({ target: label, packages }) => {
    const target = targets.get(label);
    return target?.project === user.project ? packages.filter(declaresIt).map((one) => ({ ...one, target })) : [];
  });
  const isLoader = (dep: Target | string): boolean => loaders.some(({ target }) => target === dep);
  const lowest = isLoader(user) ? [] : loaders.filter(({ target }) => ![...target.deps].some(isLoader));
  return preferring(lowest, ({ target }) => target.groups[0].home === user.groups[0].home);
}

/** The standard library that declares a global which a target lacks, if another with its options loads it. */
export function libraryFor(
  gap: Gap,
  targets: ReadonlyMap<string, Target>,
  checks: readonly Gaps[],
  compiler: Compiler,
): string | undefined {
  const { project } = targets.get(gap.target)!;
  const own = checks.find(({ target }) => target === gap.target)?.libraries ?? [];
  const loaded = checks.flatMap(({ target, libraries }) => (targets.get(target)?.project === project ? libraries : []));
  const lacking = [...new Set(loaded)].filter((library) => !own.includes(library));
  return lacking.find((library) => gap.kind === "global" && compiler.libraryDeclares(library, gap.name));
}

/** An @types package as a dep. Under pnpm, one that a file's own package.json does not list must be taken from another's. */
export function typesAsDep(packages: NpmPackages, file: string, { folder }: Loader): NpmPackage | undefined {
  const name = installedName(folder);
  const all = packages.all.filter((one) => one.name === name && one.label.startsWith("@"));
  if (!name.startsWith("@types/") || all.length === 0) return undefined;
  return packages.closest(name, file)[0] ?? preferring(all, ({ stored }) => stored === folder)[0];
}
