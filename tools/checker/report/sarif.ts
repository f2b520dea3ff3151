import { sortedSet } from "../basics/names.ts";
import type { Location, Report, ReportedFinding } from "./report.ts";

/** The parts of a SARIF log that are read again after it is written. */
export interface SarifLog {
  readonly $schema: string;
  readonly version: string;
  readonly runs: readonly [{ readonly results: readonly SarifResult[]; readonly [property: string]: unknown }];
}

interface SarifResult {
  readonly ruleId: string;
  readonly [property: string]: unknown;
}

const RULE_DESCRIPTIONS = new Map([
  ["shared-source", "A file is in the srcs of several targets"],
  ["strict-deps", "An import comes from outside the direct deps"],
  ["tsconfig", "A tsconfig cannot be followed as it stands"],
  ["unresolved-type", "A type cannot be found, and is any"],
  ["unused-deps", "A dep is not used"],
]);

function describeRule(id: string): object {
  const text = RULE_DESCRIPTIONS.get(id) ?? (/^TS\d+$/.test(id) ? `TypeScript diagnostic ${id}` : `The ${id} plugin`);
  return { id, shortDescription: { text }, fullDescription: { text }, help: { text } };
}

/** A single brace would start a placeholder. */
const messageOf = (text: string): object => ({ text: text.replace(/[{}]/g, "$&$&") });

function physicalLocation({ file, range }: Location): object {
  return {
    artifactLocation: { uri: file.split("/").map(encodeURIComponent).join("/"), uriBaseId: "%SRCROOT%" },
    region: range
      ? { startLine: range.line, startColumn: range.column, endLine: range.endLine, endColumn: range.endColumn }
      : { startLine: 1 },
  };
}

function result(
  { code, severity, message, location, related, help, fix, forgiven }: ReportedFinding,
  anchor: string,
): SarifResult {
  const notes = related.flatMap((note) => (note.location ? { ...note, location: note.location } : []));
  return {
    ruleId: code,
    level: severity,
    message: messageOf([message, help, fix?.command].filter(Boolean).join("\n")),
    locations: [{ physicalLocation: physicalLocation(location ?? { file: anchor }) }],
    ...(notes.length > 0 && {
      relatedLocations: notes.map((note, id) => ({
        id,
        message: messageOf(note.message),
        physicalLocation: physicalLocation(note.location),
      })),
    }),
    ...(forgiven !== undefined && {
      baselineState: forgiven ? "unchanged" : "new",
      suppressions: forgiven ? [{ kind: "external", justification: "Recorded in the baseline" }] : [],
    }),
  };
}

function logOf(results: readonly SarifResult[], category: string, more: object = {}): SarifLog {
  const rules = sortedSet(results.map(({ ruleId }) => ruleId)).map(describeRule);
  return {
    $schema: "https://json.schemastore.org/sarif-2.1.0.json",
    version: "2.1.0",
    runs: [
      {
        tool: { driver: { name: "rules_tscheck", rules } },
        automationDetails: { id: category },
        newlineSequences: ["\r\n", "\n", "\r", "\u2028", "\u2029"],
        columnKind: "utf16CodeUnits",
        ...more,
        results,
      },
    ],
  };
}

/** Code-scanning services refuse a result without a place, so such findings go to the file `anchor`. */
export function toSarif({ target, findings }: Report, anchor: string): SarifLog {
  const results = findings.map((finding) => result(finding, anchor));

  // Each target is a category of its own, or one upload would replace another.
  return logOf(results, `rules_tscheck/${target}/`);
}

/** One run with each result once. A finding of several targets counts as forgiven only if it is in them all. */
export function mergeSarif(logs: readonly SarifLog[], isComplete: boolean): SarifLog {
  const results = new Map<string, SarifResult>();
  for (const one of logs.flatMap(({ runs }) => runs[0].results)) {
    const key = JSON.stringify([one.locations, one.ruleId, one.message]);
    if (!results.has(key) || results.get(key)!.baselineState === "unchanged") results.set(key, one);
  }
  const sorted = sortedSet(results.keys()).map((key) => results.get(key)!);
  return logOf(sorted, "rules_tscheck/", { invocations: [{ executionSuccessful: isComplete }] });
}
