// Writes the target that brings a name of a hub with all that its types need, and downloads those packages on the way.
//
// Some things only Starlark can get. Until it has them all, the answer asks for more, and Starlark runs this again:
// `probe` for the tarballs that Bazel's repository cache may have, and `open` for repositories that scan themselves.
import fs from "node:fs";
import { append, closure } from "../../checker/basics/collections.ts";
import { unpack } from "../../checker/formats/tar.ts";
import { Project } from "../../locks/model/project.ts";
import type { Call, Lock } from "../call.ts";
import { Catalog } from "../catalog.ts";
import { Store, type StorePlace } from "../fetch/store.ts";
import { Tarballs } from "../fetch/tarballs.ts";
import { type Outline, outlineOf } from "../needs/outline.ts";
import { type Content, locateWithTypes, needsOf } from "../needs/walk.ts";
import { integrityForBazel, isStorable, pinOf, specOf } from "../origin.ts";
import { writeBuildFile } from "../starlark.ts";

interface Request {
  readonly name: string;
  /** The hub's folder on this machine. */
  readonly hub: string;
  readonly rules: string;
  readonly store: StorePlace;
}

/** What Starlark has got so far. It is in a file, being too long for an argument. */
interface Known {
  readonly probed: Readonly<Record<string, string>>;
  readonly opened: Readonly<Record<string, Outline>>;
}

// No download starts later than this in a run, so that Starlark can update the count on the progress line.
const RUN_MILLISECONDS = 4000;

/** By pin, the integrity of all that the lock lists below some locations, unless the store has it. */
function candidatesBelow(locations: readonly string[], catalog: Catalog, store: Store): [string, string][] {
  const below = closure(locations, (location) =>
    Object.keys(catalog.get(location)?.dependencies ?? {}).flatMap((name) => locateWithTypes(catalog, location, name)),
  );
  return [...below].flatMap((location) => {
    const origin = catalog.get(location)?.content?.origin;
    const pin = origin && integrityForBazel(origin) && pinOf(origin);
    return pin && !store.has(pin) ? [[pin, integrityForBazel(origin)]] : [];
  });
}

export async function run(call: Call, request: Request): Promise<object> {
  const known = JSON.parse(fs.readFileSync("known.json", "utf8")) as Known;
  const [hub, store] = [new Project(request.hub, ""), new Store(request.store)];
  call.watch(hub);
  const probe = new Map<string, string>();
  const waiting = { open: new Set<string>(), others: new Set<string>() };
  let isPinned = true;

  const walk = async (lock: Lock): Promise<Content[]> => {
    const tarballs = new Tarballs(call, lock, store);
    const unprobed: string[] = [];
    const scan = async ({ origin, repository }: Content, location: string): Promise<Outline | undefined> => {
      if (!isStorable(origin)) {
        if (!Object.hasOwn(known.opened, repository)) waiting.open.add(repository);
        return known.opened[repository];
      }
      isPinned &&= pinOf(origin) !== undefined;
      const key = await tarballs.keyOf(origin);
      const needsProbe = integrityForBazel(origin) !== "" && !store.has(key) && !Object.hasOwn(known.probed, key);
      if (needsProbe) unprobed.push(location);
      const outline = needsProbe
        ? undefined
        : await store.noteOf(key, async () => {
            if (performance.now() > RUN_MILLISECONDS && tarballs.count > 0) return undefined;
            return outlineOf(unpack(await tarballs.get(origin), specOf(origin)), false);
          });
      if (!outline) waiting.others.add(repository);
      return outline;
    };
    const needs = await needsOf(request.name, new Catalog(hub, lock.label), scan);

    // A guess at what comes next saves runs. It is read apart, since the result does not depend on it.
    const unwatched = new Catalog(new Project(request.hub, ""), lock.label);
    for (const [pin, integrity] of candidatesBelow(unprobed, unwatched, store)) {
      if (!Object.hasOwn(known.probed, pin)) probe.set(pin, integrity);
    }
    return [...needs.values()];
  };
  const needs = (await Promise.all(call.locks.map(walk))).flat();

  const packs = new Map<string, string[]>();
  for (const { repository, place } of needs) append(packs, repository, place);
  const left = waiting.open.size + waiting.others.size;
  if (left === 0) {
    const lines = Array.from(packs, ([repository, places]) => [`@${repository}//:pack`, places.sort().join("\n")]);
    writeBuildFile(".", request.rules, "npm_package", { name: "needs", packs: Object.fromEntries(lines.sort()) });
  }
  return { found: packs.size, left, isPinned, probe: Object.fromEntries(probe), open: [...waiting.open] };
}
