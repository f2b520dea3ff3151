// What Bazel must hand the checker for older tsconfigs. The options themselves are compared with TypeScript 5 beside the code.
import { beforeAll, expect, test } from "vitest";
import { findingsUnder, newPackage, type Result, rule, type TestPackage, tsLibrary } from "./support/index.ts";

const LOOSE = "export const f = (a) => a;\n";
const misuse = (from: string): string => `import { n } from "${from}";\nexport const s: string = n;\n`;

let pkg: TestPackage;
let result: Result;

beforeAll(async () => {
  pkg = newPackage({ "base.json": { compilerOptions: { baseUrl: ".", moduleResolution: "Node", target: "es5" } } });
  const target = (name: string, chain: string[], attributes = {}): string =>
    tsLibrary({ name, srcs: ["a.ts"], tsconfig: ":config", ...attributes }) +
    rule("ts_config", { name: "config", src: "tsconfig.json", deps: chain });
  const base = [pkg.label(":base.json")];
  pkg.write({
    "lib/BUILD.bazel": target("lib", base),
    "lib/tsconfig.json": { extends: "../base.json" },
    "lib/a.ts": `${LOOSE}export const n = 1;`,
    "app/BUILD.bazel": target("app", base, { deps: [pkg.label("lib")] }),
    "app/tsconfig.json": { extends: "../base.json" },
    "app/a.ts": misuse("lib/a"),
    "refused/BUILD.bazel": target("refused", ["legacy.json"]),
    "refused/tsconfig.json": { extends: "./legacy" },
    "refused/legacy.json": '{\n  "compilerOptions": { "keyofStringsOnly": true }\n}',
    "refused/a.ts": "",
    "solution/BUILD.bazel": target("solution", ["app.json"]),
    "solution/tsconfig.json": { files: [], references: [{ path: "./app.json" }] },
    "solution/app.json": { include: ["*.ts"], compilerOptions: { noUnusedLocals: true } },
    "solution/a.ts": "const unused = 1;\nexport {};",
  });
  pkg.library("listed", { "a.ts": "", "tsconfig.json": { files: ["a.ts", "reset.d.ts"] } });
  pkg.library("plain", { "a.ts": LOOSE, "tsconfig.json": {} });
  result = await pkg.build();
});

test("options of TypeScript 5 apply through a chain, and the report lists them", () => {
  expect(findingsUnder(result.findings, "lib"), result.output).toEqual([]);
  expect(findingsUnder(result.findings, "app")).toEqual(["a.ts:2 TS2322"]);
  expect(JSON.parse(pkg.readOutput("lib/lib.tscheck.json").toString()).translatedOptions).toContainEqual(
    expect.objectContaining({ option: "moduleResolution", value: "Node", file: `${pkg.name}/base.json` }),
  );
});

test("an option without an equivalent is shown in the file that sets it", () => {
  expect(result.output).toContain(
    'refused/legacy.json:2:24 - error TS5102: "keyofStringsOnly": true has no equivalent',
  );
});

test("a solution file gives way to the tsconfig that includes the sources", () => {
  expect(findingsUnder(result.findings, "solution"), result.output).toEqual(["a.ts:1 TS6133"]);
});

test("a file that only `files` names gets a warning", () => {
  expect(result.output).toContain(`warning tsconfig: "files" names ${pkg.name}/listed/reset.d.ts, which is not in`);
});

test("config_version = 5 gives old defaults to a tsconfig that shows no age", async () => {
  expect(findingsUnder(result.findings, "plain")).toEqual(["a.ts:1 TS7006"]);
  const old = await pkg.build("plain", { aspect: pkg.aspect({ config_version: 5 }) });
  expect(old.exitCode, old.output).toBe(0);
  expect(old.ran("TsCheck")).toEqual(["plain"]);

  const refused = await pkg.build("plain", { aspect: pkg.aspect({ config_version: "5.9" }) });
  expect(refused.output).toContain('config_version = "5.9" is not a major version of TypeScript. Write 5');
});
