// Ways for a file to change what the rest of its program sees, without being imported. Every target of a graph gets
// the probes of every effect, so they also show an effect that reaches too far.
import type { Files } from "../../testing/project.ts";
import { CHOOSERS, overload } from "../packages.ts";

export interface Effect {
  files: Files;
  npm?: string[];
  /** Lines of a module, which `tsc` may or may not accept. */
  probes: string[];
  /** The npm packages that the probes import. */
  probesImport?: string[];
  /** Whether it comes from an npm package that only bodies use, and so stays out of another environment. */
  isInBodies?: boolean;
}

export interface Setting {
  /** Unique in the graph. */
  name: string;
  /** Chooses among an effect's variants. */
  pick: number;
  /** How its files name a module that exports `Open`, in their own target or in a dep. */
  below: string;

  statesTypes: boolean;
}

const chooses = (tag: string): string[] => CHOOSERS.map((chooser) => `(null! as ${chooser})() satisfies "${tag}";`);

/** By specifier, the probes that show whether a file of an npm package was loaded. */
const PACKAGES: Record<string, Pick<Effect, "probes" | "probesImport">> = {
  "clock/zone": { probes: ['(await import("clock")).clock(1).zone;'], probesImport: ["clock"] },
  "box-lid": { probes: ['(await import("box")).box(1).lid;'], probesImport: ["box"] },
  reset: { probes: ['JSON.parse("1") satisfies number;'] },
  wrapper: { probes: ["wrapped;", ...chooses("second")] },
  second: { probes: chooses("second") },
  third: { probes: chooses("third") },
};

function loads(extension: string, write: (specifier: string) => string, isInBodies = false) {
  return ({ name, pick }: Setting): Effect => {
    const [specifier, probes] = Object.entries(PACKAGES)[pick % Object.keys(PACKAGES).length];
    return { files: { [name + extension]: write(specifier) }, npm: [specifier.split("/")[0]], isInBodies, ...probes };
  };
}

function overloads(extension: string, write: (declaration: string, setting: Setting) => string) {
  return (setting: Setting): Effect => {
    const { name, pick } = setting;
    const declarations = `${overload(CHOOSERS[pick % CHOOSERS.length], name)} interface Seen_${name} {}`;
    return {
      files: { [name + extension]: write(declarations, setting) },
      probes: [...chooses(name), `null! as Seen_${name};`],
    };
  };
}

