// Targets that only gather sources for a bundler, which another target has the deps and the tsconfig for.
import { errorsOf, inMacro, isTypeScript, lacksPackage, type Report, type Survey } from "../checker/index.ts";
import type { Libraries } from "./libraries.ts";

/** The targets that check all of a target's TypeScript between them, if it may be no more than a gatherer. */
export function checkersOf(gatherer: Survey, libraries: Libraries): Survey[] {
  if (gatherer.optOutTag === undefined || !gatherer.isChecked) return [];
  const checkers = gatherer.sources
    .filter(isTypeScript)
    .map((source) => libraries.checking(source).find(({ optOutTag }) => optOutTag === undefined));
  return checkers.every((checker) => checker !== undefined) ? [...new Set(checkers)] : [];
}

export interface Gatherer {
  readonly target: string;
  readonly tag: string;
  /** What the user is to do, if a tag on its call would reach other targets. */
  readonly advice: string | undefined;
}

/** Those with an error that the files do not have where they are properly checked. The rest stay as they are. */
export function findGatherers(reports: readonly Report[], libraries: Libraries): Gatherer[] {
  const keysOf = (some: readonly Report[]): string[] =>
    some.flatMap(errorsOf).map(({ code, location }) => `${code} ${location?.range?.line} ${location?.file}`);
  return reports.flatMap((report) => {
    const survey = libraries.get(report.target);
    const checkers = survey ? checkersOf(survey, libraries).map(({ target }) => target) : [];
    const known = new Set(keysOf(reports.filter(({ target }) => checkers.includes(target))));
    if (!survey || checkers.length === 0) return [];
    const isBare = survey.bareKind !== undefined && errorsOf(report).some(lacksPackage);
    if (!isBare && keysOf([report]).every((key) => known.has(key))) return [];
    const { target, call, optOutTag } = survey;
    const advice = `${target} only gathers what ${checkers.join(", ")} checks. To leave it out, ${inMacro(survey)}.`;
    return { target, tag: optOutTag!, advice: call === target && libraries.hasOwnCall(survey) ? undefined : advice };
  });
}
