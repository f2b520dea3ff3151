// What is wrong with a tsconfig in ways that the compiler does not report.
import { isDeclaration, virtualPath, workspacePath } from "../basics/paths.ts";
import type { LoadedProgram } from "../program/loaded.ts";
import type { Finding } from "./check.ts";
import { spanInConfig } from "./config-span.ts";

/** `tsc` would load each of the tsconfig's `files`, with the globals that it declares. */
function absentFiles(loaded: LoadedProgram): Finding[] {
  const { unit, config, tree } = loaded;
  const isProvided = (file: string): boolean =>
    tree.isFile(file) || [...unit.caches.values()].some((cache) => file in cache.read().files);

  // A tsconfig that many packages share lists the code of them all. Its declaration files are meant for each.
  const isOwnConfig = config.folder === virtualPath(unit.label.replace(/^.*?\/\/|:.*/g, ""));
  return config.listedFiles
    .filter((file) => (isOwnConfig || isDeclaration(file)) && !isProvided(file))
    .map((file) => ({
      severity: "warning",
      code: "tsconfig",
      message: `"files" names ${workspacePath(file)}, which is not in the srcs of ${unit.label} or of a target below it, so what it declares is not loaded.`,
      span: spanInConfig(loaded, "files"),
      remedy: { kind: "advice", text: "Add the file to srcs, or add the target that has it to deps." },
    }));
}

export function configFindings(loaded: LoadedProgram): Finding[] {
  const problems = loaded.config.problems.map(({ code, isError, message, span, advice }): Finding => ({
    severity: isError ? "error" : "warning",
    code,
    message,
    span,
    remedy: { kind: "advice", text: advice },
    isFatal: isError,
  }));
  return [...problems, ...absentFiles(loaded)];
}
