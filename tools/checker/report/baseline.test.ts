// Records the findings of one version of a target, and sees which of the next version's are forgiven.
import fs from "node:fs";
import { describe, expect, test } from "vitest";
import type { Outcome } from "../request/request.ts";
import { type Build, type Files, Project, sharedChecker } from "../../testing/project.ts";
import { type Baseline, formatBaseline, parseBaseline, sidesOf } from "./baseline-file.ts";
import { entryOf, forgive } from "./baseline-match.ts";

const checker = sharedChecker();
const lines = (...all: string[]): string => `${all.join("\n")}\n`;
const inFunction = (name: string, ...body: string[]): string =>
  lines(`export function ${name}(): string {`, ...body.map((line) => `  ${line}`), "}");

function check(files: Files | string, flags: string[] = []): Promise<Build> {
  const own = typeof files === "string" ? { "a.ts": files } : files;
  const targets = { a: { files: own, flags: ["--fingerprints", ...flags] } };
  return new Project({ compilerOptions: { lib: ["es5"], strict: true }, targets }).build(checker);
}

async function record(files: Files | string): Promise<string> {
  const { findings } = (await check(files)).reports.a;
  expect(findings).not.toEqual([]);
  return formatBaseline(new Map([["//a", findings.flatMap((finding) => entryOf(finding) ?? [])]]));
}

async function apply(baseline: string | Buffer, files: Files | string, flags?: string[]): Promise<Outcome> {
  await check(files, flags);
  fs.writeFileSync("baseline.json", baseline);
  const outputs = ["json", "sarif", "txt"].map((kind) => `--${kind}-out=out.${kind}`);
  const inputs = ["--report=bazel-out/cfg/bin/a/x.json"];
  const applied = await checker.handle(["forgive", "--baseline=baseline.json", ...inputs, ...outputs], new Map());
  if (applied.exitCode !== 0) return applied;
  return checker.handle(["verdict", "--report=out.json", "--full-text=out.txt", "--out=verdict"], new Map());
}

const RETURN = "return 1;";
const CALL = "missing();";
const LONG = `[${"1, ".repeat(200)}missing${", 2".repeat(200)}];`;

test.each<[string, Files | string, Files | string, number[]]>([
  ["lines are added above it", inFunction("f", RETURN), `// New.\n\nconst a = 1;\n${inFunction("f", RETURN)}`, []],
  ["its function is renamed", inFunction("f", RETURN), inFunction("g", RETURN), []],
  ["it moves into a block", inFunction("f", RETURN), inFunction("f", "try {", `\t${RETURN}`, "} finally {}"), []],
  ["the file is formatted", "const a:string=1;\n", "  const a: string = 1;\r\n", []],
  ["a long line is indented", LONG, `        ${LONG}`, []],
  ["a type in its message changes", "const a = { b: 1 };\na.z;", "const a = { b: 1, c: 2 };\na.z;", []],
  ["another of its kind comes first", "const a: string = 1;", "const b: string = 1;\nconst a: string = 1;", [1]],
  ["it is mended, and another of its kind comes", "const a: string = 1;", "const b: string = 1;", [1]],
  ["its line gets a second error", "let b;\na + b;", "\na + b;", [2]],
  ["the error moves along its line", "let b;\na + b;", "let a;\na + b;", [2]],
  [
    "an equal line comes in a function above",
    inFunction("f", RETURN),
    inFunction("g", RETURN) + inFunction("f", RETURN),
    [2],
  ],
  [
    "an equal line comes in a function below",
    inFunction("f", RETURN),
    inFunction("f", RETURN) + inFunction("g", RETURN),
    [5],
  ],
  [
    "an equal line comes between two, which also move",
    inFunction("f", RETURN) + inFunction("h", RETURN),
    inFunction("h", "// Why.", RETURN) + inFunction("g", RETURN) + inFunction("f", "let a;", RETURN),
    [6],
  ],
  ["an equal line comes at the top", lines("let a;", CALL, "let b;"), lines(CALL, "let a;", CALL, "let b;"), [1]],
  ["an equal line comes at the end", lines("let a;", CALL, "let b;"), lines("let a;", CALL, "let b;", CALL), [4]],
  ["its line comes in another file", CALL, { "a.ts": CALL, "b.ts": `\n${CALL}` }, [2]],
  [
    "two thousand equal lines get one more",
    lines(CALL).repeat(2000),
    `if (1) {\n  ${CALL}\n}\n${lines(CALL).repeat(2000)}`,
    [2],
  ],
])("where %s, only what is new is shown", async (_, before, after, shown) => {
  const { exitCode, output } = await apply(await record(before), after);
  expect(Array.from(output.matchAll(/^a\/\w\.ts:(\d+):/gm), ([, line]) => Number(line))).toEqual(shown);
  expect(exitCode).toBe(shown.length > 0 ? 1 : 0);
  if (shown.length === 0) expect(output).toBe("");
});

test.each<[string, Files]>([
  ["a syntax error", { "a.ts": "const = ;" }],
  ["an option without an equivalent", { "a.ts": "", "tsconfig.json": { compilerOptions: { keyofStringsOnly: true } } }],
  [
    "options in conflict",
    { "a.ts": "", "tsconfig.json": { compilerOptions: { module: "commonjs", moduleResolution: "nodenext" } } },
  ],
  ["a base that is missing", { "a.ts": "", "tsconfig.json": { extends: "./gone.json" } }],
  ["types that are missing", { "a.ts": "", "tsconfig.json": { compilerOptions: { types: ["gone"] } } }],
])("%s gets no entry, since it hides the target's other errors", async (_, files) => {
  expect(parseBaseline(await record(files), "").size).toBe(0);
});

