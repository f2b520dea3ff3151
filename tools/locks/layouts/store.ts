// The layout of pnpm, and of Bun's and Berry's like it: each package lies in a store, beside links to what it lists.
import { createHash } from "node:crypto";
import { compareText, type Package, reachableFrom, type Workspaces } from "../model/package.ts";
import { addLink, entryOf, locationIn, type Tree, treeOf } from "../model/tree.ts";

export interface StoreSettings {
  /** The name of the store in node_modules. */
  readonly store: string;
  /** Which names every package in the store can import, and which all code can. */
  isHoisted(name: string): boolean;
  isPublic(name: string): boolean;
  readonly hoistsWorkspaces: boolean;
}

function folderInStore({ id, name, version }: Package): string {
  const plain = `${name}@${version ?? "0.0.0"}`;
  const readable = plain.replace("/", "+").replaceAll(/[^\w@+.-]/g, "_");
  return id === plain ? readable : `${readable}_${createHash("sha256").update(id).digest("hex").slice(0, 8)}`;
}

/** In the order in which pnpm lets their dependencies claim a name: by the depth at which it first meets them. */
function inHoistingOrder(workspaces: Workspaces): Package[] {
  const depths = new Map<Package, number>();
  const meet = (dependents: readonly Package[], depth: number): Package[] => {
    const all = new Set(dependents.flatMap(({ dependencies }) => [...dependencies.values()]));
    const fresh = [...all].filter((each) => each.source.kind !== "link" && !depths.has(each));
    for (const each of fresh) depths.set(each, depth);
    return fresh;
  };
  const descend = (level: readonly Package[], depth: number): void => {
    for (const next of level.map((each) => meet([each], depth))) descend(next, depth + 1);
  };
  descend(meet(workspaces, 0), 1);
  const packages = [...depths.keys()].sort((a, b) => depths.get(a)! - depths.get(b)! || compareText(a.id, b.id));
  return [...workspaces, ...packages];
}

function hoistingCandidates(workspaces: Workspaces, hoistsWorkspaces: boolean): (readonly [string, Package])[] {
  const listedBy = ({ dependencies }: Package): [string, Package][] =>
    [...dependencies].filter(([, { source }]) => source.kind !== "link");
  const named = hoistsWorkspaces ? workspaces.slice(1).filter(({ name }) => name !== "") : [];
  return [
    ...workspaces.flatMap(listedBy),
    ...named.map((workspace) => [workspace.name, workspace] as const),
    ...inHoistingOrder(workspaces).flatMap(listedBy),
  ];
}

export function layOutInStore(workspaces: Workspaces, settings: StoreSettings): Tree {
  const store = locationIn("", settings.store);
  const locations = new Map<Package, string>();
  for (const each of reachableFrom(workspaces)) {
    const { source, name } = each;
    locations.set(each, source.kind === "link" ? source.folder : locationIn(`${store}/${folderInStore(each)}`, name));
  }

  const tree = treeOf(workspaces);
  for (const [each, location] of locations) {
    const links = Array.from(each.dependencies, ([name, needed]) => [name, locations.get(needed)!] as const);
    if (each.source.kind === "link") {
      tree.set(location, entryOf(each));
      for (const [name, target] of links) addLink(tree, locationIn(location, name), target);
    } else {
      tree.set(location, { ...entryOf(each), siblings: Object.fromEntries(links.filter(([to]) => to !== each.name)) });
    }
  }

  const taken = new Set(workspaces[0].dependencies.keys());
  for (const [name, hoisted] of hoistingCandidates(workspaces, settings.hoistsWorkspaces)) {
    const holder = settings.isPublic(name) ? "" : settings.isHoisted(name) ? store : undefined;
    if (holder === undefined || taken.has(name)) continue;
    taken.add(name);
    addLink(tree, locationIn(holder, name), locations.get(hoisted)!);
  }
  return tree;
}

/** Tests a name against pnpm's and Bun's patterns: `*` is any text, `!` excludes, and the last that fits decides. */
export function nameMatcher(patterns: readonly string[]): (name: string) => boolean {
  const rules = patterns.map((pattern) => {
    const escaped = pattern.replace(/^!/, "").replaceAll(/[^\w*]/g, "\\$&");
    return { includes: !pattern.startsWith("!"), expression: new RegExp(`^${escaped.replaceAll("*", ".*")}$`) };
  });
  const otherwise = rules.length > 0 && rules.every(({ includes }) => !includes);
  return (name) => rules.findLast(({ expression }) => expression.test(name))?.includes ?? otherwise;
}
