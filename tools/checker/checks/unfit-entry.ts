import { packageNameOf, starIn } from "../basics/names.ts";
import { workspacePath } from "../basics/paths.ts";
import { entriesOf } from "../inputs/entries.ts";
import type { Diagnostic } from "../program/compiler.ts";
import type { LoadedProgram } from "../program/loaded.ts";

/** A note for an import that does not resolve, if it names a dependency whose package.json has an entry for it. */
export function unfitEntry({ mounts }: LoadedProgram, specifier: string): Diagnostic["related"] {
  const name = packageNameOf(specifier);
  const subpath = `.${specifier.slice(name.length)}`;
  for (const cache of mounts.caches) {
    const { label, manifest } = cache.read();
    const entries = manifest?.name === name ? entriesOf(manifest.text) : [];
    const entry = entries.find((one) => starIn(one.subpath, subpath) !== undefined);
    if (!entry) continue;
    const where = `In ${workspacePath(manifest!.path)}, ${entry.field} is ${JSON.stringify(entry.target)}`;
    const remedy = "Point the field at a source, or say with rootDir and outDir where that file comes from.";
    return [{ message: `${where}, and no single source of ${label} fits that name. ${remedy}`, span: undefined }];
  }
  return [];
}
