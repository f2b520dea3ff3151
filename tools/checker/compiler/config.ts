import {
  type API,
  type CompilerOptions,
  type Diagnostic,
  JsxEmit,
  ModuleKind,
  ModuleResolutionKind,
  ScriptTarget,
} from "typescript/sync";
import { readManifest } from "../inputs/manifest.ts";
import { isJavaScript, parentOf, ROOT } from "../inputs/paths.ts";
import type { Config, ProgramPlan } from "../program/compiler.ts";
import { toDiagnostic } from "./diagnostics.ts";

const DEFAULT_OPTIONS: CompilerOptions = {
  strict: true,
  target: ScriptTarget.ESNext,
  module: ModuleKind.Preserve,
  moduleResolution: ModuleResolutionKind.Bundler,
  jsx: JsxEmit.ReactJSX,
  allowJs: true,
  checkJs: true,
  allowImportingTsExtensions: true,
  noEmit: true,
};

const RESOLUTION_OPTIONS = new Set([
  "allowArbitraryExtensions",
  "customConditions",
  "module",
  "moduleResolution",
  "moduleSuffixes",
  "paths",
  "pathsBasePath",
  "resolveJsonModule",
  "resolvePackageJsonExports",
  "resolvePackageJsonImports",
  "rootDirs",
  "typeRoots",
]);

/** Complaints about which files a project has and where it writes them. `srcs` decide the one; nothing is written. */
const FILE_LIST_CODES: ReadonlySet<number> = new Set([5011, 5055, 5056, 6059, 6307, 18002, 18003]);

const OPTIONS_CONFLICT = 5053;

export function optionsOf(config: Config): CompilerOptions {
  return config.options;
}

export function readConfig(api: API, tsconfig: string | undefined, args: readonly string[]): Config {
  const fromFile = tsconfig === undefined ? undefined : api.parseConfigFile(tsconfig);
  const fromArgs = args.length === 0 ? undefined : api.parseCommandLine(args);
  const options = { ...(fromFile?.options ?? DEFAULT_OPTIONS), ...fromArgs?.options };
  const syntaxError = tsconfig === undefined ? undefined : api.readConfigFile(tsconfig).error;
  const errors = [...(syntaxError ? [syntaxError] : []), ...(fromFile?.errors ?? []), ...(fromArgs?.errors ?? [])];
  return {
    options,
    resolution: Object.fromEntries(Object.entries(options).filter(([name]) => RESOLUTION_OPTIONS.has(name))),
    diagnostics: errors.filter(({ code }) => !FILE_LIST_CODES.has(code)).map(toDiagnostic),
    folder: tsconfig === undefined ? ROOT : parentOf(tsconfig),
    types: options.types,
    libraries: options.lib?.map((file) => file.replace(/^lib\.|\.d\.ts$/g, "")) ?? ["esnext", "dom"],
    rootDir: options.rootDir,
    outDirs: [options.declarationDir, options.outDir].filter((folder) => folder !== undefined),
    allowsJavaScript: options.allowJs ?? options.checkJs === true,
    checksJavaScript: options.checkJs === true,
    asksForDeclarations: options.declaration === true || options.composite === true,
    emits: options.noEmit !== true,
    importsHelpers: options.importHelpers === true,
    skipsDeclarationFiles: options.skipLibCheck === true,
  };
}

/** The compiler follows a package's `imports` and `exports` from `outDir` back to `rootDir`. */
function mapsOutputToSources({ config, sources, tree }: ProgramPlan): boolean {
  const manifests = config.outDirs.length === 0 ? [] : new Set(sources.map((source) => tree.manifestOf(source)));
  return [...manifests].map(readManifest).some(({ imports, exports }) => imports ?? exports);
}

/** The user's options, changed only as far as reading dependencies and writing declarations demand. */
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
    // program-diagnostics.ts says why the program must be able to emit, and why it must not.
    noEmitOnError: true,
    ...(options.noEmit && { noEmit: false, emitDeclarationOnly: true }),
    ...(!mapsOutputToSources(plan) && {
      rootDir: "/" as CompilerOptions["rootDir"],
      composite: false,
      incremental: false,
    }),
    // Threads would each get a type checker of their own, and repeat one another's work.
    singleThreaded: true,
    // These two would drop types, or the mark of an elided one, from the cache.
    removeComments: false,
    stripInternal: false,
    // Dependencies are not checked. typeDiagnostics sees to the target's own declaration files.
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
