// The workspace's TypeScript targets, as their surveys describe them.
import { closure, readManifest, type Survey } from "../checker/index.ts";
import { groupBy } from "../commands/collections.ts";
import { isLocal } from "../commands/edit.ts";

export class Libraries {
  /** The libraries that can be listed in deps. Other repositories are known by canonical name only, which is not for BUILD files. */
  readonly all: readonly Survey[];
  readonly #byLabel: ReadonlyMap<string, Survey>;
  readonly #byFile: ReadonlyMap<string, { readonly library: Survey }[]>;
  readonly #byPackageName: ReadonlyMap<unknown, { readonly library: Survey; readonly path: string }[]>;
  readonly #bySource: ReadonlyMap<string, { readonly library: Survey }[]>;
  readonly #byCall: ReadonlyMap<string, Survey[]>;
  readonly #closures = new Map<string, Set<string>>();

  constructor(surveys: readonly Survey[]) {
    // A target may have been built in several configurations.
    const distinct = [...new Map(surveys.map((survey) => [survey.rule, survey])).values()];
    this.#byLabel = new Map([
      ...distinct.map((survey) => [survey.target, survey] as const),
      ...distinct.map((survey) => [survey.rule, survey] as const),
    ]);
    this.all = distinct
      .filter(({ isLibrary, rule }) => isLibrary && isLocal(rule))
      .sort((a, b) => (a.rule < b.rule ? -1 : 1));
    const files = this.all.flatMap((library) => library.files.map((file) => ({ file, library })));
    this.#byFile = groupBy(files, ({ file }) => file);
    const checked = distinct.filter(({ isChecked }) => isChecked);
    const sources = checked.flatMap((library) => library.sources.map((source) => ({ source, library })));
    this.#bySource = groupBy(sources, ({ source }) => source);
    this.#byCall = groupBy(checked, ({ call }) => call);
    const manifests = this.all.flatMap((library) =>
      Object.entries(library.manifests).map(([path, text]) => ({ library, path, name: readManifest(text).name })),
    );
    this.#byPackageName = groupBy(manifests, ({ name }) => name);
  }

  get(label: string): Survey | undefined {
    return this.#byLabel.get(label);
  }

  withFile(file: string | undefined): Survey[] {
    return (this.#byFile.get(file ?? "") ?? []).map(({ library }) => library);
  }

  /** The checked targets that have a file among their sources. */
  checking(source: string): Survey[] {
    return (this.#bySource.get(source) ?? []).map(({ library }) => library);
  }

  /** Whether an edit to its call in the BUILD file reaches no other checked target. */
  hasOwnCall({ call, target }: Survey): boolean {
    return (this.#byCall.get(call) ?? []).every((other) => other.target === target);
  }

  /** The libraries that have a package.json of this name, each with its path. */
  withPackageName(name: string): readonly { readonly library: Survey; readonly path: string }[] {
    return this.#byPackageName.get(name) ?? [];
  }

  /** Whether `from` is `to`, or depends on it at any depth. */
  reaches(from: Survey, to: Survey): boolean {
    const below = (label: string): readonly string[] => this.get(label)?.below ?? [];
    if (!this.#closures.has(from.rule)) this.#closures.set(from.rule, closure([from.rule], below));
    return this.#closures.get(from.rule)!.has(to.rule);
  }
}
