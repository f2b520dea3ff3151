import { spawnSync } from "node:child_process";
import { stripVTControlCharacters } from "node:util";
import { expect, test } from "vitest";
import { COMPILER, type Files, Project, sharedChecker } from "../../testing/project.ts";

const checker = sharedChecker();
const compilerOptions = { strict: true, module: "preserve", lib: ["es2022"] };
const withoutSummary = (text: string): string => text.replace(/\n+Found \d+ error[^]*/, "");

test.each<[string, Files]>([
  ["a chain", { "a.ts": "declare const x: { a: { b: string[] } };\nexport const y: { a: { b: number[] } } = x;" }],
  ["related places", { "a.ts": "interface A {\n  a: string;\n}\nconst a: A = { a: 1 };\nconst b: A = {};" }],
  [
    "overloads",
    { "a.ts": "function f(a: string): void;\nfunction f(a: boolean): void;\nfunction f(a: any) {}\nf(1);" },
  ],
  ["two files", { "a.ts": "let twice = 1;", "b.ts": "\nlet twice = 2;" }],
  ["a span of three lines", { "a.ts": "function f(a: string) {}\nf([\n  1,  \n]);" }],
  ["a span of five lines", { "a.ts": "function f(a: string) {}\nf([\n  1,\n\n  3,\n]);" }],
  ["a span of many lines", { "a.ts": `function f(a: string) {}\nf([\n${"  1,\n".repeat(9)}]);` }],
  ["a related span of many lines", { "a.ts": `function f(a: {\n${"  (): 1;\n".repeat(9)}}) {}\nf();` }],
  ["tabs and CRLF", { "a.ts": "{\r\n\tconst a:\tstring = 1;\r\n}\r\n" }],
  ["astral characters", { "a.ts": 'const a = "😀é", 𝒳: string = 1;' }],
  ["an empty span", { "a.ts": "const a = (1\n", "b.ts": "function f() {" }],
])("prints %s as tsc --pretty does", async (_, files) => {
  const { outputs } = await new Project({ compilerOptions, targets: { a: { files } } }).build(checker);
  const { stdout } = spawnSync(COMPILER, ["--noEmit", "--pretty"], { encoding: "utf8" });
  expect(withoutSummary(outputs.a.txt)).toBe(withoutSummary(stripVTControlCharacters(stdout)));
});

test("shows related places in deps, npm packages and libraries by paths that users know", async () => {
  const source = `import { b } from "../b/b"; import { h } from "../b/h"; import * as p from "p";
    b(); h(); p.p(); parseInt();
    export const module: number = p;`;
  const { outputs } = await new Project({
    compilerOptions,
    npm: { p: { "package.json": { name: "p" }, "index.d.ts": "\nexport function p(a: 1): void;" } },
    targets: {
      b: { files: { "b.ts": "export function b(a: 1) {}", "h.d.ts": "// By hand.\nexport function h(a: 1): void;" } },
      a: { files: { "a.ts": source }, deps: ["b", "@npm//p"] },
    },
  }).build(checker);
  expect(outputs.a.txt.match(/(?<=^  )\S+(?= - )/gm)).toEqual([
    "b/b.ts",
    "b/h.d.ts:2:19",
    "node_modules/p/index.d.ts:2:19",
    expect.stringMatching(/^lib\.es5\.d\.ts:\d+:\d+$/),
  ]);
  expect(outputs.a.txt).toContain('typeof import("node_modules/p/index")');
  for (const kind of ["txt", "json", "sarif"])
    expect(outputs.a[kind]).not.toMatch(/__workspace__|\/lib\/lib\.|bazel-out/);
});

test("lets no control code through, and shortens a long line around its finding", async () => {
  const files = {
    "a.ts": 'export const a: "\\u001b[2J\\u009b" = "\u001b]0;title\u0007\u009b\u202e";',
    "b.ts": `export const b = [${"1, ".repeat(5000)}missing${", 1".repeat(5000)}];`,
  };
  const { txt } = (await new Project({ compilerOptions, targets: { a: { files } } }).build(checker)).outputs.a;
  expect(txt).not.toMatch(/(?!\n)[\p{Cc}\u202e]/u);
  const [line, marks] = txt.split("\n").slice(7);
  expect(line.slice(marks.indexOf("~"), marks.length)).toBe("missing");
  expect(line.length).toBeLessThan(300);
});
