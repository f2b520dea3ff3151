// What the syntax of npm files and standard libraries says. A worker remembers it, since it is the same for many targets.
import type { BoundedMap } from "../basics/bounded-map.ts";
import type { Uses } from "../formats/uses.ts";
import type { Declared } from "../program/compiler.ts";
import { ambientOf } from "../syntax/ambient.ts";
import { addedMembers } from "../syntax/members.ts";
import { usesOfWhole } from "../syntax/uses.ts";
import type { OpenProgram } from "./session/open-program.ts";

function remembered<Value>(
  { plan: { tree } }: OpenProgram,
  known: BoundedMap<Value>,
  file: string,
  make: () => { value: Value; weight: number },
): Value {
  const folder = tree.files.has(file) ? undefined : tree.folderOf(file);
  return folder === undefined ? make().value : known.obtain(file, make, tree.folders.get(folder)!.version());
}

export function usesIn(open: OpenProgram, file: string): Uses {
  return remembered(open, open.connection.uses, file, () => {
    const value = usesOfWhole(open.parsed([file])[0]!);
    return { value, weight: value.reduce((sum, { length }) => sum + length, 1) };
  });
}

export function declaredIn(open: OpenProgram, file: string): Declared {
  return remembered(open, open.connection.declared, file, () => {
    const lease = open.connection.api.createSourceFile(file, open.plan.tree.read(file) ?? "");
    const value = { ambient: ambientOf(lease.sourceFile), members: addedMembers(lease.sourceFile) };
    lease.dispose();
    return { value, weight: 1 + value.members.length + (value.ambient?.globals.length ?? 0) };
  });
}