export const EFFECTS: Record<string, (setting: Setting) => Effect> = {
  onlyImports: loads(".ts", (from) => `import "${from}";`),
  declarationsThatOnlyImport: loads(".d.ts", (from) => `import "${from}";`),
  callInBody: loads(".ts", (from) => `import { help } from "${from}";\nexport function run(): void { help(); }`, true),
  typeInBody: loads(
    ".ts",
    (from) => `import type { Help } from "${from}";\nexport function run(): void { null! as Help; }`,
    true,
  ),
  importInBody: loads(".ts", (from) => `export function run(): void { void import("${from}"); }`, true),
  bodyOfCarriedSource: loads(
    ".ts",
    (from) => `import { help } from "${from}";\nexport const C = class { run(): void { help(); } };`,
    true,
  ),
  reExportsPackage: loads(".ts", (from) => `export { help } from "${from}";`),
  javaScriptImports: loads(".js", (from) => `import { help } from "${from}";\nhelp();`, true),
  script: overloads(".ts", (declarations) => declarations),
  declarationScript: overloads(".d.ts", (declarations) => declarations),
  globalBlock: overloads(".ts", (declarations) => `export {};\ndeclare global { ${declarations} }`),

  // With no `types`, to list an @types package is to load it, which `tsc` has no match for.
  referencesTypes: ({ name, pick, statesTypes }) => {
    const names = [statesTypes ? "first" : "third", "second"];
    const directives = (pick % 2 ? names : names.toReversed()).map((types) => `/// <reference types="${types}" />\n`);
    return { files: { [`${name}.d.ts`]: directives.join("") }, npm: names, probes: names.flatMap(chooses) };
  },

  // A file is loaded before the first that imports it, even if only a body needs it.
  importedOutOfOrder: ({ name, pick }) => {
    const chooser = CHOOSERS[pick % CHOOSERS.length];
    const [early, late] = [`${name}_b`, `${name}_c`];
    const adds = (tag: string): string =>
      `export function help(): void {}\ndeclare global { ${overload(chooser, tag)} }`;
    return {
      files: {
        [`${name}_a.ts`]: `import { help } from "./${late}.js";\nexport function run(): void { help(); }`,
        [`${early}.ts`]: adds(early),
        [`${late}.ts`]: adds(late),
      },
      probes: [early, late].flatMap(chooses),
    };
  },

  // Where a program enters a cycle decides which of its files is loaded last.
  importCycle: ({ name, pick }) => {
    const member = (index: number): [string, string] => {
      const [tag, npm] = [`${name}_${index}`, index === 1 ? 'import { help as other } from "second";\n' : ""];
      const adds = (pick + index) % 3 === 0 || pick > 3 ? "" : `declare global { ${overload(CHOOSERS[0], tag)} }`;
      const imports = `import { help as next } from "./${name}_${(index + (pick % 2) + 1) % 3}.js";\n${npm}`;
      return [`${tag}.ts`, `${imports}export function help(): void { next(); }\n${adds}`];
    };
    const tags = [`${name}_0`, `${name}_1`, `${name}_2`, "second"];
    return { files: Object.fromEntries([0, 1, 2].map(member)), npm: ["second"], probes: tags.flatMap(chooses) };
  },

  // The target below is loaded from the middle of this one's root files, ahead of its own turn.
  importsBelowInBody: ({ name, below, pick }) => ({
    files: {
      [`${name}_a.ts`]: `export function run(): void { void import("${below}"); void import("./${name}_b.js"); }`,
      [`${name}_b.ts`]: `import "${pick % 2 ? "third" : "second"}";\ndeclare global { ${overload(CHOOSERS[1], name)} }`,
    },
    npm: [pick % 2 ? "third" : "second"],
    probes: [name, "second", "third"].flatMap(chooses),
  }),

  // It brings so much that a cache refers to its list, and does not copy it.
  manyImports: ({ name, pick }) => {
    const tags = Array.from({ length: 10 }, (_, index) => `${name}_c${index}`);
    const order = [...tags.slice(pick), ...tags.slice(0, pick)];
    return {
      files: {
        [`${name}_a.ts`]: `export function run(): void { void import("./${name}_b.js"); }`,
        [`${name}_b.ts`]: order.map((tag) => `import "./${tag}.js";`).join("\n"),
        ...Object.fromEntries(
          tags.map((tag) => [`${tag}.ts`, `export {};\ndeclare global { ${overload(CHOOSERS[0], tag)} }`]),
        ),
      },
      probes: chooses(order.at(-1)),
    };
  },
  referencesLibrary: ({ name }) => ({
    files: { [`${name}.ts`]: '/// <reference lib="dom" />\nexport function run(): void { document; }' },
    probes: ["document;"],
  }),
  referencesPath: ({ name, pick }) => {
    const chooser = CHOOSERS[pick % CHOOSERS.length];
    return {
      files: {
        [`${name}_a.d.ts`]: `/// <reference path="./${name}_b.d.ts" />\n${overload(chooser, `${name}_a`)}`,
        [`${name}_b.d.ts`]: overload(chooser, `${name}_b`),
      },
      probes: [`${name}_a`, `${name}_b`].flatMap(chooses),
    };
  },
  augmentsWithoutImport: ({ name, below }) => ({
    files: {
      [`${name}.ts`]: `export {};\ndeclare module "${below}" { interface Open { ${name}: 1 } }\ndeclare global { type Via_${name} = 1 }`,
    },
    probes: [`null! as Via_${name};`],
  }),
  augmentsPackage: ({ name }) => ({
    files: { [`${name}.ts`]: `import "box";\ndeclare module "box" { interface Box<T> { ${name}: 1 } }` },
    npm: ["box"],
    probes: [`(await import("box")).box(1).${name};`],
    probesImport: ["box"],
  }),
};

/** Those of which it is settled whether they enter a dependent with other `types` or `lib`. */
export const EFFECTS_ACROSS_ENVIRONMENTS = [
  "augmentsPackage",
  "bodyOfCarriedSource",
  "callInBody",
  "declarationScript",
  "globalBlock",
  "importInBody",
  "onlyImports",
  "script",
  "typeInBody",
];
