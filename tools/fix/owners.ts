// Finds who provides what a target names and cannot find.
import {
  type Compiler,
  FileTree,
  followLent,
  isRelative,
  type Report,
  virtualPath,
  type Gap,
  isInside,
  matchesModulePattern,
  packageNameOf,
  parentOf,
  type Query,
  readManifest,
  ROOT,
  type Survey,
  typesPackageOf,
  workspacePath,
} from "../checker/index.ts";
import { groupBy, preferring } from "../commands/collections.ts";
import { isLocal } from "../commands/edit.ts";
import type { Libraries } from "./libraries.ts";
import { type Choice, isNodeModule, type NpmPackages } from "./packages.ts";

export interface MissingName {
  readonly gap: Gap;
  /** The name and its file, for messages. */
  readonly what: string;
  readonly choices: readonly Choice[];
  /** Whether the choices only share the name, so that the error may as well be a plain mistake. */
  readonly isGuess?: boolean;
  /** What to tell the user, if there is no choice. */
  readonly advice?: string;
  /** Why there is no choice, if that is said once for many names. */
  readonly cause?: Cause;
}

export type Cause =
  | { readonly kind: "unreadable" }
  | { readonly kind: "generated"; readonly place: string }
  | { readonly kind: "unlisted"; readonly manifest: string; readonly name: string };

type Answer = Omit<MissingName, "gap" | "what">;
type ImportGap = Gap & { readonly reference: Query["reference"] };

const choicesOf = (libraries: readonly Survey[]): Choice[] => libraries.map(({ rule }) => [rule]);

export function describeGap(gap: Gap): string {
  const place = `(${workspacePath(gap.file)})`;
  if ("name" in gap) return `the ${gap.kind} ${gap.name} ${place}`;
  const { kind, text } = gap.reference;
  if (gap.kind === "untyped import") return `the types of "${text}" ${place}`;
  return kind === "types" ? `the types "${text}"` : `"${text}" ${place}`;
}

export class Owners {
  readonly #compiler: Compiler;
  readonly #libraries: Libraries;
  readonly #packages: NpmPackages;

  constructor(compiler: Compiler, libraries: Libraries, packages: NpmPackages) {
    this.#compiler = compiler;
    this.#libraries = libraries;
    this.#packages = packages;
  }

