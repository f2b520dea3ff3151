import { type CompilerOptions, ModuleKind } from "typescript/sync";
import type { ResolutionOptions } from "../../formats/cache.ts";
import type { FileTree } from "../../inputs/file-tree.ts";
import { readManifest } from "../../inputs/manifest.ts";

/** What an older compiler did differently, and no option of TypeScript 7 brings back. older-rules.ts does. */
export interface OlderRules {
  /** `import * as` gives the value of `export =` itself, which may be called. */
  readonly hasPlainNamespaceImports: boolean;
  /** A default import needs a default export. */
  readonly lacksSyntheticDefaults: boolean;
  /** A script is in strict mode only if it says so. */
  readonly hasSloppyScripts: boolean;
}

export interface Options extends CompilerOptions {
  // Undocumented: the compiler's parser still gives these, though its declarations leave them out.
  allowSyntheticDefaultImports?: boolean | undefined;
  alwaysStrict?: boolean | undefined;
  baseUrl?: string | undefined;
  downlevelIteration?: boolean | undefined;
  esModuleInterop?: boolean | undefined;
  outFile?: string | undefined;
  pathsBasePath?: string | undefined;

  // These two are this project's. The compiler ignores an option that it does not know.
  classicResolution?: true | undefined;
  olderRules?: OlderRules | undefined;
}

const RESOLUTION_OPTIONS = new Set([
  "allowArbitraryExtensions",
  "classicResolution",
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

export function isNodeStyle({ module }: CompilerOptions): boolean {
  return module !== undefined && module >= ModuleKind.Node16 && module <= ModuleKind.NodeNext;
}

export function isEsModule(file: string, tree: FileTree, options: CompilerOptions): boolean {
  if (/\.[cm][jt]s$/.test(file)) return /\.m[jt]s$/.test(file);
  return isNodeStyle(options)
    ? readManifest(tree.manifestOf(file)).type === "module"
    : options.module !== ModuleKind.CommonJS;
}

export function resolutionOf(options: Options): ResolutionOptions {
  return Object.fromEntries(Object.entries(options).filter(([name]) => RESOLUTION_OPTIONS.has(name)));
}
