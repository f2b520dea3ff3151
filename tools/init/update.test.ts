// What init makes of BUILD files that it wrote, or that people have edited since.
import { expect, test } from "vitest";
import type { Files } from "../e2e/support/files.ts";
import { EMPTY, importing, plan, type Planned, workspaces } from "./support/planning.ts";

const TSCONFIG = { "tsconfig.json": { include: ["*/src"] } };

/** By folder, the names that its index imports. */
function packages(imports: Record<string, string[]>): Files {
  const sources = Object.entries(imports).map(([name, others]) => [`${name}/src/index.ts`, importing(...others)]);
  const manifests = Object.fromEntries(Object.keys(imports).map((name) => [name, {}]));
  return { ...workspaces(manifests), ...TSCONFIG, ...Object.fromEntries(sources) };
}

const without = (folder: string, ...more: string[]): Files =>
  Object.fromEntries(["package.json", "src/index.ts", ...more].map((name) => [`${folder}/${name}`, null]));

const depsIn = (text: string): string[] => /deps = \[([^\]]*)\]/.exec(text)?.[1].match(/(?<=")[^"\s,]+(?=")/g) ?? [];

/** Also holds that a further run would change nothing. */
function settled(planned: Planned): Planned["files"] {
  expect(planned.again().files).toEqual({});
  return planned.files;
}

test("a new folder or kind of file changes nothing, and neither does a build", () => {
  const first = plan({ ...packages({ a: [] }), ".gitignore": "dist\n", "tsconfig.json": {}, "a/src/a.test.ts": EMPTY });
  const edits = { "a/lib/new.tsx": EMPTY, "a/lib/new.test.mts": EMPTY, "a/dist/index.d.ts": EMPTY };
  expect(first.again(edits).files).toEqual({});
});

test("a package that has moved gets its folder's name, and deps follow it, with their comments", () => {
  const first = plan(packages({ old: [], app: ["old"] }));
  const app = first.files["app/BUILD.bazel"].replace('["//old"]', '[\n        "//old",  # Money.\n    ]');
  const files = settled(
    first.again({
      ...without("old", "BUILD.bazel"),
      ...packages({ fresh: [], app: ["fresh"] }),
      "fresh/BUILD.bazel": first.files["old/BUILD.bazel"],
      "app/BUILD.bazel": app,
    }),
  );
  expect(files["fresh/BUILD.bazel"]).toBe(first.files["old/BUILD.bazel"].replace('"old"', '"fresh"'));
  expect(files["app/BUILD.bazel"]).toBe(app.replace("//old", "//fresh"));
});

test("a package that is deleted takes its BUILD file along, and leaves all deps", () => {
  const first = plan(packages({ old: [], app: ["old"] }));
  const mine = '\nts_library(name = "mine", deps = ["//old", ":app"])\n';
  const app = first.files["app/BUILD.bazel"] + mine;
  const files = settled(first.again({ ...without("old"), ...packages({ app: [] }), "app/BUILD.bazel": app }));
  expect(files["old/BUILD.bazel"]).toBe(null);
  expect(files["app/BUILD.bazel"]).toBe(app.replace('    deps = ["//old"],\n', "").replace('"//old", ', ""));
});

test("what people wrote stays, byte for byte", () => {
  const first = plan(packages({ a: [], b: [], c: [] }));
  const edited =
    `# Header.\n\n${first.files["a/BUILD.bazel"]}\ngenrule( name='made', outs=['made.ts'], cmd='echo ")" >$@' )\n`
      .replace('name = "a"', 'name = "renamed"')
      .replace('ts_glob(["src"])', 'ts_glob(["src"], exclude = ["src/old"  # keep\n]) + [":made"] + glob(["x/*"])')
      .replace("//visibility:public", "//b:__pkg__")
      .replace("    visibility", '    tags = ["no-check"],  # For now.\n    deps = ["//c"],\n    visibility')
      .replaceAll("\n", "\r\n");
  const next = first.again({ "a/BUILD.bazel": edited, "a/src/index.ts": importing("b"), "a/src/old/x.ts": EMPTY });
  const { "a/BUILD.bazel": text } = settled(next);
  const blanked = (build: string): string => build.replace(/(srcs|deps) = [^]*?(?=,\r\n    \w)/g, "");
  expect(blanked(text)).toBe(blanked(edited));
  expect(depsIn(text)).toEqual(["//b", "//c"]);
  expect(text).toMatch(/"src\/old" {2}# keep[^]*\+ \[":made"\] \+ glob\(\["x\/\*"\]\),/);
  expect(next.said).toMatch(/1 file that a tsconfig includes and no target has.*\n    a\/src\/old\/x.ts/);
});

test("an import that turns around, a cycle that closes, and one that opens", () => {
  const turned = plan(packages({ a: ["b"], b: [] })).again(packages({ a: [], b: ["a"] }));
  expect(["a", "b"].map((name) => depsIn(turned.files[`${name}/BUILD.bazel`]))).toEqual([[], ["//a"]]);
  const closed = turned.again({ ...packages({ a: ["b"], b: ["a"], c: ["b"] }), "a/src/more.ts": EMPTY });
  expect(closed.files["b/BUILD.bazel"]).not.toContain("ts_library");
  expect(closed.files["a/BUILD.bazel"]).toContain('"//b:b_srcs"');
  const opened = settled(closed.again(packages({ a: [], b: ["a"], c: ["b"] })));
  expect(opened["b/BUILD.bazel"]).toBe(turned.files["b/BUILD.bazel"]);
  expect(opened["a/BUILD.bazel"]).not.toContain("//b");
});

test("srcs and tsconfig follow the tsconfigs", () => {
  const first = plan({ ...packages({ a: [] }), "a/tsconfig.json": { exclude: ["old"] }, "a/old/x.ts": EMPTY });
  const next = first.again({ "a/tsconfig.json": null, "tsconfig.json": { include: ["a/src", "a/old"] } });
  expect(settled(next)["a/BUILD.bazel"]).toMatch(
    /ts_glob\(\[\s*"old",\s*"src",\s*\]\),[^]*tsconfig = "\/\/:tsconfig.json"/,
  );
});

test("a folder that is named like a role keeps its targets apart", () => {
  const files = { "tools/tool.config.ts": EMPTY, "tests/src/a.test.ts": EMPTY, "tsconfig.json": {} };
  settled(plan({ ...packages({ tools: [], tests: ["tools"] }), ...files }));
});

const RELEASED = `load("@rules_tscheck//rules:defs.bzl", "ts_library")

ts_library(
    name = "a",
    srcs = glob(
        ["src/**/*.ts", "extra/*.ts"],
        exclude = [
            "**/*.test.ts",
            "src/broken.ts",
        ],
    ),
    package_json = "package.json",
    tsconfig = "//:tsconfig.json",
    visibility = ["//visibility:public"],
)

ts_library(
    name = "tests",
    testonly = True,
    srcs = glob(["src/**/*.test.ts"]),
    package_json = "package.json",
    tsconfig = "//:tsconfig.json",
    deps = [":a"],
)

ts_library(
    name = "tools",
    srcs = glob(["mine/*.ts"]),
    package_json = "package.json",
    tsconfig = "//:tsconfig.json",
)
`;

test("rules from before there were marks are taken over, with the patterns that people added", () => {
  const files = {
    ...packages({ a: [] }),
    "a/BUILD.bazel": RELEASED,
    "a/src/broken.ts": EMPTY,
    "a/extra/a.ts": EMPTY,
    "a/mine/a.ts": EMPTY,
    "a/src/a.test.ts": importing("./index"),
    "tscheck.bzl": '"""The settings of the type check. .bazelrc names this aspect."""',
  };
  const { "a/BUILD.bazel": text } = settled(plan(files));
  expect(text.match(/(?<=# Updated by init.\nts_library\(\n    name = ")\w+/g)).toEqual(["a", "tests"]);
  expect(text).toContain('"ts_glob", "ts_library")');
  expect(text).toContain('"**/*.test.*",\n            "src/broken.ts",  # keep\n');
  expect(text).toContain('"extra/*.ts",  # keep\n');
  expect(text.endsWith(RELEASED.slice(RELEASED.lastIndexOf("\nts_library")))).toBe(true);
});

test("brackets that do not pair up are refused", () => {
  const first = plan(packages({ a: [] }));
  expect(() => first.again({ "a/BUILD.bazel": `${first.files["a/BUILD.bazel"]}(` })).toThrow(
    "a/BUILD.bazel has brackets that do not pair up. Repair it, and run this again.",
  );
});
