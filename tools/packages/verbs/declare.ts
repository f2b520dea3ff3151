// Tells the extension which repositories a lock needs.
import { indexOf } from "../../locks/lock-index.ts";
import { installedName, isImportable } from "../../locks/model/tree.ts";
import { readLock } from "../../locks/read-lock.ts";
import type { Call } from "../call.ts";
import { integrityForBazel, isStorable, needsRepositoryOf, originsIn, pinOf, repositoryOf, specOf } from "../origin.ts";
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
  const names = [...tree.keys()].filter(isImportable).map(installedName);
  return {
    packages: Object.fromEntries(packages),
    needs: Object.fromEntries(names.map((name) => [name, needsRepositoryOf(hub, name)])),
    forFixer: [asciiJson(indexOf(tree, hub, root))],
  };
}
