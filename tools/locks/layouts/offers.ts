// Yarn 1 does not hoist a package away from its peers, but its lock does not say which those are. So the tree hoists
// every package, and records what it left behind. The checker has the package's manifest, and picks the peers from that.
import type { Package } from "../model/package.ts";
import { locate, type Tree } from "../model/tree.ts";

/** Sets `offered` on the entries. `installed` has the package at each location that is no link, the shallowest first. */
export function addOffers(tree: Tree, installed: ReadonlyMap<string, Package>): void {
  const dependents = new Map<string | undefined, string[]>();
  for (const [location, { dependencies }] of installed) {
    for (const name of dependencies.keys()) {
      const needed = locate(tree, location, name);
      if (!dependents.has(needed)) dependents.set(needed, []);
      dependents.get(needed)!.push(location);
    }
  }

  const offeredTo = (location: string): Readonly<Record<string, string>> => tree.get(location)!.offered ?? {};
  const meaningAt = (location: string, name: string): string | undefined =>
    Object.hasOwn(offeredTo(location), name) ? offeredTo(location)[name] : locate(tree, location, name);
  const packageAt = (location: string | undefined): Package | undefined => installed.get(location ?? "/");

  for (const [location, { name: ownName, dependencies, source }] of installed) {
    const [first, ...others] = dependents.get(location) ?? [];
    if (first === undefined || source.kind === "link") continue;
    const names = new Set([...installed.get(first)!.dependencies.keys(), ...Object.keys(offeredTo(first))]);
    const offers = [...names].flatMap((name) => {
      const offer = meaningAt(first, name);
      if (offer === undefined || name === ownName || dependencies.has(name)) return [];
      if (packageAt(offer) === packageAt(locate(tree, location, name))) return [];

      // If one dependent has the root's version, Yarn hoists the package for it, and the others share that copy.
      const isShared = others.every((other) => packageAt(meaningAt(other, name)) === packageAt(offer));
      return isShared ? [[name, offer] as const] : [];
    });
    if (offers.length > 0) tree.set(location, { ...tree.get(location), offered: Object.fromEntries(offers) });
  }
}
