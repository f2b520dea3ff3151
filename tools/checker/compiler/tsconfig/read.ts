// Gathers a target's options from its tsconfig and its flags.
import { posix } from "node:path";
import { type API, type Diagnostic, JsxEmit, ModuleKind, ModuleResolutionKind, ScriptTarget } from "typescript/sync";
import { parentOf } from "../../basics/paths.ts";
import type { FileTree } from "../../inputs/file-tree.ts";
import type { ConfigProblem, ConfigUse } from "../../program/compiler.ts";
import type { Host } from "../host/host.ts";
import type { Options } from "./options.ts";
import { fateOf, REMOVED_NAMES, REMOVED_SWITCHES } from "./removed.ts";
import { type Setting, settingsOfChain, settingsOfFlags } from "./settings.ts";
import { chooseReferenced, isSolution, type Parsed } from "./solution.ts";
import { ES5, isOldResolution, NEWER_MODULE, translate, type Translated } from "./translate.ts";

export interface Read extends Translated {
  readonly file: string | undefined;
  readonly errors: readonly Diagnostic[];
  readonly listedFiles: readonly string[];
  readonly includes: readonly string[];
}

const DEFAULT_OPTIONS: Options = {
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

/** An unknown option, one that resembles a known one, and an unknown value. */
const NOT_PARSED = new Set([5023, 5025, 6046]);

/** Most configs have no removed option, and are spared a second reading. */
function mayHaveRemovedOption({ options, errors }: Parsed["parsed"]): boolean {
  const { allowSyntheticDefaultImports, alwaysStrict, baseUrl, downlevelIteration, esModuleInterop, outFile } =
    options as Options;
  return (
    errors.some(({ code }) => NOT_PARSED.has(code)) ||
    [baseUrl, downlevelIteration, outFile].some((value) => value !== undefined) ||
    [allowSyntheticDefaultImports, alwaysStrict, esModuleInterop].includes(false) ||
    options.target === ES5 ||
    NEWER_MODULE.has(options.module) ||
    isOldResolution(options)
  );
}

/** A list of the tsconfig or of one that it extends, with absolute paths. */
export function pathsOf({ file, parsed }: Parsed, field: "exclude" | "files" | "include"): string[] | undefined {
  const names = ((parsed.raw ?? {}) as Record<string, unknown>)[field];
  if (!Array.isArray(names)) return undefined;
  return names
    .filter((name) => typeof name === "string")
    .map((name) => posix.resolve(parentOf(file), name.replaceAll("\\", "/").replace(/^\$\{configDir\}/, ".")));
}

/** A mapper is a program from npm, and a check runs none. */
function mapperProblems(config: Parsed | undefined): ConfigProblem[] {
  const { contentMappers } = (config?.parsed.raw ?? {}) as { contentMappers?: { extensions?: unknown }[] };
  const kinds = [contentMappers ?? []].flat().flatMap((mapper) => mapper?.extensions ?? []);
  if (kinds.length === 0) return [];
  return [
    {
      code: "tsconfig",
      isError: false,
      message: `This check runs no contentMappers, so ${kinds.join(", ")} files are not checked, and an import of one finds nothing.`,
      span: { file: config!.file, start: 0, end: 0 },
      advice: "Check those files with your own tsc.",
    },
  ];
}

function replacesLibraries({ folders, links }: FileTree): boolean {
  return [...folders.keys(), ...links.keys()].some((path) => path.includes("/node_modules/@typescript/lib-"));
}

export function readOptions(
  api: API,
  host: Host,
  tree: FileTree,
  tsconfig: string | undefined,
  args: readonly string[],
  { sources = [], version }: ConfigUse,
): Read {
  host.serve(tree);
  const named = tsconfig === undefined ? undefined : { file: tsconfig, parsed: api.parseConfigFile(tsconfig) };
  const choice =
    named && sources.length > 0 && isSolution(named.parsed)
      ? chooseReferenced(api, host.serve(tree.withFiles(sources.map((source) => [source, ""]))), named, sources)
      : named;
  const config = choice && "parsed" in choice ? choice : named;

  const written = config && mayHaveRemovedOption(config.parsed) ? settingsOfChain(api, tree, config.file) : [];
  const flags = settingsOfFlags(args, REMOVED_NAMES, REMOVED_SWITCHES);
  const isRemoved = (setting: Setting): boolean => fateOf(setting, {}) !== undefined;
  const isTranslated = ({ code, fileName, pos }: Diagnostic): boolean =>
    NOT_PARSED.has(code) &&
    written.some((setting) => {
      const { file, start, end } = setting.span!;
      return (
        fileName && tree.realPath(fileName) === tree.realPath(file) && start <= pos && pos < end && isRemoved(setting)
      );
    });

  // The parser's complaint about a flag has no place, so such a flag must not reach it.
  const refused = flags.filter(
    (flag) => isRemoved(flag) && api.parseCommandLine(flag.indexes.map((index) => args[index] ?? "")).errors.length > 0,
  );
  const parsable = args.filter((_, index) => !refused.some(({ indexes }) => indexes.includes(index)));
  const fromArgs = parsable.length === 0 ? undefined : api.parseCommandLine(parsable);

  const translated = translate(
    { ...(config?.parsed.options ?? DEFAULT_OPTIONS), ...fromArgs?.options },
    [...new Map([...written, ...flags].map((setting) => [setting.name, setting])).values()],
    { version: config && version, replacesLibraries: () => replacesLibraries(tree) },
  );
  const syntaxErrors = [...new Set([tsconfig, config?.file])].flatMap((file) =>
    file === undefined ? [] : (api.readConfigFile(file).error ?? []),
  );
  return {
    ...translated,
    file: config?.file,
    problems: [...(choice && "message" in choice ? [choice] : []), ...translated.problems, ...mapperProblems(config)],
    errors: [...syntaxErrors, ...(config?.parsed.errors ?? []), ...(fromArgs?.errors ?? [])].filter(
      (error) => !isTranslated(error) && !/content mapper/i.test(error.text),
    ),
    listedFiles: (config && pathsOf(config, "files")) ?? [],
    includes: (config && pathsOf(config, "include")) ?? [],
  };
}
