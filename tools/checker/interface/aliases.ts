// Packages point their `exports` at what a compiler or a bundler would write. Nothing is written, so those paths lead here.
import { posix } from "node:path";
import { ancestorsOf, declarationPath, isDeclaration, isInside, isJson, moved, ROOT } from "../basics/paths.ts";
import { NO_CHECK } from "../formats/cache.ts";
import { type Built, entrySources, formatsIn } from "../inputs/entries.ts";
import { readManifest } from "../inputs/manifest.ts";
import { manifestsOf, type Unit } from "../inputs/unit.ts";
import type { Config } from "../program/compiler.ts";

export type Aliases = [place: string, source: string][];

export const declaredAt = (path: string): string => (isDeclaration(path) ? path : declarationPath(path));

/** Where `tsc` would write each source's declarations. */
function inOutDirs(sources: readonly string[], { rootDir, folder, outDirs }: Config, isPackage: boolean): Aliases {
  const code = sources.filter((path) => !isJson(path) && !isDeclaration(path));
  const common =
    code[0] && [...ancestorsOf(code[0])].find((ancestor) => code.every((path) => isInside(path, ancestor)));

  // With no rootDir, TypeScript 7 starts from the tsconfig, and earlier versions from the sources.
  const roots = rootDir ? [rootDir] : [folder, ...(isPackage && common ? [common] : [])];
  const places = (source: string): string[] =>
    roots.flatMap((root) => outDirs.flatMap((outDir) => moved(source, root, outDir) ?? []));
  return sources.flatMap((source) => places(source).map((place): Aliases[number] => [declaredAt(place), source]));
}

/** For a rule that compiles nothing. Later ones win, so what the tsconfig says counts over what fits by name. */
export function builtPlaces(sources: readonly string[], unit: Unit, config: Config): Built[] {
  const compiled = inOutDirs(sources, config, unit.manifest !== undefined);
  const bundled = manifestsOf(unit).flatMap(({ path, text }) =>
    entrySources(path, text, sources, config.asksForDeclarations, config.resolution),
  );

  // A second build, for the other module format, stands beside the first.
  const formats = [...new Set(manifestsOf(unit).flatMap(({ text }) => formatsIn(text)))];
  const twins = compiled.flatMap(([place, source]) =>
    formats.map((format): Aliases[number] => [place.replace(/\.d\.ts$/, `.d.${format}ts`), source]),
  );
  const written = new Map([...twins, ...compiled]);
  return [
    ...bundled.filter(({ untyped }) => untyped === undefined || !written.has(declarationPath(untyped))),
    ...Array.from(written, ([place, source]) => ({ place, source })),
  ].filter(({ place }) => isInside(posix.normalize(place), ROOT));
}

/** Stands for JavaScript that a bundler writes. */
export const UNTYPED = `${NO_CHECK}module.exports = /** @type {any} */ (0);\n`;

/** Whether one is an ES module and the other CommonJS. A link would give `place` the format of the source. */
export function differInFormat(place: string, source: string, unit: Unit): boolean {
  const around = manifestsOf(unit).filter(({ path }) => isInside(source, posix.dirname(path)));
  const closest = around.toSorted((a, b) => b.path.length - a.path.length)[0];
  const formatOf = (path: string): string =>
    /\.([cm])[jt]s$/.exec(path)?.[1] ?? (readManifest(closest?.text).type === "module" ? "m" : "c");
  return /\.[cm]ts$/.test(place) && formatOf(place) !== formatOf(source);
}
