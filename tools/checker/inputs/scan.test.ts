import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { COMPILER, type Files, Project, sharedChecker } from "../../testing/project.ts";

const checker = sharedChecker();
const projectOf = (files: Files): Project =>
  new Project({ compilerOptions: { lib: ["es5"], jsx: "preserve", noImplicitAny: false }, targets: { a: { files } } });

const FLOOD = "([".repeat(15_000);

const TEXTS = {
  "string.ts": `"${FLOOD}\\"${FLOOD}{"`,
  "continued.ts": `'${FLOOD}\\\n${FLOOD}'`,
  "crlf.ts": `'${FLOOD}\\\r\n${FLOOD}'`,
  "template.ts": `\`${FLOOD}\n\\\`\\\${${FLOOD}\${\`${FLOOD}\${{ a: "}" }}\`}${FLOOD}{\``,
  "line.ts": `1 // \\\n// ${FLOOD}\n`,
  "block.ts": `1 /*/ ${FLOOD}\n${FLOOD} **/`,
  "pattern.ts": `[/[/${"(".repeat(3000)}]/, typeof /[${"{".repeat(3000)}]/]`,
  "after-pattern.ts": `[/["\`]/, 1 / 2, "/${FLOOD}", \`\n${FLOOD}\`]`,
  "many.ts": `[${'`(`, "[", /\\(/, /[(]/, /* { */\n'.repeat(2000)}]`,
  "jsx.tsx": `[<p>{1}${FLOOD}</p>, <p>It's ${FLOOD}</p>]`,
};

test("brackets in text do not count as nesting", async () => {
  const sources = Object.entries(TEXTS).map(([name, text]) => [name, `export const s: string = 1, a = ${text};`]);
  const { findings } = await projectOf(Object.fromEntries(sources)).build(checker);
  expect(findings).toEqual(
    Object.keys(TEXTS)
      .map((name) => `a/${name}:1 TS2322`)
      .sort(),
  );
});

test.each(Object.entries(TEXTS))("nesting after the text of %s still counts", async (name, text) => {
  const line = text.split("\n").length;
  await expect(projectOf({ [name]: `export const a = ${text}, b = ${FLOOD}` }).build(checker)).rejects.toThrow(
    `a/${name}:${line} nests brackets deeper`,
  );
});

test("nesting far deeper than people write is checked", async () => {
  const nested = `export const a: string = ${"(".repeat(900)}1${")".repeat(900)};\nexport const b = ${"1 + ".repeat(5000)}1;`;
  expect((await projectOf({ "a.ts": nested }).build(checker)).findings).toEqual(["a/a.ts:1 TS2322"]);
});

test.each(["[", "(", "{a:", "`${", "1/("])("nesting of %s past the limit is refused", async (opening) => {
  await expect(projectOf({ "a.ts": `export const a = ${opening.repeat(1_000_000)}` }).build(checker)).rejects.toThrow(
    "a/a.ts:1 nests brackets deeper than the limit of 1000. Split",
  );
});

test.each(["tsconfig.json", "package.json"])("a %s nested past the limit is refused", async (name) => {
  await expect(projectOf({ "a.ts": "", [name]: '{"a":'.repeat(100_000) }).build(checker)).rejects.toThrow(
    `a/${name}:1 nests brackets deeper than the limit`,
  );
});

test.each([
  [
    "nested",
    (file) => fs.writeFileSync(file, "\n".repeat(2 ** 24) + "(".repeat(2 ** 25)),
    "a/a.ts:16777217 nests brackets",
  ],
  ["large", (file) => fs.truncateSync(file, 8 * 1024 ** 3), "a/a.ts is larger than the limit of 64 MB. Split it"],
])("a source that is too %s is refused within 600 MB and 20 s of CPU", (_, spoil, message) => {
  fs.writeFileSync("flags", projectOf({ "a.ts": "" }).requests("a")[0].join("\n"));
  spoil("a/a.ts");
  const main = [process.execPath, "--import", import.meta.resolve("tsx"), path.join(import.meta.dirname, "../main.ts")];
  const capped = 'ulimit -d 600000 && ulimit -t 20 && exec "$@"';
  const { status, stderr } = spawnSync("sh", ["-c", capped, "sh", ...main, COMPILER, "@flags"], { encoding: "utf8" });

  expect(stderr).toContain(message);
  expect(status).toBe(1);
});
