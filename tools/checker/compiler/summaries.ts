// What the syntax of npm files and standard libraries says. A worker remembers it, since it is the same for many targets.
import type { BoundedMap } from "../basics/bounded-map.ts";
import type { Uses } from "../formats/uses.ts";
import type { Declared } from "../program/compiler.ts";
import { ambientOf } from "../syntax/ambient.ts";
import { addedMembers } from "../syntax/members.ts";
import { referenceSites } from "../syntax/references.ts";
import { usesOfWhole } from "../syntax/uses.ts";
import type { OpenProgram } from "./session/open-program.ts";

/** What in a declaration file may name a global or a module. */
const OUTER_NAME = /\b[A-Z][\w$]*|(?<=typeof )[\w$]+|(?<=(?:from |import\(|require\()["'])[^"'\n]+/g;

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

export function wordsIn(open: OpenProgram, file: string): readonly string[] {
  return remembered(open, open.connection.words, file, () => {
    // Joined and split, since a match would keep the whole text alive.
    const value = [...new Set(open.plan.tree.read(file)!.match(OUTER_NAME))].join("\n").split("\n");
    return { value, weight: value.length };
  });
}

export function declaredIn(open: OpenProgram, file: string): Declared {
  return remembered(open, open.connection.declared, file, () => {
    // The entry of a package that is kept out has been emptied in the tree.
    const { tree } = open.plan;
    const folder = tree.folderOf(file);
    const text = (folder && tree.folders.get(folder)!.read(file.slice(folder.length + 1))) ?? tree.read(file);
    const lease = open.connection.api.createSourceFile(file, text ?? "");
    const references = referenceSites(lease.sourceFile)
      .map(({ reference }) => reference)
      .filter(({ kind, isInAmbientModule }) => kind !== "augmentation" && !isInAmbientModule);
    const value = { ambient: ambientOf(lease.sourceFile), members: addedMembers(lease.sourceFile), references };
    lease.dispose();
    return { value, weight: 1 + value.members.length + (value.ambient?.globals.length ?? 0) };
  });
}
