// Why an import has no owner, where the reason is one that no dep can mend.
import { posix } from "node:path";
import {
  componentKindIn,
  isInside,
  isRelative,
  mappedPlaces,
  moved,
  parentOf,
  ROOT,
  workspacePath,
} from "../checker/index.ts";
import { ignoredByGit } from "../commands/git.ts";
import type { Libraries } from "./libraries.ts";
import type { MissingName } from "./owners.ts";

const MOST_NAMED = 3;

/** Where an import would lead, by its path or by the tsconfig's `rootDirs` or `paths`. */
function placesOf({ gap }: MissingName, libraries: Libraries): string[] {
  if (gap.kind !== "import") return [];
  const { text } = gap.reference;
  const resolution = libraries.get(gap.target)?.resolution ?? {};
  const path = posix.resolve(parentOf(gap.file), text);
  const roots = (resolution.rootDirs ?? []) as string[];
  const inRoots = roots.flatMap((from) => roots.flatMap((to) => moved(path, from, to) ?? []));
  const places = isRelative(text) ? [path, ...inRoots] : mappedPlaces(resolution, text);
  return places.filter((place) => isInside(place, ROOT) && !place.includes("/node_modules/"));
}

const spellingsOf = (place: string): string[] =>
  ["", ".ts", ".d.ts", "/index.ts"].map((end) => (end === "" ? place : place.replace(/\.js$/, "") + end));

export function withCauses(missing: readonly MissingName[], libraries: Libraries, root: string): MissingName[] {
  const orphans = missing.filter(({ choices, cause }) => choices.length === 0 && !cause);
  const places = new Map(orphans.map((name) => [name, placesOf(name, libraries)]));
  const ignored = ignoredByGit(root, [...places.values()].flat().flatMap(spellingsOf));
  return missing.map((name) => {
    if (!places.has(name) || name.gap.kind !== "import") return name;
    if (componentKindIn(name.gap.reference.text)) return { ...name, cause: { kind: "unreadable" } };
    const place = places.get(name)!.find((one) => spellingsOf(one).some((path) => ignored.has(path)));
    return place === undefined ? name : { ...name, cause: { kind: "generated", place } };
  });
}

export function fewOf(names: readonly string[]): string {
  const rest = names.length - MOST_NAMED;
  return names.slice(0, MOST_NAMED).join(", ") + (rest > 0 ? ` and ${rest} more` : "");
}

/** One line for all imports of generated files, and one for each package.json that lacks a package. */
export function causeLines(missing: readonly MissingName[]): string[] {
  const generated = new Set<string>();
  const unlisted = new Map<string, Set<string>>();
  for (const { cause } of missing) {
    if (cause?.kind === "generated") generated.add(workspacePath(cause.place));
    if (cause?.kind === "unlisted")
      unlisted.set(cause.manifest, (unlisted.get(cause.manifest) ?? new Set<string>()).add(cause.name));
  }
  const ofGenerated = `Imports lead to files that git ignores, and that no target has: ${fewOf([...generated].sort())}. Run the generator that writes them, and then this command again.`;
  return [
    ...(generated.size > 0 ? [ofGenerated] : []),
    ...Array.from(
      unlisted,
      ([manifest, names]) =>
        `${workspacePath(manifest)} does not list ${[...names].sort().join(", ")}, so the package manager links nothing of that name there. List what the code imports, install, and run this again.`,
    ),
  ];
}
