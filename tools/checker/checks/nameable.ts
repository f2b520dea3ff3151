// Declarations can name a package's type only if the compiler knows the way from the package's name to its file. It
// knows fewer ways here than under `tsc`: a dependency's imports come as real paths, and built files as their sources.
import { packageNameOf } from "../basics/names.ts";
import { ancestorsOf, isInside } from "../basics/paths.ts";
import { dependencyNamesIn } from "../inputs/manifest.ts";
import type { Diagnostic } from "../program/compiler.ts";
import type { LoadedProgram } from "../program/loaded.ts";

const CANNOT_BE_NAMED = new Set([2742, 2883]);
const PLACE_IN_MESSAGE = /'(?:\.\.?\/)*([^']*node_modules\/((?:@[^/']+\/)?[^/']+))(\/[^']*)?'\. /;

function isImportedBelow({ mounts, program }: LoadedProgram, name: string, folder: string): boolean {
  const isImport = ([specifier, file]: [string, string]): boolean =>
    packageNameOf(specifier.slice(1, -1)) === name && isInside(file, folder);
  return [...mounts.files].some(
    ([path, { file }]) => program.files.has(path) && Object.entries(file.pins ?? {}).some(isImport),
  );
}

/** Whether a module is the source of an entry that a build writes. */
function isBuiltEntry({ mounts }: LoadedProgram, module: string): boolean {
  const stemOf = (path: string): string => path.replace(/(?:\/index)?(?:\.d)?(?:\.[cm]?[jt]sx?)?$/, "");
  return [...mounts.caches].some((cache) => {
    const { aliases, files } = cache.read();
    const sources = [...Object.values(aliases), ...Object.values(files).flatMap(({ standsFor }) => standsFor ?? [])];
    return sources.some((source) => stemOf(source) === stemOf(module));
  });
}

/** Whether an error says that a type has no portable name, where `tsc` would find one. */
export function isNameable(loaded: LoadedProgram, { code, message, span }: Diagnostic): boolean {
  const { tree } = loaded;
  const [, place, name = "", subpath] = (CANNOT_BE_NAMED.has(code) && PLACE_IN_MESSAGE.exec(message)) || [];
  if (!span || place === undefined) return false;
  const links = Array.from(ancestorsOf(span.file), (above) => `${above}/node_modules/${name}`);
  const folder = tree.realPath(links.find((path) => tree.entries(path)) ?? "/");
  if (subpath === undefined) return folder.endsWith(place) && isImportedBelow(loaded, name, folder);
  return dependencyNamesIn(tree.manifestOf(span.file)).includes(name) && isBuiltEntry(loaded, folder + subpath);
}
