// Writes the target graph that a plan describes.
import { closure, type Files, type Graph, type Target } from "../../testing/project.ts";
import { filesOfCode, probeOf } from "./code.ts";
import { type Effect, EFFECTS } from "./effects.ts";
import { type Made, ORIGINS } from "./origins.ts";
import { NPM } from "../packages.ts";
import { type Flow, type PlacedEffect, type Plan, type Setting, TARGETS } from "./plans.ts";
import { RELAYS } from "./relays.ts";

export const BASE_OPTIONS = {
  strict: true,
  target: "es2022",
  module: "preserve",
  allowJs: true,
  checkJs: true,
  skipLibCheck: true,
  jsx: "preserve",
  noErrorTruncation: true,
};

/** They change how a target resolves or reads its dependencies, and none changes a verdict on its own files. */
const OPTION_VARIANTS = [
  {},
  { module: "esnext", moduleResolution: "bundler" },
  { outDir: "out", rootDir: "." },
  { noEmit: true, removeComments: true },
];

/** They change what the compiler infers. */
const STRICTNESS = [{}, { noUncheckedIndexedAccess: true }, { strictNullChecks: false }];

const WORKS_ANYWHERE = /_(?:global|env)\./;

/** One target, as the oracle is to see it. */
export interface Expectation {
  name: string;
  deps: string[];
  /** All that it depends on, and itself. */
  closure: string[];
  options: { lib: string[]; types: string[]; paths: Record<string, string[]> };
  /** Whether all of `closure` have its `types`, its `lib` and its strictness. */
  isUniform: boolean;
  /** The files that add globals or augmentations, or import for effect. They enter any dependent's program. */
  flowing: string[];
  /** `FILE:LINE TS2322` for each error that was planted. */
  planted: string[];
  /** The files whose errors are hidden, or say only that something is lacking. */
  lacking: string[];
  /** The files that use a value whose type may be lost on the way. */
  doubtful: string[];
}

export interface Generated {
  graph: Graph;
  expectations: Expectation[];
}

class Draft {
  readonly files: Files = { "index.ts": "export interface Open {}" };
  readonly deps = new Set<Draft>();
  readonly npm = new Set<string>();
  readonly environment = new Set<"dom" | "host">();
  readonly marks = { flowing: [], planted: [], lacking: [], doubtful: [] } as Pick<
    Expectation,
    "doubtful" | "flowing" | "lacking" | "planted"
  >;

  constructor(
    readonly name: string,
    readonly setting: Setting,
    readonly strictness: object,
  ) {}

  dependOn(other: Draft): void {
    if (other !== this) this.deps.add(other);
  }

  mark(kind: keyof Draft["marks"], ...files: string[]): void {
    this.marks[kind].push(...files.map((file) => `${this.name}/${file}`));
  }

  get below(): Draft[] {
    return closure([...this.deps], (draft) => [...draft.deps]);
  }

  get isUniform(): boolean {
    return this.below.every((other) => other.agreesWith(this) && other.strictness === this.strictness);
  }

  agreesWith({ environment }: Draft): boolean {
    return environment.size === this.environment.size && [...environment].every((part) => this.environment.has(part));
  }
}

