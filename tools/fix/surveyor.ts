// Learns what the workspace's targets hold, and makes other rules run only where nothing else can tell.
import { posix } from "node:path";
import { isInside, isReadable, isRelative, parentOf, type Survey } from "../checker/index.ts";
import type { Build } from "../commands/bazel.ts";
import type { Invocation } from "../commands/command.ts";
import { buildWithAspect, readOutputs } from "../commands/outputs.ts";
import { Libraries } from "./libraries.ts";
import type { MissingName } from "./owners.ts";

/** Of every target, from its source files alone. */
export const SKETCHES = "tscheck_fix_sketches";

/** Of the checked targets and all that their checks need; sketches of the rest. */
const SURVEYS = "tscheck_fix_surveys";
const OWN_SURVEY = "tscheck_fix_own_survey";

/** Of two for one target, the later counts. */
export const surveysOf = (build: Build): Survey[] => [
  ...readOutputs<Survey>(build, ".tssketch"),
  ...readOutputs<Survey>(build, ".tssurvey"),
];

/** A sketch has the names of generated files. It lacks what a directory holds, and what `declare module` may cover. */
function mayOwn({ unbuilt = [] }: Survey, { gap }: MissingName): boolean {
  if (gap.kind !== "import") return false;
  const { text } = gap.reference;
  const isCode = isRelative(text) && (isReadable(text) || posix.extname(text) === "");
  if (!isCode) return unbuilt.length > 0;
  const place = posix.resolve(parentOf(gap.file), text);
  return unbuilt.some((path) => path.endsWith("/") && isInside(place, posix.dirname(path)));
}

export class Surveyor {
  libraries = new Libraries([]);
  /** The last build of the pattern's targets. */
  selected!: Build;
  /** Those to pass to every build. */
  flags: readonly string[] = [];
  readonly #invocation: Invocation;
  #elsewhere: Survey[] = [];
  readonly #asked = new Set<string>();

  constructor(invocation: Invocation) {
    this.#invocation = invocation;
  }

  async start(): Promise<void> {
    const isWhole = this.#invocation.patterns.join() === "//...";
    const { flags, ...first } = await buildWithAspect(this.#invocation, isWhole ? SURVEYS : SKETCHES, ["//..."]);
    this.flags = flags;
    if (isWhole) return this.#take(first);
    this.#elsewhere = surveysOf(first);
    await this.refresh();
  }

  /** Only the pattern's targets, and those below them, are ever edited. */
  async refresh(): Promise<void> {
    const { bazel, patterns } = this.#invocation;
    this.#take(await bazel.build(SURVEYS, patterns, this.flags));
  }

  /** Builds the generated files of the libraries that alone could own an import. Returns whether there were any. */
  async lookCloser(missing: readonly MissingName[]): Promise<boolean> {
    const orphans = missing.filter(
      ({ gap, choices, cause }) =>
        gap.isError && choices.length === 0 && cause?.kind !== "unlisted" && cause?.kind !== "unreadable",
    );
    const suspects = this.libraries.all.filter(
      (library) => !this.#asked.has(library.rule) && orphans.some((name) => mayOwn(library, name)),
    );
    if (suspects.length === 0) return false;
    const { bazel, say } = this.#invocation;
    for (const { rule } of suspects) this.#asked.add(rule);
    say(`No source file provides ${orphans[0]!.what}. Building the generated files that could...`);
    const labels = new Set(suspects.flatMap(({ rule, target }) => [rule, target]));
    this.#elsewhere.push(...surveysOf(await bazel.build(OWN_SURVEY, [...labels], this.flags)));
    this.#take(this.selected);
    return true;
  }

  #take(selected: Build): void {
    this.selected = selected;
    const all = [...this.#elsewhere, ...surveysOf(selected)];
    this.libraries = new Libraries([...all.filter(({ unbuilt }) => unbuilt), ...all.filter(({ unbuilt }) => !unbuilt)]);
  }
}
