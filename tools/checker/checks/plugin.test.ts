import fs from "node:fs";
import { expect, test } from "vitest";
import type { ReportedFinding } from "../report/report.ts";
import { Project, sharedChecker } from "../../testing/project.ts";

const checker = sharedChecker();

/** Runs //p:NAME for each `NAME.ts` among the modules; other files are helpers. */
async function run(modules: Record<string, string>): Promise<readonly ReportedFinding[]> {
  const flags = Object.keys(modules).flatMap((file) => [
    `--plugin-file=p/${file}`,
    ...(/^\w+\.ts$/.test(file)
      ? [`--plugin=//p:${file.slice(0, -3)}`, `--plugin-module=p/${file}`, "--plugin-seconds=300"]
      : []),
  ]);
  const project = new Project({
    compilerOptions: { lib: ["es5"] },
    targets: {
      a: { files: { "b.ts": "export {};", "a.ts": '/* 😀 */ export const a = "é";', "c.json": "{}" }, flags },
    },
  });
  fs.mkdirSync("p/lib", { recursive: true });
  for (const [file, text] of Object.entries(modules)) fs.writeFileSync(`p/${file}`, text);
  return (await project.build(checker)).reports.a.findings;
}

test("gives each plugin the target's files and types, and waits for it", async () => {
  const findings = await run({
    "files.ts": `export default ({ files, label, report }) =>
      report(files[0].statements[0], label + " has " + files.length, "warning");`,
    "types.ts": `import { setTimeout } from "node:timers/promises";
      export default async ({ files, checker, report }) => {
        await setTimeout(1);
        const { name } = files[0].statements[0].declarationList.declarations[0];
        report(name, checker.typeToString(checker.getTypeAtLocation(name)));
      };`,
  });
  expect(findings).toMatchObject([
    { code: "files", severity: "warning", message: "//a has 2", location: { file: "a/a.ts", range: { column: 10 } } },
    { code: "types", severity: "error", message: '"é"', location: { range: { column: 23, endColumn: 24 } } },
  ]);
});

test("loads helper modules and JSON, and lets a module use the loader's own names", async () => {
  const findings = await run({
    "main.ts": `import { word } from "./lib/word.js";
      import data from "./lib/data.json";
      const module = "m", console = "c";
      export default async ({ files, report }) => report(files[0], word + data.n + module + console + (await import("./lib")).i);`,
    "lib/word.ts": 'export const word: string = "w"; // no line break follows',
    "lib/index.ts": "export const i = 2;",
    "lib/data.json": '{ "n": 1 }',
  });
  expect(findings.map(({ message }) => message)).toEqual(["w1mc2"]);
});

test.each([
  [
    "throws",
    'export default function walk() { throw new Error("Broken."); }',
    "Error: Broken.\n    at walk (p/bad.ts)",
  ],
  ["throws as it loads", 'throw "Early.";', "Early."],
  ["rejects", 'export default async () => { throw new Error("Later."); };', "Error: Later."],
  ["exits", "export default () => process.exit(0);", "Error: It called process.exit."],
  ["exports no function", "export const check = 1;", "TypeError: Its default export is not a function."],
  ["misuses report", 'export default ({ report }) => report("No node.");', "TypeError: report takes a syntax node"],
  ["imports from npm", 'import "zod";', 'Error: p/bad.ts imports "zod". At run time a plugin can import only'],
])("names a plugin that %s", async (_, text, cause) => {
  await expect(run({ "good.ts": "export default () => {};", "bad.ts": text })).rejects.toThrow(
    `The plugin //p:bad failed on //a: ${cause}`,
  );
});
