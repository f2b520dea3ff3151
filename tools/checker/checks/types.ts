import { componentKindIn, isJson } from "../basics/paths.ts";
import type { Diagnostic } from "../program/compiler.ts";
import { type LoadedProgram, unresolvedReferences } from "../program/loaded.ts";
import { isAnnotationDiagnostic } from "./annotations.ts";
import { type Check, type Finding, findingOf } from "./check.ts";
import { configFindings } from "./config.ts";
import { isNameable } from "./nameable.ts";
import { spanInConfig } from "./config-span.ts";
import { unfitEntry } from "./unfit-entry.ts";

const TYPES_NOT_FOUND = 2688;
const ABOUT_EXTENDS = new Set([5083, 6053, 18000]);
const FIRST_SEMANTIC_CODE = 2000;

const LIST_WHAT_IT_EXTENDS =
  "A tsconfig sees only what its ts_config lists. Add the file or npm package to the ts_config's deps.";

const CONFIG_ADVICE = new Map([
  [5083, LIST_WHAT_IT_EXTENDS],
  [6053, LIST_WHAT_IT_EXTENDS],
  [18000, "Remove one `extends` of the circle."],
]);

/** The `declare module` block that stands for every file of a kind. */
const SHIM_IN_MESSAGE = /(?<=")\*\.\w+(?=")/;

const unreadAdvice = (kind: string): string =>
  `This check cannot read ${kind} files, and the error follows from that. Leave this file to the tool that can: exclude it from srcs, or record the error in a baseline.`;

const fatalFinding = (diagnostic: Diagnostic): Finding => ({ ...findingOf(diagnostic), isFatal: true });

function configFinding(diagnostic: Diagnostic, loaded: LoadedProgram): Finding {
  const span = diagnostic.span ?? (ABOUT_EXTENDS.has(diagnostic.code) ? spanInConfig(loaded, "extends") : undefined);
  const text =
    CONFIG_ADVICE.get(diagnostic.code) ??
    (diagnostic.code < FIRST_SEMANTIC_CODE ? "Repair the file's JSON syntax." : undefined);
  return { ...fatalFinding(diagnostic), span, remedy: text === undefined ? undefined : { kind: "advice", text } };
}

/** `tsc` goes on to a stage only if the one before it found nothing. */
function stagedFindings(loaded: LoadedProgram, requiresAnnotations: boolean): Finding[] {
  const { unit, config, program, owners, sources, references, typeEntries } = loaded;

  // Nobody else reads a JSON file that its own target does not import.
  const imported = [...references.values()]
    .flat()
    .flatMap(({ file }) => (file && isJson(file) && program.files.has(file) ? file : []));
  const syntax = program.syntaxDiagnostics([
    ...sources,
    ...new Set(imported.filter((file) => owners.of(file).kind !== "package")),
  ]);
  if (syntax.length > 0) return syntax.map(fatalFinding);

  const isOwn = ({ span }: Diagnostic): boolean =>
    !span ||
    unit.sources.has(span.file) ||
    [unit.tsconfig, ...unit.configFiles.map(({ path }) => path)].includes(span.file);
  const options = program.optionDiagnostics().filter(isOwn);
  if (options.length > 0) {
    return options.map((diagnostic) => {
      const name = [...typeEntries.keys()].find((entry) => diagnostic.message.includes(`'${entry}'`));
      if (diagnostic.code !== TYPES_NOT_FOUND || name === undefined) return configFinding(diagnostic, loaded);
      return {
        ...fatalFinding(diagnostic),
        span: spanInConfig(loaded, name),
        related: [],
        remedy: { kind: "find-dep" },
      };
    });
  }

  const types = program.typeDiagnostics();
  const asksForMore = config.asksForDeclarations && (config.emits || types.length === 0);
  const declarations = asksForMore
    ? program.declarationDiagnostics(sources).filter((found) => !isNameable(loaded, found))
    : [];
  return [
    ...types,
    ...declarations.filter((diagnostic) => !(requiresAnnotations && isAnnotationDiagnostic(diagnostic))),
  ].map(findingOf);
}

/** What `tsc` reports of the target's own files. */
export function typesCheck(requiresAnnotations: boolean): Check {
  return (loaded) => {
    const unresolved = new Map(
      unresolvedReferences(loaded).map(([file, { start, text }]) => [`${start} ${file}`, text]),
    );
    const withRemedy = (finding: Finding): Finding => {
      const specifier = unresolved.get(`${finding.span?.start} ${finding.span?.file}`);
      const kind = componentKindIn(specifier ?? SHIM_IN_MESSAGE.exec(finding.message)?.[0] ?? "");
      if (kind) return { ...finding, remedy: { kind: "advice", text: unreadAdvice(kind) } };
      if (specifier === undefined) return finding;
      const related = [...(finding.related ?? []), ...unfitEntry(loaded, specifier)];
      return { ...finding, related, remedy: { kind: "find-dep" } };
    };

    // Under options that are not the user's, every other finding would be a guess.
    const ofConfig = configFindings(loaded);
    const staged = ofConfig.some(({ severity }) => severity === "error")
      ? []
      : stagedFindings(loaded, requiresAnnotations);
    return [
      ...ofConfig,
      ...loaded.config.diagnostics.map((diagnostic) => configFinding(diagnostic, loaded)),
      ...staged.map(withRemedy),
    ];
  };
}
