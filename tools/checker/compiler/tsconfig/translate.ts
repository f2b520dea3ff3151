// Turns the options of TypeScript 5 and 6 into those that mean the same to TypeScript 7. docs/tsconfig.md lists them.
import { posix } from "node:path";
import { ModuleKind, ModuleResolutionKind, ScriptTarget } from "typescript/sync";
import type { ConfigProblem, Translation } from "../../program/compiler.ts";
import type { Options } from "./options.ts";
import { fateOf, lowered, spelled, withoutEquivalent } from "./removed.ts";
import type { Setting } from "./settings.ts";

export interface Translated {
  readonly options: Options;
  readonly translations: readonly Translation[];
  readonly problems: readonly ConfigProblem[];
}

export interface Circumstances {
  /** The major version of TypeScript that the aspect says every tsconfig is written for. */
  readonly version: number | undefined;
  /** Whether a package such as @typescript/lib-dom is installed. Looking for those costs every program time. */
  replacesLibraries(): boolean;
}

/** TypeScript 7 parses "es5" to this number, and has no name for it. */
export const ES5 = 1 as ScriptTarget;
const ES5_LIBRARIES = ["es5", "dom", "webworker.importscripts", "scripthost"].map((name) => `lib.${name}.d.ts`);

const TARGET_BY_MODULE = new Map([
  [ModuleKind.Node16, ScriptTarget.ES2022],
  [ModuleKind.Node18, ScriptTarget.ES2022],
  [ModuleKind.Node20, ScriptTarget.ES2023],
  [ModuleKind.NodeNext, ScriptTarget.ESNext],
]);

const RESOLUTION_BY_MODULE = new Map([
  [ModuleKind.CommonJS, ModuleResolutionKind.Node10],
  [ModuleKind.Node16, ModuleResolutionKind.Node16],
  [ModuleKind.Node18, ModuleResolutionKind.Node16],
  [ModuleKind.Node20, ModuleResolutionKind.Node16],
  [ModuleKind.NodeNext, ModuleResolutionKind.NodeNext],
  [ModuleKind.Preserve, ModuleResolutionKind.Bundler],
]);

/** Of the old formats, only System has top-level `await` and `import.meta`. */
export const NEWER_MODULE: ReadonlyMap<ModuleKind | undefined, ModuleKind> = new Map([
  [ModuleKind.None, ModuleKind.CommonJS],
  [ModuleKind.AMD, ModuleKind.CommonJS],
  [ModuleKind.UMD, ModuleKind.CommonJS],
  [ModuleKind.System, ModuleKind.Preserve],
]);

const isNodeModule = (module: ModuleKind | undefined): boolean => module !== undefined && TARGET_BY_MODULE.has(module);

export function isOldResolution({ moduleResolution }: Options): boolean {
  return moduleResolution === ModuleResolutionKind.Node10 || moduleResolution === ModuleResolutionKind.Classic;
}

/** What TypeScript 5.9 takes for the options whose defaults have changed since. */
function defaultsOfVersion5(options: Options, circumstances: Circumstances): Options {
  const target = options.target ?? TARGET_BY_MODULE.get(options.module!) ?? ES5;
  const module = options.module ?? (target === ES5 ? ModuleKind.CommonJS : ModuleKind.ES2015);
  const moduleResolution = options.moduleResolution ?? RESOLUTION_BY_MODULE.get(module) ?? ModuleResolutionKind.Classic;
  const esModuleInterop = options.esModuleInterop ?? (isNodeModule(module) || module === ModuleKind.Preserve);
  return {
    allowSyntheticDefaultImports:
      esModuleInterop || module === ModuleKind.System || moduleResolution === ModuleResolutionKind.Bundler,
    alwaysStrict: options.strict === true,
    esModuleInterop,
    ...(circumstances.replacesLibraries() && { libReplacement: true }),
    module,
    moduleResolution,
    noUncheckedSideEffectImports: false,
    strict: false,
    target,
  };
}

function describeDefault(option: string, value: unknown): Translation {
  const names = { module: ModuleKind, moduleResolution: ModuleResolutionKind, target: ScriptTarget }[option];
  const name = value === ScriptTarget.ESNext && option === "target" ? "esnext" : (names?.[value as number] ?? "es5");
  return { option, meaning: `${names ? name.toLowerCase() : String(value)}, the default of TypeScript 5` };
}