  /** The owners of what the checks could not find. */
  ofGaps(allGaps: readonly Gap[]): MissingName[] {
    const gaps = allGaps.filter(({ target }) => isLocal(target) && this.#libraries.get(target));
    const imports = this.#ofImports(gaps.filter((gap): gap is ImportGap => gap.kind === "import"));
    return gaps.map((gap) => {
      const user = this.#libraries.get(gap.target)!;
      const named = (answer: Answer): MissingName => ({ gap, what: describeGap(gap), ...answer });
      if (gap.kind === "global") return named({ choices: this.#ofGlobal(user, gap.name, gap.file) });
      if (gap.kind === "member") return named(this.#ofMember(user, gap.name, gap.message));

      const { text } = gap.reference;
      const types = (): Choice[] => this.#packages.named(typesPackageOf(packageNameOf(text)), gap.file);
      const answer = imports.get(gap) ?? { choices: types() };
      const declarers = this.#declarers(user, ({ modules }) => declares(modules, text));
      return named(answer.choices.length > 0 || declarers.length === 0 ? answer : { choices: choicesOf(declarers) });
    });
  }

  /** The owners of the imports that are sure to fail, since the owner is not below the target. That takes no check. */
  ofSurveys(surveys: readonly Survey[]): MissingName[] {
    const libraries = this.#libraries;
    const gaps = surveys.flatMap((user) => {
      const below = [user, ...libraries.all.filter((library) => libraries.reaches(user, library))];
      const modules = below.flatMap((library) => library.modules);
      return user.imports
        .filter(({ reference }) => !declares(modules, reference.text))
        .map(({ importer: file, reference }): ImportGap => ({
          target: user.target,
          file,
          isError: false,
          kind: "import",
          reference,
        }));
    });
    return [...this.#ofImports(gaps)].flatMap(([gap, { choices }]) => {
      const owner = libraries.get(choices[0]?.[0] ?? "");
      const isSure = choices.length === 1 && !(owner && libraries.reaches(libraries.get(gap.target)!, owner));
      return isSure ? { gap, what: describeGap(gap), choices } : [];
    });
  }

  /** The imports that a check finds further down, and the package manager would not link: no dep is to mend those. */
  unlinkedIn(reports: readonly Report[]): Map<object, MissingName> {
    const gaps = new Map<object, ImportGap>();
    for (const { target, findings } of reports.filter(({ target: label }) => this.#libraries.get(label))) {
      for (const finding of findings) {
        const text = /^"([^"]+)" belongs to /.exec(finding.message)?.[1];
        if (finding.fix?.action !== "add" || !finding.location || text === undefined) continue;
        const reference = { kind: "module", mode: "default", text } as const;
        const file = virtualPath(finding.location.file);
        gaps.set(finding, { target, file, isError: finding.severity === "error", kind: "import", reference });
      }
    }
    const answers = this.#ofImports([...gaps.values()]);
    return new Map(
      [...gaps].flatMap(([finding, gap]) =>
        answers.get(gap)!.cause ? [[finding, { gap, what: describeGap(gap), ...answers.get(gap)! }]] : [],
      ),
    );
  }

  /** Every library's files, with the lock's links. With `byName`, any package can also be imported by its name. */
  #tree(byName: boolean): FileTree {
    const files = new Map<string, string>();
    const links = this.#packages.links();
    for (const library of this.#libraries.all) {
      for (const path of library.files) if (!files.has(path)) files.set(path, "");
      for (const [from, to] of Object.entries(library.aliases)) if (from !== to) links.set(from, to);
      for (const [path, text] of Object.entries(library.manifests)) {
        const { name } = readManifest(text);
        files.set(path, text);
        if (byName && typeof name === "string") links.set(`${ROOT}/node_modules/${name}`, parentOf(path));
      }
    }
    followLent(files, links);
    return new FileTree(files, links, new Map());
  }

  #ofImports(gaps: readonly ImportGap[]): Map<Gap, Answer> {
    if (gaps.length === 0) return new Map();
    const byTarget = [...groupBy(gaps, ({ target }) => this.#libraries.get(target)!)];
    const groups = byTarget.map(
      ([{ resolution }, own]) =>
        [resolution, own.map(({ file, reference }) => ({ importer: file, reference }))] as const,
    );
    const [asLocked, byName] = [false, true].map((flag) => this.#compiler.resolve(this.#tree(flag), groups).flat());
    this.#compiler.release();
    const ordered = byTarget.flatMap(([, own]) => own);
    return new Map(ordered.map((gap, index) => [gap, this.#ofImport(gap, asLocked![index], byName![index])]));
  }

  #ofImport({ target, file: importer, reference }: ImportGap, asLocked?: string, byName?: string): Answer {
    const libraries = this.#libraries;
    if (libraries.withFile(asLocked).length > 0) return { choices: choicesOf(libraries.withFile(asLocked)) };

    // An npm package imports a workspace. That may well close a cycle, which is nobody's mistake.
    if (importer.includes("/node_modules/")) return { choices: choicesOf(libraries.withFile(byName)), isGuess: true };

    const name = packageNameOf(reference.text);
    const [locked] = this.#packages.closest(name, importer);
    const namesakes = locked?.isLink === false ? [] : libraries.withPackageName(name);
    const candidates = namesakes.map(({ library }) => library);
    const user = libraries.get(target)!;

    const isOwn = namesakes.some(({ path }) => isInside(importer, parentOf(path)));
    const packages = this.#packages;
    const home = packages.workspaceOf(importer);
    const isInLock =
      packages.anywhere(name).length > 0 || namesakes.some(({ path }) => packages.workspaces.has(parentOf(path)));
    const isInstalled = locked !== undefined || packages.forImport({ importer, reference }).length > 0;
    if (home !== undefined && isInLock && !isInstalled && !isRelative(reference.text) && !isNodeModule(reference.text))
      return isOwn
        ? { choices: [], advice: "A package can import only its `exports` by its own name." }
        : { choices: [], cause: { kind: "unlisted", manifest: `${home}/package.json`, name } };

    // Under rules_js a name leads through its link, even to a package of the workspace. Its own files cannot list that.
    const isReached = candidates.some((library) => libraries.reaches(user, library));
    if (locked && locked.isLink === undefined && !isOwn && !isReached)
      return { choices: this.#packages.forImport({ importer, reference }) };

    if (new Set(namesakes.map(({ path }) => path)).size > 1) return { choices: choicesOf(candidates) };
    if (locked?.isLink !== false && libraries.withFile(byName).length > 0)
      return { choices: choicesOf(libraries.withFile(byName)) };

    if (candidates.some((library) => user.below.includes(library.rule)))
      return { choices: [], advice: `${workspacePath(namesakes[0]!.path)} leads to no source for it.` };

    // The package.json points at files that only a build writes. Its tests share it, and depend on the library.
    const isLowest = (library: Survey): boolean => candidates.every((other) => libraries.reaches(other, library));
    if (candidates.length > 0)
      return {
        choices: choicesOf(
          preferring(
            preferring(candidates, ({ isTestOnly }) => !isTestOnly),
            isLowest,
          ),
        ),
      };

    // The lock's target for a workspace is an unchecked copy, and no stand-in for the workspace's own target.
    const folder = locked?.folder;
    const inside = folder && libraries.all.find(({ files }) => files.some((file) => isInside(file, folder)));
    if (inside) return { choices: [], advice: `Give ${inside.rule} its package_json, so that its name leads there.` };
    return { choices: this.#packages.forImport({ importer, reference }) };
  }

  /** Other libraries that pass the test. Those that the target could list win over the rest. */
  #declarers(user: Survey, test: (library: Survey) => boolean): Survey[] {
    const declarers = this.#libraries.all.filter((library) => library.rule !== user.rule && test(library));
    return preferring(
      declarers,
      (library) => !this.#libraries.reaches(library, user) && (user.isTestOnly || !library.isTestOnly),
    );
  }

  #ofGlobal(user: Survey, name: string, file: string): Choice[] {
    const ofPackage = user.loadsDirectTypes ? this.#packages.forGlobal(name, file) : [];
    return [...choicesOf(this.#declarers(user, ({ globals }) => globals.includes(name))), ...ofPackage];
  }

  /** The type in the message may only inherit from the augmented one, so a member's name alone still makes a guess. */
  #ofMember(user: Survey, name: string, message: string): Answer {
    const words = new Set(
      message
        .replaceAll("[]", " array ")
        .toLowerCase()
        .split(/[^\w$@/.-]+|\.(?!\/)/),
    );
    const adding = (isWanted: (of: string) => boolean): Survey[] =>
      this.#declarers(
        user,
        (library) =>
          !this.#libraries.reaches(user, library) &&
          (library.members.some((member) => member.name === name && isWanted(member.of)) ||
            (library.globals.includes(name) && words.has("globalthis"))),
      );
    const sure = adding((of) => words.has(of.toLowerCase()));
    return sure.length > 0 ? { choices: choicesOf(sure) } : { choices: choicesOf(adding(() => true)), isGuess: true };
  }
}

function declares(patterns: readonly string[], specifier: string): boolean {
  return patterns.some((pattern) => matchesModulePattern(pattern, specifier));
}
