// Target graphs in which values travel from target to target, and are used rightly or wrongly at each stop.
import fc from "fast-check";
import type { Graph, Target } from "../../support/project.ts";
import { NPM, ORIGINS } from "./origins.ts";
import { RELAYS } from "./relays.ts";

const TARGETS = 4;

const BASE_OPTIONS = {
  strict: true,
  target: "es2022",
  module: "preserve",
  allowJs: true,
  checkJs: true,
  skipLibCheck: true,
};

/** They change how a target resolves or reads its dependencies, and none changes a verdict on its own files. */
const OPTION_VARIANTS = [
  {},
  { module: "esnext", moduleResolution: "bundler" },
  { outDir: "out", rootDir: "." },
  { noEmit: true, removeComments: true },
];

export const settingArbitrary = fc.record({
  mode: fc.constantFrom("checked", "checked", "unchecked", "annotated"),
  variant: fc.nat(OPTION_VARIANTS.length - 1),
  usesAliases: fc.boolean(),
});

const stopArbitrary = fc.record({
  relay: fc.constantFrom(...Object.keys(RELAYS)),
  /** How many targets further up it is. */
  rise: fc.constantFrom(1, 1, 1, 0, 2),
  claimsString: fc.boolean(),
});

export const flowArbitrary = fc.record({
  origin: fc.constantFrom(...Object.keys(ORIGINS)),
  start: fc.nat(1),
  isString: fc.boolean(),
  /** Part of its files' names. */
  salt: fc.nat(1),
  stops: fc.array(stopArbitrary, { minLength: 2, maxLength: 4 }),
});

export const planArbitrary = fc.record({
  settings: fc.array(settingArbitrary, { minLength: TARGETS, maxLength: TARGETS }),
  flows: fc.array(flowArbitrary, { minLength: 1, maxLength: 8, size: "max" }),
});

export type Plan = typeof planArbitrary extends fc.Arbitrary<infer Value> ? Value : never;

export interface Generated {
  graph: Graph;
  /** `FILE:LINE TS2322` for each error that was planted in a checked target. */
  planted: string[];
}

export function generate({ settings, flows }: Plan): Generated {
  const drafts = settings.map(() => ({
    files: { "index.ts": "export {};" } as Target["files"],
    deps: new Set<string>(),
    needsDom: false,
  }));
  const planted: string[] = [];

  flows.forEach(({ origin, start, isString, salt, stops }, index) => {
    let [at, name] = [start, `f${index}s${salt}`];
    const made = ORIGINS[origin](name, isString ? "string" : "number", isString ? '"text"' : "1");
    Object.assign(drafts[at].files, made.files);
    for (const dep of made.npm ?? []) drafts[at].deps.add(`@npm//${dep}`);
    drafts[at].needsDom ||= made.needsDom === true;

    let original = (v: string): string => v;
    for (const { relay, rise, claimsString } of stops) {
      const next = Math.min(at + rise, TARGETS - 1);
      if (next !== at) drafts[next].deps.add(`t${at}`);
      const from = settings[next].usesAliases ? `@t${next}/t${at}/${name}.js` : `../t${at}/${name}.js`;
      [at, name] = [next, `${name}r`];
      const use = [
        `import { v } from "${from}";`,
        `const leaf: ${claimsString ? "string" : "number"} = ${made.leaf(original("v"))};`,
        ...(made.probes?.(original("v")) ?? []).map((probe) => `void 0, ${probe}`),
      ];
      const { text, extension = ".ts", inner = (v) => v } = RELAYS[relay](from);
      Object.assign(drafts[at].files, { [`${name}_use.ts`]: use.join("\n"), [name + extension]: text });
      if (claimsString !== isString && settings[at].mode !== "unchecked")
        planted.push(`t${at}/${name}_use.ts:2 TS2322`);
      const outer = original;
      original = (v) => outer(inner(v));
    }
  });

  const targets = drafts.map(({ files, deps, needsDom }, index): [string, Target] => {
    const { mode, variant } = settings[index];
    const lib = needsDom ? ["es2022", "dom"] : ["es2022"];
    const compilerOptions = {
      ...BASE_OPTIONS,
      ...OPTION_VARIANTS[variant],
      lib,
      paths: { [`@t${index}/*`]: ["../*"] },
    };
    const target = { deps: [...deps], unchecked: mode === "unchecked", annotated: mode === "annotated" };
    return [`t${index}`, { ...target, files: { ...files, "tsconfig.json": { compilerOptions } } }];
  });
  const paths = Object.fromEntries(settings.map((_, index) => [`@t${index}/*`, ["./*"]]));
  const lib = drafts.some(({ needsDom }) => needsDom) ? ["es2022", "dom"] : ["es2022"];
  return {
    graph: {
      targets: Object.fromEntries(targets),
      npm: NPM,
      compilerOptions: { ...BASE_OPTIONS, lib, paths, types: ["host"] },
    },
    planted,
  };
}
