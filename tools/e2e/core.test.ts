// Faults that users meet in other rule sets. Each case has a folder, and one build checks them all.
import { beforeAll, describe, expect, test } from "vitest";
import { CORE_CASES, NPM_MANIFEST, NPM_PACKAGES, NPM_WORKSPACES } from "./cases/core.ts";
import { findingsUnder, newPackage, type Result, type TestPackage } from "./support/index.ts";

let pkg: TestPackage;
let result: Result;

beforeAll(async () => {
  pkg = newPackage(NPM_WORKSPACES);
  const npm = await pkg.npm(NPM_MANIFEST, NPM_PACKAGES);
  await pkg.install();
  pkg.workspace.write({ ".bazelignore": `${pkg.name}/node_modules\n` });
  for (const { folder, write } of CORE_CASES) write(pkg.subfolder(folder), npm);
  result = await pkg.build(CORE_CASES.flatMap(({ folder, build }) => build.map((target) => `${folder}/${target}`)));
});

describe.each(CORE_CASES)("$title", ({ folder, expected, likeTsc }) => {
  test("under Bazel", () => expect(findingsUnder(result.findings, folder), result.output).toEqual(expected));

  if (!likeTsc) return;
  test("as whole-program tsc", async () => {
    expect(findingsUnder(await pkg.tsc(`${folder}/tsconfig.json`), folder)).toEqual(expected);
  });
});

test("only verdicts fail, and only in the cases' own files", () => {
  expect(result.exitCode).toBe(1);
  expect(result.findings).toHaveLength(CORE_CASES.flatMap(({ expected }) => expected).length);
  const failures = result.output.split("\n").filter((line) => /^ERROR: (?!Build did NOT)/.test(line));
  expect(failures.filter((line) => !line.includes("Type check of"))).toEqual([]);
});

test("no message names a sandbox or a virtual path", () => {
  expect(result.output).not.toMatch(/__workspace__|\/sandbox\/|\/execroot\//);
});