/** `baseUrl` is tried only for a name that no pattern of `paths` matches. Of two that match as well, the first wins. */
function pathsFrom(baseUrl: string, paths: Options["paths"]): Options {
  const entries = Object.entries(paths?.["*"] ? paths : { ...paths, "*": ["*"] });
  const absolute = (path: string): string => (posix.isAbsolute(path) ? path : posix.join(baseUrl, path));
  return {
    paths: Object.fromEntries(entries.map(([pattern, places]) => [pattern, places?.map(absolute)])),
    pathsBasePath: baseUrl,
  };
}

function inVersion7(old: Options): Options {
  const { allowSyntheticDefaultImports, alwaysStrict, baseUrl, esModuleInterop, ...rest } = old;
  const { downlevelIteration: _iteration, outFile: _outFile, ...options } = rest;
  return {
    ...options,
    ...(baseUrl !== undefined && pathsFrom(baseUrl, old.paths)),
    ...(old.target === ES5 && { target: ScriptTarget.ES2015, ...(!old.noLib && { lib: old.lib ?? ES5_LIBRARIES }) }),
    ...(NEWER_MODULE.has(old.module) && { module: NEWER_MODULE.get(old.module) }),
    ...(isOldResolution(old) && {
      moduleResolution: ModuleResolutionKind.Bundler,
      resolveJsonModule: old.resolveJsonModule ?? false,
      resolvePackageJsonExports: false,
      resolvePackageJsonImports: false,
    }),
    ...(old.moduleResolution === ModuleResolutionKind.Classic && { classicResolution: true }),
    olderRules: {
      hasPlainNamespaceImports: esModuleInterop === false,
      lacksSyntheticDefaults: (allowSyntheticDefaultImports ?? esModuleInterop) === false,
      hasSloppyScripts: alwaysStrict === false,
    },
  };
}

/** `settings` are those in force, one for each name. */
export function translate(parsed: Options, settings: readonly Setting[], circumstances: Circumstances): Translated {
  const removed = settings.flatMap((setting) => {
    const fate = setting.value === null ? undefined : fateOf(setting, parsed);
    return fate ? { setting, fate } : [];
  });
  if (removed.length === 0 && circumstances.version !== 5) return { options: parsed, translations: [], problems: [] };

  const translations: Translation[] = [];
  const problems: ConfigProblem[] = [];
  const written = { ...parsed };
  for (const { setting, fate } of removed) {
    const { name, value, span } = setting;
    if ("advice" in fate) problems.push(withoutEquivalent(setting, fate.advice));
    else translations.push({ option: name, value, file: span?.file, meaning: fate.meaning });

    // The parser drops these two values.
    if (name === "target") written.target = ES5;
    if (name === "module" && lowered(value) === "none") written.module = ModuleKind.None;

    if (name === "moduleResolution" && isNodeModule(written.module)) {
      const message = `${spelled(setting)} does not go with "module": "${ModuleKind[written.module!]!.toLowerCase()}".`;
      problems.push({
        code: "TS5109",
        isError: true,
        message,
        span,
        advice: 'Remove it, or write "module": "commonjs".',
      });
      delete written.moduleResolution;
    }
  }

  // TypeScript 5 refuses "6.0".
  const isVersion6 = (circumstances.version ?? (parsed.ignoreDeprecations === "6.0" ? 6 : 5)) >= 6;
  const defaults = Object.entries(
    isVersion6 ? defaultsOfVersion6(written) : defaultsOfVersion5(written, circumstances),
  );
  const leftOut = defaults.filter(([name]) => written[name as keyof Options] === undefined);
  if (!isVersion6) translations.push(...leftOut.map(([name, value]) => describeDefault(name, value)));
  return { options: inVersion7({ ...written, ...Object.fromEntries(leftOut) }), translations, problems };
}

/** The defaults of TypeScript 6 that follow from an option which TypeScript 7 lacks. */
function defaultsOfVersion6({ module, target }: Options): Options {
  return {
    allowSyntheticDefaultImports: true,
    ...(target === ES5 && { module: ModuleKind.CommonJS }),
    ...(NEWER_MODULE.has(module) && { moduleResolution: ModuleResolutionKind.Classic }),
  };
}
