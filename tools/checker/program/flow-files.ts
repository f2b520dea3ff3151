// Turns what flows into text for the compiler: directives that load it, each at the place where `tsc` would have.
import { memoized } from "../basics/collections.ts";
import { ROOT } from "../basics/paths.ts";
import { type Load, NO_CHECK } from "../formats/cache.ts";
import type { FileTree } from "../inputs/file-tree.ts";
import type { CacheInput, Unit } from "../inputs/unit.ts";
import type { Config } from "./compiler.ts";
import { directive } from "./edits.ts";
import type { Flow, FlowingFile } from "./flow.ts";
import { inRootOrder } from "./root-order.ts";

const PRELUDES = `${ROOT}/__tscheck__`;

/** A prelude is a file of directives alone, which the checker makes up. */
export const isPrelude = (path: string): boolean => path.startsWith(PRELUDES);
export const preludePath = (name: string): string => `${PRELUDES}${name}.d.ts`;

export interface FlowFiles {
  readonly tree: FileTree;
  /** The target's sources, and between them the preludes that stand for the dependencies' root files. */
  readonly roots: readonly string[];
}

export interface FlowUse {
  readonly unit: Unit;
  readonly config: Config;
  readonly flow: Flow;
  readonly sources: readonly string[];
}

/** `withForeign` may be turned off, to learn what a program loads without the flow from foreign targets. */
export function flowFiles({ unit, config, flow, sources }: FlowUse, mounted: FileTree, withForeign = true): FlowFiles {
  const files = new Map<string, string>();
  const isForeign = memoized((cache: CacheInput) => flow.isForeign(cache));
  const pending: FlowingFile[] = [];

  const flowing = (path: string): FlowingFile | undefined => {
    const file = flow.files.get(path);
    return unit.sources.has(path) || (file && !withForeign && isForeign(file.cache)) ? undefined : file;
  };
  const throughList = (file: FlowingFile): string => {
    if (file.list.length === 0) return "";
    pending.push(file);
    return directive("path", preludePath(file.listId.slice(ROOT.length)));
  };
  const isLoadedItself = (path: string, { cache, isAnchor }: FlowingFile): boolean =>
    isAnchor && (!isForeign(cache) || cache.read().files[path]!.ambient !== undefined);
  const lineOf = ([kind, name]: Load, owner: CacheInput): string => {
    if (kind === "library") return isForeign(owner) ? "" : directive("lib", name);
    if (kind === "package" && isForeign(owner)) return "";
    if (kind !== "anchor" && kind !== "through") return mounted.isFile(name) ? directive("path", name) : "";
    const file = flowing(name);
    if (!file) return "";
    return kind === "anchor" && isLoadedItself(name, file) ? directive("path", name) : throughList(file);
  };
  const linesOf = ({ list, cache }: FlowingFile): string[] => list.map((load) => lineOf(load, cache)).filter(Boolean);

  const headerOf = memoized((listId: string) => {
    const file = byListId.get(listId)!;
    const lines = linesOf(file);
    return (lines.length > 1 ? throughList(file) : (lines[0] ?? "")).trimEnd();
  });
  const byListId = new Map(Array.from(flow.files.values(), (file) => [file.listId, file]));
  const dependencyRoots = new Set<string>();
  for (const path of flow.files.keys()) {
    const file = flowing(path);
    if (!file) continue;
    dependencyRoots.add(path);
    let text = mounted.files.get(path)?.slice(NO_CHECK.length);
    if (!text?.startsWith("\n")) continue;
    if (isLoadedItself(path, file) && isForeign(file.cache) && flow.keepsOut(file.cache, "lib"))
      text = text.replace(/^\/\/\/(?=\s*<reference\s+lib\b)/gm, "// ");
    files.set(path, NO_CHECK + headerOf(file.listId) + text);
  }

  const roots: string[] = [];
  const written = new Set([""]);
  for (const path of inRootOrder([...sources, ...dependencyRoots], config)) {
    if (!dependencyRoots.has(path)) {
      roots.push(path);
      continue;
    }
    const file = flow.files.get(path)!;
    const line = file.isAnchor ? lineOf(["anchor", path], file.cache) : `${headerOf(file.listId)}\n`.trimStart();
    if (written.has(line)) continue;
    written.add(line);
    if (!isPrelude(roots.at(-1) ?? "")) roots.push(preludePath(`.${roots.length}`));
    files.set(roots.at(-1)!, (files.get(roots.at(-1)!) ?? "") + line);
  }

  for (const file of pending) {
    const path = preludePath(file.listId.slice(ROOT.length));
    if (!files.has(path)) files.set(path, linesOf(file).join(""));
  }
  return { tree: mounted.withFiles(files), roots };
}
