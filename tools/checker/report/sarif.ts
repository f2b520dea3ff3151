import { sortedSet } from "../inputs/names.ts";
import type { Location, Report, ReportedFinding } from "./report.ts";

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

function physicalLocation({ file, range }: Location): object {
  return {
    artifactLocation: { uri: file.split("/").map(encodeURIComponent).join("/"), uriBaseId: "%SRCROOT%" },
    region: range
      ? { startLine: range.line, startColumn: range.column, endLine: range.endLine, endColumn: range.endColumn }
      : { startLine: 1 },
  };
}

function result({ code, severity, message, location, related, help, fix }: ReportedFinding, anchor: string): object {
  const notes = related.flatMap((note) => (note.location ? { ...note, location: note.location } : []));
  return {
    ruleId: code,
    level: severity,
    message: { text: [message, help, fix?.command].filter(Boolean).join("\n") },
    locations: [{ physicalLocation: physicalLocation(location ?? { file: anchor }) }],
    ...(notes.length > 0 && {
      relatedLocations: notes.map((note, id) => ({
        id,
        message: { text: note.message },
        physicalLocation: physicalLocation(note.location),
      })),
    }),
  };
}

/** Code-scanning services refuse a result without a place, so such findings go to the file `anchor`. */
export function toSarif({ target, findings }: Report, anchor: string): object {
  return {
    $schema: "https://json.schemastore.org/sarif-2.1.0.json",
    version: "2.1.0",
    runs: [
      {
        tool: {
          driver: { name: "rules_tscheck", rules: sortedSet(findings.map(({ code }) => code)).map(describeRule) },
        },
        // Each target is a category of its own, or one upload would replace another.
        automationDetails: { id: `rules_tscheck/${target}/` },
        newlineSequences: ["\r\n", "\n", "\r", "\u2028", "\u2029"],
        columnKind: "utf16CodeUnits",
        results: findings.map((finding) => result(finding, anchor)),
      },
    ],
  };
}
