// What the real-Bazel tests import. harness.test.ts shows each part in use.
export { type Action } from "../../dev/execution-log.ts";
export { npmHub } from "./consumer-module.ts";
export { type Content, type Files, filesUnder, writeFiles } from "./files.ts";
export { type Finding, findingsIn, findingsUnder } from "./findings.ts";
export { commitAll, runGit } from "./git.ts";
export { runNpm } from "./npm-lock.ts";
export { installWith, lockOf, type Manager, programOf, runManager, runManagerWith } from "./npm-managers.ts";
export { fetchAll, installedIn } from "./npm-program.ts";
export { type NpmPackage, pack, withRegistry } from "./npm-registry.ts";
export { PROJECT, requireSuccess, runProgram } from "./programs.ts";
export { type RemoteServer, startRemoteServer } from "./remote-server.ts";
export { consumerFiles, copyOfExample, newWorkspace, scratchFolder, sharedWorkspace } from "./scratch.ts";
export { loadFromRules, rule, tsLibrary } from "./starlark.ts";
export { newPackage, type TestPackage } from "./test-package.ts";
export { type BuildOptions, CHECK_ASPECT, OPT_IN_ASPECT, type Result, type Workspace } from "./workspace.ts";
