// The one entry through which the commands (fix, init, baseline, report) reach the checker.
export { findWrittenDep } from "./checks/build-file.ts";
export { NativeCompiler } from "./compiler/native-compiler.ts";
export * from "./inputs/collections.ts";
export { cyclesOf } from "./inputs/cycles.ts";
export { decode } from "./inputs/decode.ts";
export { FileTree, type Folder } from "./inputs/file-tree.ts";
export { readManifest } from "./inputs/manifest.ts";
export * from "./inputs/names.ts";
export { readPack } from "./inputs/pack.ts";
export * from "./inputs/paths.ts";
export type { Compiler, Config, Query } from "./program/compiler.ts";
export type { FileSurvey } from "./program/survey.ts";
export type { Gap, Gaps } from "./report/gaps.ts";
export * from "./report/index.ts";
export type { Survey } from "./report/survey.ts";
export * from "./text/index.ts";
