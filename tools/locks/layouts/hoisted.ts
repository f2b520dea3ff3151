// The flat layout of Berry's `node-modules` linker and pnpm's `hoisted` one. Both use this library, too.
import { hoist, HoisterDependencyKind, type HoisterResult, type HoisterTree } from "@yarnpkg/nm/hoist";
import type { Package, Workspace, Workspaces } from "../model/package.ts";
import { install, locationIn, type Tree, treeOf } from "../model/tree.ts";

export interface HoistSettings {
  /** What two copies share if one may stand for the other. */
  identityOf(installed: Package): string;
  /** Berry's `hoistingLimits`. */
  limitOf?(workspace: Workspace): string | undefined;
}

// A workspace is in the hoister's tree twice: as the holder of its dependencies, under this mark, and as a link.
const HOLDER = " (workspace)";

function enclosing(workspaces: Workspaces, { source }: Workspace): Workspace {
  const around = workspaces.filter((other) => source.folder.startsWith(`${other.source.folder}/`));
  return around.toSorted((a, b) => b.source.folder.length - a.source.folder.length)[0] ?? workspaces[0];
}

export function layOutHoisted(workspaces: Workspaces, { identityOf, limitOf }: HoistSettings): Tree {
  const byReference = new Map<string, Package>();
  const nodeOf = (name: string, each: Package, fields: Partial<HoisterTree> = {}): HoisterTree => {
    // The hoister compares only what follows the first `#`.
    const reference = `${byReference.size}#${identityOf(each)}`;
    byReference.set(reference, each);
    return {
      name,
      identName: each.name,
      reference,
      dependencies: new Set(),
      peerNames: new Set(each.peers),
      ...fields,
    };
  };
  const holders = new Map(
    workspaces.map((workspace) => {
      const name = workspace.source.folder + HOLDER;
      return [workspace, nodeOf(name, workspace, { identName: name, dependencyKind: HoisterDependencyKind.WORKSPACE })];
    }),
  );

  const nodes = new Map<string, HoisterTree>();
  const queue: [HoisterTree, Package][] = Array.from(holders, ([workspace, node]) => [node, workspace]);
  for (const [node, each] of queue) {
    const isHolder = node.name.endsWith(HOLDER);
    const itself = isHolder && each !== workspaces[0] && each.name !== "" ? [[each.name, each] as const] : [];
    for (const [name, needed] of new Map([...itself, ...each.dependencies])) {
      const key = `${name} ${needed.id}`;
      if (!nodes.has(key)) {
        nodes.set(key, nodeOf(name, needed));
        if (!holders.has(needed as Workspace)) queue.push([nodes.get(key)!, needed]);
      }
      if (isHolder) nodes.get(key)!.hoistPriority = 1;
      node.dependencies.add(nodes.get(key)!);
    }
  }

  const hoistingLimits = new Map<string, Set<string>>();
  const addBorder = ({ identName, reference }: HoisterTree, name: string): void => {
    const key = `${identName}@${reference}`;
    hoistingLimits.set(key, (hoistingLimits.get(key) ?? new Set<string>()).add(name));
  };
  for (const [workspace, node] of holders) {
    const limit = limitOf?.(workspace);
    if (limit === "dependencies") for (const { name } of node.dependencies) addBorder(node, name);
    if (workspace === workspaces[0]) continue;
    const parent = holders.get(enclosing(workspaces, workspace))!;
    parent.dependencies.add(node);
    if (limit === "dependencies" || limit === "workspaces") addBorder(parent, node.name);
  }

  const tree = treeOf(workspaces);
  const place = (holder: string, result: HoisterResult, above: ReadonlySet<HoisterResult>): void => {
    for (const child of result.dependencies) {
      if (above.has(child)) continue;
      const location = child.name.endsWith(HOLDER)
        ? child.name.slice(0, -HOLDER.length)
        : install(tree, locationIn(holder, child.name), byReference.get([...child.references][0]!)!);
      place(location, child, new Set([...above, child]));
    }
  };
  place("", hoist(holders.get(workspaces[0])!, { hoistingLimits }), new Set());
  return tree;
}
