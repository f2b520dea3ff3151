import {
  type API,
  type CompilerOptions,
  type Diagnostic,
  JsxEmit,
  ModuleDetectionKind,
  ScriptTarget,
} from "typescript/sync";
import { isJavaScript, parentOf, ROOT } from "../basics/paths.ts";
import type { Meaning } from "../formats/cache.ts";
import type { FileTree } from "../inputs/file-tree.ts";
import { readManifest } from "../inputs/manifest.ts";
import type { Config, ConfigUse, ProgramPlan } from "../program/compiler.ts";
import { toDiagnostic } from "./diagnostics.ts";
import type { Host } from "./host/host.ts";
import { checksOf, STRICT_OPTIONS } from "./tsconfig/checks.ts";
import { isNodeStyle, type Options, resolutionOf } from "./tsconfig/options.ts";
import { readOptions } from "./tsconfig/read.ts";

/** Complaints about which files a project has and where it writes them. `srcs` decide the one; nothing is written. */
const FILE_LIST_CODES: ReadonlySet<number> = new Set([5011, 5055, 5056, 6059, 6307, 18002, 18003]);

const OPTIONS_CONFLICT = 5053;

export function optionsOf(config: Config): CompilerOptions {
  return config.options;
}

function meaningOf(options: Options): Meaning {
  const { moduleDetection, strict = true } = options;
  return {
    ...Object.fromEntries(STRICT_OPTIONS.map((name) => [name, options[name] ?? strict])),
    exactOptionalPropertyTypes: options.exactOptionalPropertyTypes === true,
    noUncheckedIndexedAccess: options.noUncheckedIndexedAccess === true,
    importsAsNode: isNodeStyle(options),
    forcesModules: moduleDetection ? moduleDetection === ModuleDetectionKind.Force : isNodeStyle(options),
    detectsModulesByFormat: moduleDetection !== ModuleDetectionKind.Legacy,
  };
}

/** Without a `target` the compiler takes its latest edition, whose name it does not tell. */
function defaultLibrary({ target }: CompilerOptions, latest: string): string {
  if (target === ScriptTarget.ES2015) return "es6";
  if (target === undefined) return `${latest}.full`;
  return target === ScriptTarget.ESNext ? "esnext.full" : `es${2015 + target - ScriptTarget.ES2015}.full`;
}

export function readConfig(
  api: API,
  host: Host,
  tree: FileTree,
  tsconfig: string | undefined,
  args: readonly string[],
  use: ConfigUse,
): Config {
  const { options, file, errors, problems, translations, listedFiles, includes } = readOptions(
    api,
    host,
    tree,
    tsconfig,
    args,
    use,
  );
  const lib = options.lib?.map((name) => name.replace(/^lib\.|\.d\.ts$/g, ""));
  const stripsInternal = options.stripInternal === true && !use.keepsInternals;
  return {
    options: { ...options, stripInternal: stripsInternal },
    resolution: resolutionOf(options),
    meaning: meaningOf(options),
    keepsDocs: use.keepsDocs === true,
    diagnostics: errors.filter(({ code }) => !FILE_LIST_CODES.has(code)).map(toDiagnostic),
    problems,
    translations,
    listedFiles,
    includes,
    checks: checksOf(options),
    file,
    folder: file === undefined ? ROOT : parentOf(file),
    types: options.types,
    lib,
    libraries: options.noLib ? [] : (lib ?? [defaultLibrary(options, host.libraries.latestEdition)]),
    rootDir: options.rootDir,
    outDirs: [options.declarationDir, options.outDir].filter((folder) => folder !== undefined),
    allowsJavaScript: options.allowJs ?? options.checkJs === true,
    checksJavaScript: options.checkJs === true,
    asksForDeclarations: options.declaration === true || options.composite === true,
    emits: options.noEmit !== true,
    importsHelpers: options.importHelpers === true,
    skipsDeclarationFiles: options.skipLibCheck === true,
    skipsChecking: options.noCheck === true,
    reportsImplicitAny: options.noImplicitAny ?? options.strict ?? true,
    stripsInternal,
  };
}

/** The compiler follows a package's `imports` and `exports` from `outDir` back to `rootDir`. */
function mapsOutputToSources({ config, sources, tree }: ProgramPlan): boolean {
  const manifests = config.outDirs.length === 0 ? [] : new Set(sources.map((source) => tree.manifestOf(source)));
  return [...manifests].map(readManifest).some(({ imports, exports }) => imports ?? exports);
}

/** The user's options, changed only as far as checking one target demands. */
export function programOptions(plan: ProgramPlan): CompilerOptions & { singleThreaded: true } {
  const { config, features, requiresAnnotations, sources } = plan;
  const options = optionsOf(config);
  const hasOwnJsx = sources.some((source) => source.endsWith("x"));
  const hasOwnJavaScript = sources.some(isJavaScript);
  return {
    ...options,
    ...(features.has("js") &&
      !config.allowsJavaScript && { allowJs: true, checkJs: options.checkJs && hasOwnJavaScript }),
    ...(features.has("jsx") && !options.jsx && !hasOwnJsx && { jsx: JsxEmit.Preserve }),
    ...(features.has("json") && { resolveJsonModule: true }),
    ...(requiresAnnotations && { isolatedDeclarations: true }),
    declaration: true,
    declarationMap: false,
    ...(!mapsOutputToSources(plan) && {
      rootDir: "/" as CompilerOptions["rootDir"],
      composite: false,
      incremental: false,
    }),
    // Undocumented option. Threads would each get a type checker of their own, and repeat one another's work.
    singleThreaded: true,
    // This would drop the mark of an elided type from the cache.
    removeComments: false,
    // Dependencies are not checked. program-diagnostics.ts sees to the target's own declaration files.
    skipLibCheck: true,
    maxNodeModuleJsDepth: 0,
    // A file must have one path, however it is reached.
    preserveSymlinks: false,
    traceResolution: false,
    suppressOutputPathCheck: true,
  };
}

/** Whether a complaint about the options would also be made of the user's own, and matters here. */
export function isUsersFault({ code, text }: Diagnostic, config: Config): boolean {
  const { isolatedDeclarations, allowJs } = optionsOf(config);
  if (code === OPTIONS_CONFLICT && text.includes("isolatedDeclarations"))
    return Boolean(isolatedDeclarations && allowJs);
  return !FILE_LIST_CODES.has(code);
}
