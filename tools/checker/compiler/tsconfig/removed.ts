// The options and values that TypeScript 5 took and TypeScript 7 refuses.
import type { ConfigProblem } from "../../program/compiler.ts";
import type { Options } from "./options.ts";
import type { Setting } from "./settings.ts";

/** How the check reads the option, or what the user must write in its place. */
type Fate = { readonly meaning: string } | { readonly advice: string };

/** Gives nothing for a value that TypeScript 7 still takes. A string value arrives in lower case. */
type Rule = (value: unknown, options: Options) => Fate | undefined;

const NO_EFFECT = { meaning: "no effect on checking" };
const COMMON_JS = { meaning: "module commonjs" };
const NODE_10 = { meaning: "moduleResolution bundler, without the exports and imports of package.json" };
const ES_5 = { meaning: "target es2015, with the default library of es5" };

function byValue(fates: Record<string, Fate>): Rule {
  return (value) => (Object.hasOwn(fates, String(value)) ? fates[String(value)] : undefined);
}

function noEquivalent(advice: string): Rule {
  return (value) => (value ? { advice } : NO_EFFECT);
}

const USE_VERBATIM = { advice: 'Write "verbatimModuleSyntax": true in its place.' };

const RULES = new Map<string, Rule>(
  Object.entries<Rule>({
    allowSyntheticDefaultImports: byValue({ false: { meaning: "a default import needs a default export" } }),
    alwaysStrict: byValue({ false: { meaning: "a script is in strict mode only if it says so" } }),
    baseUrl: () => ({ meaning: 'paths start from this folder, and "*" leads there' }),
    charset: () => NO_EFFECT,
    downlevelIteration: () => NO_EFFECT,
    esModuleInterop: byValue({ false: { meaning: "`import * as` gives the value of `export =` itself" } }),
    importsNotUsedAsValues: (value) => (value === "error" ? USE_VERBATIM : NO_EFFECT),
    keyofStringsOnly: noEquivalent("Remove it, and write `keyof T & string` where only strings will do."),
    module: byValue({ amd: COMMON_JS, none: COMMON_JS, system: { meaning: "module preserve" }, umd: COMMON_JS }),
    moduleResolution: byValue({
      classic: { meaning: "files in the importer's folder and those above it, then @types" },
      node: NODE_10,
      node10: NODE_10,
    }),
    noImplicitUseStrict: () => NO_EFFECT,
    noStrictGenericChecks: noEquivalent("Remove it, and mend the errors that it hid or record them in a baseline."),
    out: () => NO_EFFECT,
    outFile: () => NO_EFFECT,
    preserveValueImports: (value, { isolatedModules }) => (value && isolatedModules ? USE_VERBATIM : NO_EFFECT),
    suppressExcessPropertyErrors: noEquivalent(
      "Remove it, and mend the errors that it hid or record them in a baseline.",
    ),
    suppressImplicitAnyIndexErrors: noEquivalent(
      'Remove it, and record the errors that it hid in a baseline, or write "noImplicitAny": false.',
    ),
    target: byValue({ es3: ES_5, es5: ES_5 }),
  }),
);

export const REMOVED_NAMES: readonly string[] = [...RULES.keys()];

/** The removed options that take no value on the command line. */
export const REMOVED_SWITCHES = new Set(
  REMOVED_NAMES.filter((name) => !/^(?:baseUrl|charset|imports|module|out|target)/.test(name)),
);

export const lowered = (value: unknown): unknown => (typeof value === "string" ? value.toLowerCase() : value);

export function fateOf({ name, value }: Setting, options: Options): Fate | undefined {
  return RULES.get(name)?.(lowered(value), options);
}

export function spelled({ name, value, span }: Setting): string {
  return span ? `"${name}": ${JSON.stringify(value)}` : `The target's argument --${name} ${String(value)}`;
}

export function withoutEquivalent(setting: Setting, advice: string): ConfigProblem {
  const message = `${spelled(setting)} has no equivalent in TypeScript 7, which does the checking.`;
  return { code: "TS5102", isError: true, message, span: setting.span, advice };
}
