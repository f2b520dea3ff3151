// The one entry through which the commands (fix, init, baseline, report) reach the checker.
export { findWrittenDep } from "./checks/build-file.ts";
export { NativeCompiler } from "./compiler/native-compiler.ts";
export { type Ambient, type Cache, readCache } from "./inputs/cache.ts";
export { FileTree } from "./inputs/file-tree.ts";
export {
  isRelative,
  matchesModulePattern,
  packageNameOf,
  shortLabel,
  sortedSet,
  typesPackageOf,
} from "./inputs/names.ts";
export { isInside, parentOf, ROOT, virtualPath, workspacePath } from "./inputs/paths.ts";
export type { Compiler, Query } from "./program/compiler.ts";
export type { Gaps } from "./report/gaps.ts";
export * from "./report/index.ts";
