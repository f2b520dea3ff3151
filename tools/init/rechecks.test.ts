// Files that several tsconfigs apply to.
import { expect, test } from "vitest";
import type { Files } from "../e2e/support/files.ts";
import { EMPTY, importing, plan, workspaces } from "./support/planning.ts";

/** A script runs each tsconfig. */
function running(tsconfigs: Record<string, object>, files: Files = { "a.ts": EMPTY }): Files {
  const check = Object.keys(tsconfigs).map((name) => `tsc -p ${name}`);
  return { "package.json": { scripts: { check: check.join(" && ") } }, ...tsconfigs, ...files };
}

const MAIN = { noUnusedLocals: true, skipLibCheck: true };

const targetsUnder = (other: object): Record<string, string> =>
  plan(running({ "tsconfig.json": { compilerOptions: MAIN }, "tsconfig.other.json": { compilerOptions: other } }))
    .targets;

test.each([
  { noImplicitReturns: true },
  { ...MAIN, lib: ["es2020"] },
  { ...MAIN, module: "commonjs" },
  { ...MAIN, types: ["node"], strict: false },
  { ...MAIN, experimentalDecorators: true },
])("a second tsconfig with %j gets a target of its own", (other) => {
  expect(targetsUnder(other)).toEqual({
    "//:root": "a.ts | tsconfig.json |",
    "//:recheck_other": "a.ts | tsconfig.other.json |",
  });
});

test.each([
  [{ skipLibCheck: true, strict: false }, "tsconfig.json"],
  [{ ...MAIN, outDir: "dist", sourceMap: true }, "tsconfig.json"],
  [{ noCheck: true, lib: ["es2020"] }, "tsconfig.json"],
  [{ ...MAIN, declaration: true }, "tsconfig.other.json"],
  [{ ...MAIN, skipLibCheck: false }, "tsconfig.other.json"],
])("beside one with %j, %s finds all", (other, tsconfig) => {
  expect(targetsUnder(other)).toEqual({ "//:root": `a.ts | ${tsconfig} |` });
});

test("of two further tsconfigs, one may speak for both", () => {
  const { targets } = plan(
    running({
      "tsconfig.json": {},
      "tsconfig.build.json": { compilerOptions: { module: "commonjs" } },
      "tsconfig.cjs.json": { compilerOptions: { module: "commonjs", noUnusedLocals: true } },
    }),
  );
  expect(Object.keys(targets)).toEqual(["//:root", "//:recheck_cjs"]);
});

test("a project does not check the files of one that it refers to, at any depth", () => {
  const references = (path: string): object => ({ references: [{ path }] });
  const { targets } = plan({
    ...running({ "tsconfig.json": { ...references("tsconfig.all.json"), compilerOptions: { lib: ["es2020"] } } }),
    "tsconfig.all.json": { ...references("tsconfig.lib.json"), files: [] },
    "tsconfig.lib.json": { compilerOptions: { composite: true } },
  });
  expect(targets).toEqual({ "//:root": "a.ts | tsconfig.lib.json |" });
});

const BROWSER = {
  compilerOptions: { lib: ["es2020", "dom"], paths: { store: ["./shims/store.ts"] } },
  include: ["src"],
  exclude: ["src/server"],
};
const SHARED = running(
  {
    "tsconfig.json": { compilerOptions: { paths: { store: ["./src/server/store.ts"] } }, include: ["src"] },
    "tsconfig.browser.json": BROWSER,
  },
  {
    "src/env.d.ts": "declare const RELEASE: 1;",
    "src/a.ts": importing("store"),
    "src/a.test.ts": importing("./a"),
    "src/server/store.ts": EMPTY,
    "shims/store.ts": EMPTY,
  },
);

test("its srcs are what both include, and its deps what the imports mean under it", () => {
  const { files, said, again } = plan(SHARED);
  expect(files["BUILD.bazel"]).toContain(`ts_library(
    name = "recheck_browser",
    testonly = True,
    srcs = ts_glob(
        ["src"],
        exclude = ["src/server"],
    ),
    package_json = "package.json",
    recheck = True,
    tsconfig = "tsconfig.browser.json",
    deps = [":root_imported"],
)`);
  expect(said).toContain("//:recheck_browser: 3 files under tsconfig.browser.json");
  expect(again({ "src/new/b.ts": EMPTY }).files).toEqual({});
});

test("it goes with its script", () => {
  const { files } = plan(SHARED).again({ "package.json": {} });
  expect(files["BUILD.bazel"]).toContain('name = "root"');
  expect(files["BUILD.bazel"]).not.toContain("recheck");
});

test("one that the user has taken over gets no twin", () => {
  const first = plan(SHARED);
  const text = first.files["BUILD.bazel"].replace(/# Updated by init.\n(?=ts_library\(\n {4}name = "recheck)/, "");
  expect(text).not.toBe(first.files["BUILD.bazel"]);
  expect(first.again({ "BUILD.bazel": text }).files).toEqual({});
});

test("a member of a cycle is also checked under its own options", () => {
  const { targets } = plan({
    ...workspaces({ a: {}, b: {} }),
    "a/tsconfig.json": {},
    "a/src/index.ts": importing("b"),
    "b/tsconfig.json": { compilerOptions: { strict: false } },
    "b/src/index.ts": importing("a"),
    "b/src/more.ts": EMPTY,
  });
  expect(targets).toEqual({
    "//b": "a/src/index.ts b/src/index.ts b/src/more.ts | b/tsconfig.json |",
    "//a:recheck_ts": "a/src/index.ts | a/tsconfig.json | //b",
  });
});
