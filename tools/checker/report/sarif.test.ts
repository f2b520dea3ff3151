import fs from "node:fs";
import { createRequire } from "node:module";
import Ajv from "ajv";
import { expect, test } from "vitest";
import { type Files, Project, sharedChecker } from "../../testing/project.ts";
import { mergeSarif, toSarif } from "./sarif.ts";

const checker = sharedChecker();
const require = createRequire(import.meta.url);
const SCHEMA = require("@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json");
const validate = new Ajv({ schemaId: "auto", format: "full" })
  .addMetaSchema(require("ajv/lib/refs/json-schema-draft-04.json"))
  .compile(SCHEMA);

/** The results for //a, from a log that the schema accepts. */
async function resultsFor(files: Files, flags: string[] = []): Promise<object[]> {
  const { outputs } = await new Project({
    compilerOptions: { lib: ["es5"] },
    targets: {
      c: { files: { "c.ts": "export function c(a: 1): void {}" } },
      b: { files: { "b.ts": "export {};" }, deps: ["c"] },
      a: { files, deps: ["b"], flags: ["--build-file=a/BUILD", ...flags] },
    },
  }).build(checker);
  for (const { sarif } of Object.values(outputs)) expect(validate(JSON.parse(sarif)) || validate.errors).toBe(true);
  return JSON.parse(outputs.a.sarif).runs[0].results;
}

test("marks the right text whatever the encoding and line ends", async () => {
  const text = 'export {}; // é\r\nconst a = "😀😀 中", 𝒳é: string = 1;\r\n';
  const oneLine = text.replace(" // é\r\n", "");
  const sources = {
    "bom.ts": [oneLine, Buffer.from(`\ufeff${oneLine}`)],
    "crlf.ts": [text, Buffer.from(text)],
    "utf16be.ts": [text, Buffer.from(`\ufeff${text}`, "utf16le").swap16()],
    "utf16le.ts": [oneLine, Buffer.from(`\ufeff${oneLine}`, "utf16le")],
  };
  const results = await resultsFor(
    Object.fromEntries(Object.entries(sources).map(([name, [, bytes]]) => [name, bytes])),
  );
  const marked = results.map(({ locations: [{ physicalLocation: place }] }) => {
    const { startLine, startColumn, endColumn } = place.region;
    const [source] = sources[place.artifactLocation.uri.slice(2)];
    return source.split("\r\n")[startLine - 1].slice(startColumn - 1, endColumn - 1);
  });
  expect(marked).toEqual(["𝒳é", "𝒳é", "𝒳é", "𝒳é"]);
});

test("gives URIs that lead to oddly named files", async () => {
  const names = ["100%.ts", "[id]/a b.ts", "a#b?.ts", "é😀.ts"];
  const results = await resultsFor(Object.fromEntries(names.map((name) => [name, "export const a: 1 = 2;"])));
  const uris = results.map(({ locations }) => locations[0].physicalLocation.artifactLocation.uri);
  expect(uris).toEqual(["a/100%25.ts", "a/%5Bid%5D/a%20b.ts", "a/a%23b%3F.ts", "a/%C3%A9%F0%9F%98%80.ts"]);
  for (const uri of uris) expect(fs.existsSync(new URL(uri, `file://${process.cwd()}/`))).toBe(true);
});

test("doubles braces, which would start a placeholder", async () => {
  const [{ message }] = await resultsFor({ "a.ts": "export const a: string = { b: 1 };" });
  expect(message.text).toBe("Type '{{ b: number; }}' is not assignable to type 'string'.");
});

test("carries the remedy and related places", async () => {
  expect(await resultsFor({ "a.ts": 'import { c } from "../c/c";\nc();' })).toMatchObject([
    {
      ruleId: "strict-deps",
      level: "error",
      message: { text: expect.stringContaining("buildozer 'add deps //c' //a") },
    },
    { ruleId: "TS2554", relatedLocations: [{ physicalLocation: { artifactLocation: { uri: "c/c.ts" } } }] },
  ]);
});

test("puts a finding without a place on the BUILD file", async () => {
  const [result] = await resultsFor({ "a.ts": "export {};" }, ["--src=b/b.ts"]);
  expect(result).toMatchObject({
    ruleId: "shared-source",
    level: "warning",
    locations: [{ physicalLocation: { artifactLocation: { uri: "a/BUILD" }, region: { startLine: 1 } } }],
  });
});

test("merges targets into one valid run, where a finding of two is forgiven only if it is in both", async () => {
  const shared = ["--src=shared/s.ts"];
  const project = new Project({
    compilerOptions: { lib: ["es5"] },
    targets: { a: { files: { "a.ts": "export const a: 1 = 2;" }, flags: shared }, b: { files: {}, flags: shared } },
  });
  project.write({ "shared/s.ts": "missing;" });
  const { reports } = await project.build(checker);
  const logs = ["a", "b"].map((name) => {
    const findings = reports[name].findings.map((finding) => ({ ...finding, forgiven: name === "a" }));
    return toSarif({ ...reports[name], findings }, "BUILD.bazel");
  });
  for (const merged of [mergeSarif(logs, true), mergeSarif(logs.toReversed(), true)]) {
    expect(validate(merged) || validate.errors).toBe(true);
    expect(merged.runs).toMatchObject([
      {
        tool: { driver: { rules: [{ id: "TS2304" }, { id: "TS2322" }] } },
        results: [
          { ruleId: "TS2322", baselineState: "unchanged" },
          { ruleId: "TS2304", baselineState: "new" },
        ],
      },
    ]);
  }
});
