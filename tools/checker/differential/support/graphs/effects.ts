// Ways for a file to change what the rest of its program sees, without being imported. Every target of a graph gets
// the probes of every effect, so they also show an effect that reaches too far.
import type { Files } from "../../../support/project.ts";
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