test("a plugin's or a dependency's finding must keep its message", () => {
  const entry = { file: "a/a.ts", code: "rule", message: "Old.", source: "«a»" };
  const finding = { code: "rule", location: { file: "a/a.ts" }, fingerprint: { source: "«a»" } };
  const { findings } = forgive({ findings: ["New.", "Old."].map((message) => ({ ...finding, message })) }, [entry]);
  expect(findings.map(({ forgiven }) => forgiven)).toEqual([false, true]);
});

test("the reports mark what is forgiven, and the verdict counts it", async () => {
  const { output } = await apply(await record("old;"), "old;\nfresh;");
  expect(output).toContain("Found 1 error in //a. The baseline forgives 1 more.\n");
  expect(fs.readFileSync("out.txt", "utf8")).toContain("a/a.ts:1:1 - forgiven error TS2304");
  const { findings } = JSON.parse(fs.readFileSync("out.json", "utf8"));
  expect(findings.map(({ forgiven, fingerprint }) => [forgiven, fingerprint])).toEqual([
    [true, undefined],
    [false, undefined],
  ]);
  expect(JSON.parse(fs.readFileSync("out.sarif", "utf8")).runs[0].results).toMatchObject([
    { baselineState: "unchanged", suppressions: [{ kind: "external" }] },
    { baselineState: "new", suppressions: [] },
  ]);
});

describe("the file", () => {
  // Users have committed files like this one.
  const VERSION_1 = `{
  "version": 1,
  "targets": {
    "//a": {
      "a/a.ts": [
        { "code": "TS2322", "source": "«return» 1;", "message": "Type 'number' is not assignable to type 'string'.", "near": "19cf 19cf 359d 1cd9" }
      ]
    }
  }
}
`;
  const SOURCE = inFunction("f", "let é = '\"';", RETURN);

  test("of version 1 is written as it always was", async () => {
    expect(await record(SOURCE)).toBe(VERSION_1);
  });

  test.each<[string, string | Buffer]>([
    ["as it is written", VERSION_1],
    ["with a byte-order mark and CRLF", `\ufeff${VERSION_1.replaceAll("\n", "\r\n")}`],
    ["in UTF-16", Buffer.from(`\ufeff${VERSION_1}`, "utf16le")],
    ["in a formatter's layout", JSON.stringify(JSON.parse(VERSION_1), undefined, "\t")],
  ])("is read %s", async (_, text) => {
    expect(await apply(text, SOURCE)).toEqual({ exitCode: 0, output: "" });
  });

  test.each(["", " \n", "{}\n"])("%j records nothing", async (text) => {
    expect((await apply(text, SOURCE)).output).toContain("Found 1 error in //a.\n");
  });

  test.each([
    [VERSION_1.slice(0, 70), "is damaged: it is not JSON", "Restore it from version control, or empty it"],
    ["[]", 'is damaged: it lacks "version": 1', "//tools/baseline"],
    ['{ "version": 1 }', 'it lacks the object "targets"', "//tools/baseline"],
    ['{ "version": 1, "targets": { "//b": [] } }', "//b does not hold an object of files", "//tools/baseline"],
    [VERSION_1.replace('"TS2322"', "2322"), "a/a.ts of //a does not hold a list of entries", "//tools/baseline"],
    ['{ "version": 2 }', "has version 2", "Upgrade rules_tscheck."],
    [lines("{", "<<<<<<< HEAD", "=======", ">>>>>>> other", "}"), "a merge conflict", "//tools/baseline -- --prune"],
  ])("%j is refused with the cause and the remedy", async (text, cause, remedy) => {
    const { exitCode, output } = await apply(text, SOURCE);
    expect(exitCode).toBe(1);
    for (const part of ["The baseline baseline.json ", cause, remedy]) expect(output).toContain(part);
  });

  test("is sorted whatever the order of recording, and keeps odd names", () => {
    const entries = ["b.ts", "__proto__", "10", "9", 'é "\n.ts'].map((file) => ({ file, code: "x", message: "$1\n" }));
    const baseline: Baseline = new Map([
      ["//z", entries],
      ["//empty", []],
      ["//a", entries.toReversed()],
    ]);
    const text = formatBaseline(baseline);
    const keys = ['"10"', '"9"', '"__proto__"', '"b.ts"', String.raw`"é \"\n.ts"`];
    expect(text.match(/".*"(?=: [[{]$)/gm)).toEqual(['"targets"', '"//a"', ...keys, '"//z"', ...keys]);
    expect(formatBaseline(parseBaseline(text, ""))).toBe(text);
  });

  test.each(["\n", "\r\n"])("in conflict has two sides, in either of git's styles (%j)", (end) => {
    const text = lines("a", "<<<<<<< HEAD", "b", "||||||| base", "c", "=======", "d", ">>>>>>> x", "e");
    const sides = sidesOf((text + lines("<<<<<<< HEAD", "=======", "f", ">>>>>>> x")).replaceAll("\n", end));
    expect(sides.map((side) => side.replace(/\s/g, ""))).toEqual(["abe", "adef"]);
  });
});

test("a library without deps keeps its baseline, and new errors there come as one message", async () => {
  const bare = ["--bare-kind=js_library", "--opt-out-tag=no-check"];
  const recorded = lines('export * from "a";', 'export * from "b";');
  const baseline = await record(recorded);
  expect((await apply(baseline, recorded, bare)).exitCode).toBe(0);
  const { output } = await apply(baseline, recorded + lines('export * from "c";', CALL), bare);
  expect(output).toContain(
    "\n  If it only hands files to a bundler, leave it out: buildozer 'add tags no-check' //a\n",
  );
  expect(output).toContain("Found 1 error in //a. The baseline forgives 2 more.");
});
