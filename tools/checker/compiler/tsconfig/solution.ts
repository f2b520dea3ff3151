// A solution file has no sources of its own, and only refers to other tsconfigs.
import { posix } from "node:path";
import type { API, ParsedCommandLine } from "typescript/sync";
import { isDeclaration, isJson, workspacePath } from "../../basics/paths.ts";
import type { FileTree } from "../../inputs/file-tree.ts";
import type { ConfigProblem } from "../../program/compiler.ts";

export interface Parsed {
  readonly file: string;
  readonly parsed: ParsedCommandLine;
}

interface Referenced {
  readonly found: Parsed[];
  readonly absent: string[];
}

export function isSolution({ raw, projectReferences }: ParsedCommandLine): boolean {
  const { files, include } = (raw ?? {}) as { files?: unknown; include?: unknown };
  const lists = [files, include].filter(Array.isArray);
  return Boolean(projectReferences?.length) && lists.length > 0 && lists.every((list) => list.length === 0);
}

function referencedBy(api: API, tree: FileTree, solution: Parsed): Referenced {
  const referenced: Referenced = { found: [], absent: [] };
  const seen = new Set([solution.file]);
  const solutions = [solution];
  for (const { parsed } of solutions) {
    for (const { path } of parsed.projectReferences ?? []) {
      const file = isJson(path) ? path : posix.join(path, "tsconfig.json");
      if (seen.has(file)) continue;
      seen.add(file);
      const config = tree.isFile(file) ? { file, parsed: api.parseConfigFile(file) } : undefined;
      if (!config) referenced.absent.push(file);
      else (isSolution(config.parsed) ? solutions : referenced.found).push(config);
    }
  }
  return referenced;
}

const listed = (files: readonly string[]): string => files.map(workspacePath).join(", ");

/** The referenced tsconfig that includes the sources, or why there is none. The compiler must see the sources in `tree`. */
export function chooseReferenced(
  api: API,
  tree: FileTree,
  solution: Parsed,
  sources: readonly string[],
): Parsed | ConfigProblem {
  // Declaration files and JSON are often in several projects, or in none.
  const code = sources.filter((source) => !isDeclaration(source) && !isJson(source));
  const deciding = new Set(code.length > 0 ? code : sources);
  const { found, absent } = referencedBy(api, tree, solution);
  const claims = found
    .map((config) => ({ config, files: config.parsed.fileNames.filter((file) => deciding.has(file)) }))
    .filter(({ files }) => files.length > 0);

  // A source that no project includes, such as a generated one, goes with the rest, unless an absent project may have it.
  const claimed = absent.length > 0 ? deciding.size : new Set(claims.flatMap(({ files }) => files)).size;
  const [chosen, ...rivals] = claims.filter(({ files }) => files.length === claimed);
  if (chosen && rivals.length === 0) return chosen.config;

  // A solution file that has options may be meant as it stands, as a base for the others.
  const hasOptions = Object.keys(solution.parsed.options).some((name) => name !== "configFilePath");
  const start = Math.max(tree.read(solution.file)!.indexOf('"references"'), 0);
  const problem = (cause: string, advice: string): ConfigProblem => ({
    code: "tsconfig",
    isError: !hasOptions,
    message: `This tsconfig has no files and refers to others, but ${cause}.${hasOptions ? " Its own options apply." : ""}`,
    span: { file: solution.file, start, end: start + '"references"'.length },
    advice,
  });
  if (!chosen && absent.length > 0) {
    return problem(
      `the check was not given ${listed(absent)}`,
      "Set the target's tsconfig to the one that includes its sources, or list them all in the deps of a ts_config.",
    );
  }
  if (claims.length === 0) {
    return problem(
      `none of them includes ${listed([...deciding].slice(0, 1))}`,
      `Set the target's tsconfig to the one that is to apply: ${listed(found.map(({ file }) => file))}.`,
    );
  }
  const examples = claims.map(({ config, files }) => `${listed([config.file])} has ${listed(files.slice(0, 1))}`);
  return problem(
    `several of them include the target's sources: ${examples.join(", and ")}`,
    "Set the target's tsconfig to one of them, or split the target.",
  );
}
