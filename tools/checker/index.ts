// The one entry through which the commands (fix, init, baseline, report) reach the checker.
export { findWrittenDep } from "./checks/build-file.ts";
export { NativeCompiler } from "./compiler/native-compiler.ts";
export * from "./basics/collections.ts";
export { cyclesOf } from "./basics/cycles.ts";
export { decode } from "./basics/decode.ts";
export { followLent, starIn } from "./inputs/entries.ts";
export { FileTree, type Folder } from "./inputs/file-tree.ts";
export { readManifest } from "./inputs/manifest.ts";
export * from "./basics/names.ts";
export { readPack } from "./formats/pack.ts";
export * from "./basics/paths.ts";
export type { Compiler, Config, Query } from "./program/compiler.ts";
export type { FileSurvey } from "./program/survey.ts";
export type { Gap, Gaps } from "./report/gaps.ts";
export * from "./report/index.ts";
export type { Survey } from "./report/survey.ts";
export * from "./text/index.ts";