function hide(text: string, comment: NonNullable<Flow["hiddenBy"]>): string {
  if (comment === "@ts-nocheck") return `// ${comment}\n${text}`;
  const namesSomethingLacking = /\b(?:[gG]|Api)_|\bhold\(|from "|import\("/;
  return text.replace(/^.*$/gm, (line) => (namesSomethingLacking.test(line) ? `// ${comment}\n${line}` : line));
}

function make({ origin, isString, salt }: Flow, index: number): Made & { name: string } {
  const name = `f${index}s${salt}`;
  return { name, ...ORIGINS[origin](name, isString ? "string" : "number", isString ? '"text"' : "1") };
}

function addOrigin(drafts: Draft[], flow: Flow, made: ReturnType<typeof make>): void {
  const { hiddenBy } = flow;
  const draft = drafts[flow.start];

  // Globals that are left out go to the top, which has them without being a dependency.
  const home = hiddenBy ? drafts[TARGETS - 1] : flow.hasGlobalsBelow ? drafts[0] : draft;
  for (const [file, text] of Object.entries(made.files)) {
    if (WORKS_ANYWHERE.test(file)) {
      home.files[file] = text;
      home.mark("flowing", file);
      if (!hiddenBy) draft.dependOn(home);
    } else {
      const isSeen = draft.setting.mode !== "unchecked" && !file.endsWith(".d.ts");
      draft.files[file] = hiddenBy && isSeen ? hide(text as string, hiddenBy) : text;
      if (hiddenBy) draft.mark("lacking", file);
    }
  }
  if (hiddenBy) return;
  for (const dep of made.npm ?? []) draft.npm.add(dep);
  if (made.needs === "host") draft.npm.add("@types/host");
}

function addStops(drafts: Draft[], flow: Flow, made: ReturnType<typeof make>): void {
  let [at, name] = [flow.start, made.name];
  let isCutOff = flow.hiddenBy !== undefined;
  let isWholeModule = false;
  let isAnnotated = false;
  let original = (v: string): string => v;
  for (const { relay, rise, claimsString } of flow.stops) {
    const previous = drafts[at];
    at = Math.min(at + rise, TARGETS - 1);
    const draft = drafts[at];
    draft.dependOn(previous);
    const from = `${draft.setting.usesAliases ? `@${draft.name}` : ".."}/${previous.name}/${name}.js`;
    name = `${name}r`;

    // These pass on the origin's other exports with `v`.
    isWholeModule ||= relay === "namespaceExport" || relay === "dynamicImport" || relay === "star";
    isCutOff ||= made.needs !== undefined && !draft.environment.has(made.needs);
    const isDoubtful = isCutOff && (!made.standsAlone || (isWholeModule && flow.origin.endsWith("InOtherExport")));

    // An export that breaks its target's demand for annotations has no declarations, and is read as it stands.
    isAnnotated ||= previous.setting.mode === "annotated";
    const isUnsettled =
      isAnnotated &&
      flow.origin === "inferenceUnderOptions" &&
      drafts.some(({ strictness }) => strictness !== draft.strictness);
    const use = [
      `import { v } from "${from}";`,
      `const leaf: ${claimsString ? "string" : "number"} = ${made.leaf(original("v"))};`,
      ...(isDoubtful || isUnsettled ? [] : (made.probes?.(original("v")) ?? [])).map((probe) => `void 0, ${probe}`),
    ];
    const { text, extension = ".ts", inner = (v) => v } = RELAYS[relay](from);
    Object.assign(draft.files, { [`${name}_use.ts`]: use.join("\n"), [name + extension]: text });

    // A target that suppresses its own error has `any` from `tsc` too. A warning is owed only to those above it.
    const isOwnChoice = isDoubtful && flow.hiddenBy !== undefined && at === flow.start;
    if (claimsString !== flow.isString && !isOwnChoice) draft.mark("planted", `${name}_use.ts:2 TS2322`);

    // The oracle finds an npm package whether or not the target lists it.
    if (isOwnChoice && (made.npm ?? made.needs)) draft.mark("lacking", `${name}_use.ts`);
    if (isDoubtful && !isOwnChoice) draft.mark("doubtful", `${name}_use.ts`);
    const outer = original;
    original = (v) => outer(inner(v));
  }
}

function addEffects(drafts: Draft[], { effects, types }: Plan): void {
  const place = ({ effect, at, pick, prefix }: PlacedEffect, index: number): Effect & { draft: Draft } => {
    const draft = drafts[at];
    const [folder, start] = prefix.endsWith("/") ? [prefix, ""] : ["", prefix];
    const below = `${folder && "../"}../${([...draft.deps][0] ?? draft).name}/index.js`;
    const made = EFFECTS[effect]({ name: `${start}e${index}`, pick, below, statesTypes: types !== undefined });
    for (const [file, text] of Object.entries(made.files)) {
      draft.files[folder + file] = text;
      if (!made.isInBodies) draft.mark("flowing", folder + file);
    }
    for (const dep of made.npm ?? []) draft.npm.add(dep);

    // Whoever imports the index then reaches this file ahead of its turn as a root.
    const entry = Object.keys(made.files).at(-1);
    if (pick % 2 === 1 && /_\w+\.ts$/.test(entry) && !entry.endsWith(".d.ts") && types !== "differing") {
      draft.files["index.ts"] +=
        `\nexport function enter${index}(): void { void import("./${folder}${entry.replace(/ts$/, "js")}"); }`;
    }
    return { ...made, draft };
  };
  const placed = effects.map(place);

  for (const draft of drafts) {
    // Where only some of the targets below agree with this one, neither oracle says what their bodies bring.
    const agreeing = draft.below.filter((other) => other.agreesWith(draft));
    const isSettled = draft.isUniform || !placed.some((made) => made.isInBodies && agreeing.includes(made.draft));
    const seen = isSettled ? placed : [];
    const lines = new Set(seen.flatMap(({ probes }) => probes));
    for (const dep of seen.flatMap(({ probesImport = [] }) => probesImport)) draft.npm.add(dep);
    if (types !== undefined) for (const line of ["later() satisfies number;", "hold;", "document;"]) lines.add(line);
    if (lines.size > 0) draft.files["probes.ts"] = ["export {};", ...lines].join("\n");
  }
}

/** One target reads the code itself, and one what that has inferred from it. */
function addCode([lowest, , middle, top]: Draft[], { code }: Plan): void {
  code.forEach((one, index) => {
    const name = `c${index}`;
    const from = `../${lowest.name}/${name}.js`;
    Object.assign(lowest.files, filesOfCode(name, one));
    middle.files[`${name}_probe.ts`] = probeOf(from, one);
    middle.files[`${name}.ts`] = `import * as all from "${from}";\nexport const v = { ...all };`;
    top.files[`${name}_probe.ts`] = `import { v } from "../${middle.name}/${name}.js";\nv satisfies never;`;
    middle.dependOn(lowest);
    top.dependOn(middle);
  });
}

export function generate(plan: Plan): Generated {
  const isDiffering = plan.types === "differing";
  const drafts = plan.settings.map(
    (setting, index) => new Draft(plan.names[index], setting, STRICTNESS[isDiffering ? setting.strictness : 0]),
  );
  const made = plan.flows.map(make);
  drafts.forEach((draft, index) => {
    const { hasDom, hasHost, listsPrevious } = draft.setting;
    const needs = (part: string): boolean =>
      plan.flows.some(({ start }, flow) => made[flow].needs === part && (start === index || !isDiffering));
    if (needs("dom") || (isDiffering && hasDom)) draft.environment.add("dom");
    if (needs("host") || hasHost || !isDiffering) draft.environment.add("host");
    if (listsPrevious && index > 0) draft.dependOn(drafts[index - 1]);
  });
  plan.flows.forEach((flow, index) => {
    addOrigin(drafts, flow, made[index]);
    addStops(drafts, flow, made[index]);
  });
  addCode(drafts, plan);
  addEffects(drafts, plan);

  const targets: Record<string, Target> = {};
  const expectations = drafts.map((draft): Expectation => {
    const { name, files, environment, below, setting } = draft;
    const types = plan.types === "differing" ? (environment.has("host") ? ["host"] : []) : plan.types;
    const lib = environment.has("dom") ? ["es2022", "dom"] : ["es2022"];
    const compilerOptions = {
      ...BASE_OPTIONS,
      ...OPTION_VARIANTS[setting.variant],
      ...draft.strictness,
      lib,
      types,
      paths: { [`@${name}/*`]: ["../*"] },
    };
    const deps = Array.from(draft.deps, (dep) => dep.name);
    const npm = new Set([...draft.npm, ...(types ?? []).map((entry) => `@types/${entry}`)]);
    targets[name] = {
      files: { ...files, "tsconfig.json": { compilerOptions } },
      deps: [...deps, ...Array.from(npm, (dep) => `@npm//${dep}`)],
      unchecked: setting.mode === "unchecked",
      annotated: setting.mode === "annotated",
    };
    return {
      name,
      deps,
      closure: [draft, ...below].map((other) => other.name),
      options: {
        ...draft.strictness,
        lib,
        types: types ?? ["host"],
        paths: Object.fromEntries(plan.names.map((other) => [`@${other}/*`, ["./*"]])),
      },
      isUniform: draft.isUniform,
      ...draft.marks,
    };
  });
  return { graph: { targets, npm: NPM }, expectations };
}
