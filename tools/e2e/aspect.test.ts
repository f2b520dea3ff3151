// Which targets the aspect checks, with which settings, and how it is asked for.
import { beforeAll, describe, expect, test } from "vitest";
import {
  findingsUnder,
  newPackage,
  OPT_IN_ASPECT,
  type Result,
  rule,
  sharedWorkspace,
  type TestPackage,
  tsLibrary,
} from "./support/index.ts";

const BAD = "export const x: string = 1;\n";

describe("tags", () => {
  let pkg: TestPackage;

  beforeAll(() => {
    pkg = newPackage();
    const top = 'import { n } from "../plain/plain";\nn.length;';
    pkg.library("top", { "top.ts": top }, { tags: ["check"], deps: ["plain"] });
    pkg.library("plain", { "plain.ts": `${BAD}export const n = Math.abs(1);` }, { deps: ["out"] });
    pkg.library("out", { "out.ts": BAD }, { tags: ["check", "no-check"], deps: ["bottom"] });
    pkg.library("bottom", { "bottom.ts": BAD }, { tags: ["check", "mine"] });
    pkg.library("unneeded", { "unneeded.ts": BAD });
  });

  test("check_aspect skips no-check, and goes on below it", async () => {
    const { findings } = await pkg.build("top");
    expect(findingsUnder(findings)).toEqual([
      "bottom/bottom.ts:1 TS2322",
      "plain/plain.ts:1 TS2322",
      "top/top.ts:2 TS2339",
    ]);
  });

  test("opt_in_check_aspect checks tagged targets, and works on others only for their sake", async () => {
    const result = await pkg.build("...", { aspect: OPT_IN_ASPECT });
    expect(findingsUnder(result.findings)).toEqual(["bottom/bottom.ts:1 TS2322", "top/top.ts:2 TS2339"]);
    expect(result.ran("TsCheck")).toEqual(["bottom", "top"]);
    expect(result.ran("TsInterface")).toEqual(["out", "plain"]);
  });

  test("an aspect of one's own has tags of its own", async () => {
    const { findings } = await pkg.build("top", { aspect: pkg.aspect({ opt_in_tags: ["mine"] }) });
    expect(findingsUnder(findings)).toEqual(["bottom/bottom.ts:1 TS2322"]);
  });

  test("nothing is checked unless the output group is asked for", async () => {
    const result = await pkg.build("top", { outputGroups: "default" });
    expect(result.exitCode, result.output).toBe(0);
    expect(result.actions).toEqual([]);
  });

  test("a filegroup can ask for the output group", async () => {
    const group = rule("filegroup", { name: "group", srcs: [pkg.label("out")], output_group: "check" });
    pkg.write({ "group/BUILD.bazel": group });
    const result = await pkg.build("group", { outputGroups: "default" });
    expect(result.exitCode).toBe(1);
    expect(findingsUnder(result.findings)).toEqual(["bottom/bottom.ts:1 TS2322"]);
  });
});

test("a target's tsconfig wins over the aspect's, which wins over a strict default", async () => {
  const source = "export function f(untyped) {\n  const unused = 1;\n  if (untyped) return 1;\n}";
  const pkg = newPackage({ "aspect.json": { compilerOptions: { strict: false, noUnusedLocals: true } } });
  const own = { compilerOptions: { strict: false, noImplicitReturns: true } };
  pkg.library("own", { "own.ts": source, "tsconfig.json": own });
  pkg.library("none", { "none.ts": source });

  const byDefault = await pkg.build();
  expect(findingsUnder(byDefault.findings)).toEqual(["none/none.ts:1 TS7006", "own/own.ts:1 TS7030"]);
  const configured = await pkg.build("...", { aspect: pkg.aspect({ tsconfig: pkg.label(":aspect.json") }) });
  expect(findingsUnder(configured.findings)).toEqual(["none/none.ts:2 TS6133", "own/own.ts:1 TS7030"]);
});

test("a target in another repository is not checked, and passes on its types", async () => {
  const pkg = newPackage({
    "other/MODULE.bazel": rule("module", { name: "other" }) + rule("bazel_dep", { name: "rules_tscheck" }),
    "other/BUILD.bazel": tsLibrary({ name: "other", srcs: ["index.ts", "n.ts"], package_json: "package.json" }),
    "other/package.json": { name: "@acme/other", exports: "./index.ts" },
    "other/index.ts": `${BAD}export { n } from "./n";`,
    "other/n.ts": "export const n = Math.abs(1);",
  });
  const override = rule("local_path_override", { module_name: "other", path: `${pkg.name}/other` });
  pkg.workspace.append("MODULE.bazel", rule("bazel_dep", { name: "other" }) + override);
  pkg.library("app", { "app.ts": 'import { n } from "@acme/other";\nn.length;' }, { deps: ["@other"] });

  const result = await pkg.build(["app", "@other"]);
  expect(findingsUnder(result.findings), result.output).toEqual(["app/app.ts:2 TS2339"]);
});

describe("in the root package, under -c opt", () => {
  let result: Result;

  beforeAll(async () => {
    const generate = (name: string, text: string): string =>
      rule("genrule", { name: `make_${name}`, outs: [`${name}.ts`], cmd: `echo '${text}' > $@` });
    sharedWorkspace().write({
      "BUILD.bazel": [
        tsLibrary({ name: "good", srcs: ["kept.ts", "made.ts"] }, { name: "bad", srcs: ["wrong.ts"] }),
        generate("made", 'import { base } from "./kept"; export const made = [base];'),
        generate("wrong", BAD.trim()),
      ].join(""),
      "kept.ts": 'import { made } from "./made";\nexport const base = 1;\nexport const all = (): number[] => made;',
    });
    result = await sharedWorkspace().build(["//:good", "//:bad"], { flags: ["-c", "opt"] });
  });

  test("generated and checked-in sources import each other", () => {
    expect(result.ran("TsCheck")).toEqual(["//:bad", "//:good"]);
    expect(result.findings, result.output).toHaveLength(1);
  });

  test("an error in a generated file has a path that opens from the workspace root", () => {
    expect(result.findings).toMatchObject([{ line: 1, code: "TS2322" }]);
    expect(sharedWorkspace().read(result.findings[0]!.file)).toBe(BAD);
  });
});

test.each([
  [{ strict_deps: "strict" }, /strict_deps = "strict" is not a level\. Use one of \["error", "warn", "off"\]/],
  [{ unused_deps: true }, /unused_deps = True is not a level/],
  [{ opt_in_tags: "check" }, /opt_in_tags = "check" is not a list\. Write \["check"\]/],
  [{ tsconfig: "tsconfig.json" }, /tsconfig = "tsconfig.json" cannot be resolved from here\. Write Label\(/],
  [{ strictdeps: "off" }, /unexpected keyword argument: strictdeps \(did you mean 'strict_deps'\?\)/],
])("the aspect argument %j gets a message with the remedy", async (settings, message) => {
  const pkg = newPackage();
  pkg.library("a", { "a.ts": "export {};" });
  const result = await pkg.build("a", { aspect: pkg.aspect(settings) });
  expect(result.exitCode).not.toBe(0);
  expect(result.output).toMatch(message);
});
