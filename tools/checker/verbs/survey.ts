import { installedName, matchesModulePattern, packageNameOf, shortLabel, sortedSet } from "../basics/names.ts";
import { isReadable, virtualPath } from "../basics/paths.ts";
import { Mounts } from "../inputs/mounts.ts";
import { readUnit, type Unit } from "../inputs/unit.ts";
import { Layout } from "../interface/layout.ts";
import type { Query } from "../program/compiler.ts";
import { openUnit } from "../program/load.ts";
import { checkedSources, loadsDirectTypes, namedTypes, typesQuery } from "../program/roots.ts";
import { readDeclaration } from "../report/remedies.ts";
import type { Survey } from "../report/survey.ts";
import { success, type Verb } from "./verb.ts";

/** Leaves out what an npm package declares as a module, and what a link to another target would provide. */
function withoutProvided({ links, packages }: Unit, queries: readonly Query[]): Query[] {
  if (queries.length === 0) return [];
  const linked = new Set(links.flatMap(({ from, label }) => (label === undefined ? [] : installedName(from))));
  const declared = [...packages.values()].flatMap((installed) =>
    installed.pack().modules.flatMap(([, names]) => names),
  );
  return queries.filter(
    ({ reference: { text } }) =>
      !linked.has(packageNameOf(text)) && !declared.some((pattern) => matchesModulePattern(pattern, text)),
  );
}

/** Describes a target from the syntax of its own files. No cache is read, so it waits for no check. */
export const run: Verb = async (request, startCompiler) => {
  const { flags } = request;
  const given = readUnit(request);
  const unbuilt = flags.all("unbuilt").map((path) => virtualPath(path).replace(/\/?$/, path.endsWith("/") ? "/" : ""));
  const blanks = unbuilt
    .filter(isReadable)
    .map((path) => [path, { path, shownPath: path, text: "", code: "" }] as const);
  const unit = { ...given, sources: new Map([...blanks, ...given.sources]) };
  const isSketch = flags.has("sketch");
  const compiler = await startCompiler();
  const config = openUnit(unit, compiler);
  const tree = new Mounts(unit).tree(config.resolution);
  const surveyed = compiler.surveyFiles(tree, config, checkedSources(unit, config));
  const queries = [
    ...[...surveyed].flatMap(([importer, { references }]) => references.map((reference) => ({ importer, reference }))),
    ...namedTypes(config).map((name) => typesQuery(config.folder, name)),
  ];
  const [resolved] = compiler.resolve(tree, [[config.resolution, isSketch ? [] : queries]]);
  const { files, aliases } = new Layout(unit, config, new Map()).toCache();
  const manifests = [...given.sources.values()].filter(({ path }) => path.endsWith("/package.json"));
  const own = [...surveyed.values()];
  const survey: Survey = {
    ...readDeclaration(flags),
    rule: shortLabel(flags.one("rule")),
    below: flags.all("below").map(shortLabel),
    isChecked: flags.has("checked"),
    isLibrary: flags.has("library"),
    isTestOnly: flags.has("testonly"),
    resolution: config.resolution,
    loadsDirectTypes: loadsDirectTypes(config),
    sources: [...unit.sources.keys()],
    files: Object.keys(files),
    aliases,
    manifests: Object.fromEntries(
      [...manifests, ...(unit.manifest ? [unit.manifest] : [])].map(({ path, text }) => [path, text]),
    ),
    globals: sortedSet(own.flatMap(({ ambient }) => ambient?.globals ?? [])),
    modules: sortedSet(own.flatMap(({ ambient }) => ambient?.modules ?? [])),
    members: own.flatMap(({ members }) => members),
    imports: withoutProvided(
      unit,
      queries.filter((_, index) => !isSketch && resolved![index] === undefined),
    ),
    ...(isSketch && { unbuilt: unbuilt.filter((path) => isReadable(path) || path.endsWith("/")) }),
  };
  return success({ out: `${JSON.stringify(survey)}\n` });
};
