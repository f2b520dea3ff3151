// Tells the extension which repositories a lock needs.
import { holderOf, installedName, isImportable, isInstalled } from "../../locks/model/tree.ts";
import { readLock } from "../../locks/read-lock.ts";
import type { Call } from "../call.ts";
import {
  folderOf,
  integrityForBazel,
  isStorable,
  needsRepositoryOf,
  originsIn,
  pinOf,
  repositoryOf,
  specOf,
} from "../origin.ts";
import { asciiJson } from "../starlark.ts";

export async function run({ locks: [lock] }: Call, { hub }: { hub: string }): Promise<object> {
  const { project, name: lockName, root } = lock!;
  const tree = readLock(project, lockName);
  const packages = Array.from(originsIn(tree).values(), (origin) => [
    repositoryOf(hub, root, origin),
    {
      origin: asciiJson(origin),
      integrity: pinOf(origin) === undefined ? "" : integrityForBazel(origin),
      pin: pinOf(origin) ?? "",
      is_stored: isStorable(origin) && pinOf(origin) !== undefined,
      spec: (origin.folder ?? specOf(origin)).replaceAll(/[^ -~]/g, "?"),
    },
  ]);
  const importable = [...tree].filter(([location]) => isImportable(location));
  const names = importable.map(([location]) => installedName(location));
  return {
    packages: Object.fromEntries(packages),
    needs: Object.fromEntries(names.map((name) => [name, needsRepositoryOf(hub, name)])),
    forFixer: importable.map(([location, { link, resolved = "" }]) => {
      // A link into a store leads to a package like any other.
      const isLink = link === true && !isInstalled(resolved);
      const [importer, name] = [folderOf(root, holderOf(location)), installedName(location)];
      return asciiJson({ hub, importer, name, root, isLink, ...(isLink && { folder: folderOf(root, resolved) }) });
    }),
  };
}
