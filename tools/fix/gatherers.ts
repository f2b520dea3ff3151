// Targets that only gather sources for a bundler, which another target has the deps and the tsconfig for.
import { errorsOf, isTypeScript, lacksPackage, type Report, type Survey } from "../checker/index.ts";
import type { Edit } from "../commands/edit.ts";
import type { Libraries } from "./libraries.ts";

/** The targets that check all of a target's TypeScript between them, if it may be no more than a gatherer. */
export function checkersOf(gatherer: Survey, libraries: Libraries): Survey[] {
  if (!gatherer.isLoose || !gatherer.isChecked) return [];
  const checkers = gatherer.sources
    .filter(isTypeScript)
    .map((source) => libraries.checking(source).find(({ isLoose }) => !isLoose));
  return checkers.every((checker) => checker !== undefined) ? [...new Set(checkers)] : [];
}

/** Leaves out those with an error that the files do not have where they are properly checked. The rest stay as they are. */
export function optOuts(reports: readonly Report[], libraries: Libraries): Edit[] {
  const keysOf = (some: readonly Report[]): string[] =>
    some.flatMap(errorsOf).map(({ code, location }) => `${code} ${location?.range?.line} ${location?.file}`);
  return reports.flatMap((report): Edit[] => {
    const survey = libraries.get(report.target);
    const checkers = survey ? checkersOf(survey, libraries).map(({ target }) => target) : [];
    if (!survey || checkers.length === 0) return [];
    const known = new Set(keysOf(reports.filter(({ target }) => checkers.includes(target))));
    const isBare = survey.bareKind !== undefined && errorsOf(report).some(lacksPackage);
    if (!isBare && keysOf([report]).every((key) => known.has(key))) return [];
    const { target, call, optOutTag } = survey;
    const isTaggable = optOutTag !== undefined && call === target && libraries.hasOwnCall(survey);
    return [
      isTaggable ? { action: "tag", target, dep: optOutTag } : { action: "leave out", target, dep: "in .bazelrc" },
    ];
  });
}
