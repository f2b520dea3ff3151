// A repository that develops a package also gives it to the npm packages that need it, as Vite's does to Vitest.
import { installedName, packageNameOf } from "../basics/names.ts";
import type { ResolvedReference } from "./compiler.ts";
import type { Loading } from "./loaded.ts";

const isInstalled = (folder: string): boolean => folder.includes("/node_modules/");

/** By loaded npm file, its imports of first-party packages. */
export function workspaceImports({
  unit,
  packages,
  program,
  tree,
}: Pick<Loading, "packages" | "program" | "tree" | "unit">): Map<string, ResolvedReference[]> {
  const linked = new Set(unit.links.flatMap(({ from, to }) => (isInstalled(to) ? [] : installedName(from))));
  const importers = [...packages.loadedFiles].flatMap(([{ folder, pack }, files]) => {
    const names = isInstalled(folder) && linked.size > 0 ? pack().imports.filter((name) => linked.has(name)) : [];
    return files.filter((file) => names.some((name) => tree.read(file)!.includes(name)));
  });
  const isOfWorkspace = ({ kind, text, file = "" }: ResolvedReference): boolean =>
    kind !== "augmentation" && linked.has(packageNameOf(text)) && !isInstalled(file);
  return new Map(Array.from(program.referencesOf(importers), ([file, all]) => [file, all.filter(isOfWorkspace)]));
}
