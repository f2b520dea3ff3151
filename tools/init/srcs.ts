// Says a group's files in its tsconfig's own patterns, so that each file that is added later falls to one target.
import { isInside, isJavaScript, isTypeScript, memoized, ROOT, sortedSet } from "../checker/index.ts";
import { groupBy } from "../commands/collections.ts";
import { type Group, roleByName } from "./groups.ts";
import type { Project } from "./projects.ts";
import { closest } from "./repository.ts";
import { conventionOf } from "./roles.ts";
import { covers, excludes, fixedPart, fromFolder, mayMeet, select, type Selection, spelledOut } from "./selection.ts";
import type { Study } from "./study.ts";
import { patternsOf } from "./written.ts";

/** Of a folder's groups under one tsconfig, the last takes whatever the others leave. */
const ROLES_WITH_GLOBS = ["tests", "tools", "library"];

const namesNoCode = (pattern: string): boolean =>
  /\.\w+$/.test(pattern) && !isTypeScript(pattern) && !isJavaScript(pattern);

/** Leaves out what changes nothing. */
function tidy({ include, exclude, only, without = [], javascript }: Selection): Selection {
  const isWithin = (pattern: string, others: readonly string[]): boolean =>
    others.some(
      (other) =>
        other === pattern || ((fixedPart(other) === other || !pattern.includes("**")) && excludes(other, pattern)),
    );
  let wanted = include.filter((pattern) => !isWithin(pattern, exclude));
  wanted = wanted.filter((pattern) => only?.some((other) => mayMeet(pattern, other)) ?? true);
  const isPlainFolder = (path: string): boolean => !/[.*?]/.test(path);
  const isNarrower = only?.every(
    (path) => isPlainFolder(path) && covers({ include: wanted, exclude: [] }, `${path}/*/*`),
  );
  const isWider = only && wanted.every((pattern) => isWithin(pattern, only));
  if (isNarrower && !isWider) wanted = [...only!];
  const matters = (pattern: string): boolean => wanted.some((other) => mayMeet(pattern, other));
  const unwanted = exclude.filter(matters);
  return {
    javascript,
    without: without.filter((other) => other.include.some(matters)),
    include: sortedSet(wanted),
    exclude: sortedSet(
      unwanted.filter(
        (pattern) =>
          !isWithin(
            pattern,
            unwanted.filter((other) => other !== pattern),
          ),
      ),
    ),
    ...(only && !isNarrower && !isWider && { only: sortedSet(only) }),
  };
}

export class Srcs {
  readonly #study: Study;
  readonly #groups: ReadonlyMap<string, readonly Group[]>;
  readonly #homes: ReadonlySet<string>;
  /** By Bazel package, its files from its own folder. */
  readonly #filesIn: (home: string) => string[];
  /** A folder's groups under one tsconfig have one share, and finding it asks git. */
  readonly #shares = memoized((project: Project) => memoized((home: string) => this.#shareOf(project, home)));

