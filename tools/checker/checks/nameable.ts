// The compiler writes a package's name in declarations only once it has seen an import go through that package's link.
// A dependency's imports come with their real paths, so it has seen fewer than `tsc`.
import { packageNameOf } from "../basics/names.ts";
import { ancestorsOf, isInside } from "../basics/paths.ts";
import type { Diagnostic } from "../program/compiler.ts";
import type { LoadedProgram } from "../program/loaded.ts";

const CANNOT_BE_NAMED = new Set([2742, 2883]);
const PLACE_IN_MESSAGE = /'(?:\.\.?\/)*([^']*node_modules\/((?:@[^/']+\/)?[^/']+))'\. /;

/** Whether an error says that a type has no portable name, though a dependency imports its package as this file could. */
export function isNameable({ mounts, program, tree }: LoadedProgram, { code, message, span }: Diagnostic): boolean {
  const [, place, name] = (CANNOT_BE_NAMED.has(code) && PLACE_IN_MESSAGE.exec(message)) || [];
  if (!span || place === undefined) return false;
  const link = Array.from(ancestorsOf(span.file), (above) => `${above}/node_modules/${name}`).find((path) =>
    tree.entries(path),
  );
  const folder = link && tree.realPath(link);
  if (!folder?.endsWith(place)) return false;
  const isImport = ([specifier, file]: [string, string]): boolean =>
    packageNameOf(specifier.slice(1, -1)) === name && isInside(file, folder);
  return [...mounts.files].some(
    ([path, { file }]) => program.files.has(path) && Object.entries(file.pins ?? {}).some(isImport),
  );
}