  constructor(study: Study, groups: readonly Group[]) {
    this.#study = study;
    this.#groups = groupBy(groups, ({ home }) => home);
    this.#homes = new Set([...study.repository.buildFiles.keys(), ...this.#groups.keys()]);
    const { files, unnameable } = study.repository;
    const byHome = groupBy([...files, ...unnameable], (path) => closest(this.#homes, path));
    this.#filesIn = memoized((home) => (byHome.get(home) ?? []).map((path) => path.slice(home.length + 1)));
  }

  /** `unwanted` are patterns that the user has excluded. */
  of(group: Group, unwanted: readonly string[]): { glob?: Selection; listed: string[] } {
    const { home } = group;
    const files = this.#filesIn(home);
    const wanted = new Set(this.#pathsOf(group).filter((path) => !unwanted.some((pattern) => excludes(pattern, path))));
    const general = this.#selectionOf(group);
    if (general === undefined || general.include.length === 0) return { listed: [...wanted] };

    const others = [...select(general, files)].filter((path) => !wanted.has(path));
    const exceptions = others.flatMap((path) =>
      unwanted.some((pattern) => excludes(pattern, path)) ? [] : this.#exceptionFor(home, path, wanted),
    );
    const glob = { ...general, exclude: sortedSet([...general.exclude, ...exceptions]) };
    const selected = select(glob, files);
    return { glob, listed: [...wanted].filter((path) => !selected.has(path)) };
  }

  #pathsOf({ home, sources }: Group): string[] {
    return sources.map(({ path }) => path.slice(home.length + 1));
  }

  /** A rule of the user's is taken to have the whole of a folder that is its alone. */
  #exceptionFor(home: string, path: string, wanted: ReadonlySet<string>): string {
    const folders = Array.from(path.matchAll(/\//g), ({ index }) => path.slice(0, index));
    const isTheirs = (folder: string): boolean => ![...wanted].some((file) => isInside(file, folder));
    const whole = this.#study.existing.owners.has(`${home}/${path}`) ? folders.find(isTheirs) : undefined;
    return (whole ?? path).replace(/[^ -~\xa0-\uffff]/g, "?");
  }

  #selectionOf(group: Group): Selection | undefined {
    if (group.first) {
      const share = this.#shares(group.first)(group.home);
      const { include: only, exclude, javascript } = this.#regionOf(group.project, group.home);
      return tidy({
        ...share,
        only,
        exclude: [...share.exclude, ...exclude],
        javascript: javascript && share.javascript,
      });
    }
    const siblings = ROLES_WITH_GLOBS.flatMap((role) =>
      this.#groups.get(group.home)!.filter((other) => other.role === role && other.project === group.project),
    );
    const index = siblings.indexOf(group);
    if (index < 0) return undefined;
    const share = this.#shares(group.project)(group.home);
    const patterns = siblings.slice(0, -1).map((sibling) => this.#conventionsOf(sibling, share));
    const only = patterns[index];
    if (only?.length === 0) return undefined;
    return tidy({ ...share, exclude: [...share.exclude, ...patterns.slice(0, index).flat()], ...(only && { only }) });
  }

  /** The patterns that tell a group's files from the rest. One that mostly matches others' files is no use. */
  #conventionsOf(group: Group, share: Selection): string[] {
    const all = [...select(share, this.#filesIn(group.home))];
    const own = new Set(this.#pathsOf(group));
    const isTelling = (pattern: string): boolean => {
      const matched = all.filter((path) => excludes(pattern, path));
      return matched.length > 0 && 2 * matched.filter((path) => own.has(path)).length >= matched.length;
    };
    return sortedSet([...own].flatMap((path) => conventionOf(path, group.role) ?? [])).filter(isTelling);
  }

  /** What a tsconfig includes in a Bazel package. */
  #regionOf({ include, exclude, config }: Project, home: string): Selection {
    const inHome = (patterns: readonly string[]): string[] =>
      patterns
        .flatMap((pattern) => fromFolder(pattern, home))
        .filter((pattern) => closest(this.#homes, `${home}/${fixedPart(pattern)}`.replace(/\/$/, "")) === home);
    const excluded = inHome(exclude).filter((pattern) => !/^(?:\*\*\/)?node_modules(?:\/\*\*\/\*)?$/.test(pattern));
    return {
      include: excluded.includes("**/*") ? [] : inHome(include).filter((pattern) => !namesNoCode(pattern)),
      exclude: excluded,
      javascript: config.allowsJavaScript,
    };
  }

  /** That region, less what a build writes and what other tsconfigs take. */
  #shareOf(project: Project, home: string): Selection {
    const { projects, repository, written } = this.#study;
    const region = this.#regionOf(project, home);
    const inRegion = [...select(region, this.#filesIn(home))];
    const projectOf = (path: string): Project | undefined => projects.byFile.get(`${home}/${path}`);
    const below = ({ config: { folder } }: Project): string[] =>
      isInside(folder, home) ? [folder.slice(home.length + 1)] : [];

    // Two that include each other's files mostly keep those in their own folders.
    const rivals = [...new Set(this.#groups.get(home)!.map((group) => group.first ?? group.project))].flatMap(
      (rival) => {
        const taken = inRegion.filter((path) => projectOf(path) === rival);
        if (rival === project || taken.length === 0) return [];
        const theirs = this.#regionOf(rival, home);
        const isMutual = inRegion.some((path) => projectOf(path) === project && covers(theirs, path));
        const isNear = isMutual && taken.every((path) => below(rival).some((folder) => isInside(path, folder)));
        return tidy({
          ...theirs,
          include: theirs.include.filter((pattern) => region.include.some((other) => mayMeet(pattern, other))),
          exclude: [...theirs.exclude, ...(isMutual && !isNear ? below(project) : [])],
          ...(isNear && { only: below(rival) }),
        });
      },
    );
    const isWhole = ({ exclude, only, javascript }: Selection): boolean =>
      exclude.length === 0 && !only && (javascript || !region.javascript);

    const known = (written.get(home)?.rules ?? []).flatMap(({ call }) =>
      patternsOf(call).exclude.map(({ value }) => value),
    );
    const isSelected = (path: string): boolean => select(region, [path.slice(home.length + 1)]).size > 0;
    const outputs = repository.outputsIn(home, known, isSelected).filter((path) => closest(this.#homes, path) === home);
    return {
      ...region,
      exclude: [
        ...region.exclude,
        ...outputs.map((path) => path.slice(home.length + 1)),
        ...rivals.filter(isWhole).flatMap(({ include }) => include),
      ],
      without: rivals.filter((rival) => !isWhole(rival)),
    };
  }
}

/** Groups without files, wherever a tsconfig would include a new file that no other group's patterns take. */
export function emptyGroups({ projects, existing, layout, repository }: Study, groups: readonly Group[]): Group[] {
  const homes = new Set([ROOT, ...repository.buildFiles.keys(), ...groups.map(({ home }) => home)]);
  const theirs = new Set([
    ...existing.closedFolders,
    ...Array.from(existing.owners.keys(), (path) => layout.homeOf(path)),
  ]);
  const byHome = groupBy(groups, ({ home }) => home);
  const used = new Set(groups.map(({ project }) => project));
  return [...homes].flatMap((home) =>
    [...used].flatMap((project): Group[] => {
      const hasGlob = byHome
        .get(home)
        ?.some((group) => group.project === project && ROLES_WITH_GLOBS.includes(group.role));

      // One that nothing runs, and that stands further up, is mostly there for editors.
      if (hasGlob || theirs.has(home) || (!project.isNamed && isInside(home, project.config.folder))) return [];
      const sample = project.include
        .flatMap((pattern) => fromFolder(pattern, home))
        .flatMap((pattern) => sampleOf(pattern, home))
        .find((path) => closest(homes, path) === home && projects.wouldGoTo(path) === project);
      return sample === undefined ? [] : [{ home, project, role: roleByName(layout, sample, project), sources: [] }];
    }),
  );
}

/** A file that an `include` pattern would match, if it is not just one file's name. */
function sampleOf(pattern: string, home: string): string[] {
  const whole = spelledOut(pattern);
  const path = whole
    .replaceAll("**/", "")
    .replace(/\*$/, whole.endsWith(".*") ? "ts" : "*.ts")
    .replace(/[*?]/g, "x");
  return /[*?]/.test(whole) && isTypeScript(path) ? [`${home}/${path}`] : [];
}
