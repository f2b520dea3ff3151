// What init makes of a repository that it has not seen.
import { expect, test } from "vitest";
import type { Files } from "../e2e/support/files.ts";
import { EMPTY, importing, plan, workspaces } from "./support/planning.ts";

test("one tsconfig and no workspaces", () => {
  const { files } = plan({
    "package.json": { name: "@acme/shop" },
    "tsconfig.json": { include: ["src"], exclude: ["src/old"] },
    "src/a.ts": 'export { default } from "./data.json";',
    "src/b.ts": EMPTY,
    "src/data.json": {},
    "src/esm/package.json": { type: "module" },
    "src/esm/c.ts": EMPTY,
    "src/old/d.ts": EMPTY,
    "src/a.test.ts": importing("./a"),
  });
  expect(files["BUILD.bazel"]).toBe(`load("@rules_tscheck//rules:defs.bzl", "ts_glob", "ts_library")

# Updated by init.
ts_library(
    name = "shop",
    srcs = ts_glob(
        ["src"],
        exclude = [
            "**/*.test.*",
            "src/old",
        ],
    ) + [
        "src/data.json",
        "src/esm/package.json",
    ],
    package_json = "package.json",
    tsconfig = "tsconfig.json",
    visibility = ["//visibility:public"],
)

# Updated by init.
ts_library(
    name = "tests",
    testonly = True,
    srcs = ts_glob(
        ["src"],
        exclude = ["src/old"],
        only = ["**/*.test.*"],
    ),
    package_json = "package.json",
    tsconfig = "tsconfig.json",
    deps = [":shop"],
)
`);
});

test("with no tsconfig, all TypeScript is checked", () => {
  expect(plan({ "a.ts": EMPTY, "b.js": "" }).targets).toEqual({ "//:root": "a.ts |  |" });
});

test("a file is checked under the closest tsconfig, unless a script runs the root's", () => {
  const files = { "tsconfig.json": { include: ["a"] }, "a/tsconfig.json": {}, "a/src/index.ts": EMPTY };
  const under = (scripts: object): string => plan({ ...workspaces({ a: {} }, { scripts }), ...files }).targets["//a"];
  expect(under({ check: "turbo run tsc", other: "cd a && tsc" })).toContain("| a/tsconfig.json");
  expect(under({ check: "eslint && tsc --noEmit" })).toContain("| tsconfig.json");
});

test("a script may name its tsconfigs by a pattern", () => {
  const names = ["a", "b", "c"];
  const { targets } = plan({
    ...workspaces({ a: {}, b: {}, c: {} }, { scripts: { check: "tsc -b {a,b}/*/tsconfig.check.json" } }),
    ...Object.fromEntries(names.map((name) => [`${name}/tsconfig.json`, {}])),
    ...Object.fromEntries(names.map((name) => [`${name}/src/tsconfig.check.json`, {}])),
    ...Object.fromEntries(names.map((name) => [`${name}/src/index.ts`, EMPTY])),
  });
  expect(names.map((name) => targets[`//${name}`].includes("check.json"))).toEqual([true, true, false]);
});

const LENIENT = { compilerOptions: { strict: false } };

test.each([
  ["nothing is run", "", "src"],
  ["both are run", "tsc -p src/type-tests && tsc -p src", "src"],
  ["only the lenient one is run", "tsc -p src/type-tests", "src/type-tests"],
])("a lenient tsconfig reaches up into a strict one's folder, and %s", (_, check, folder) => {
  const { targets } = plan({
    "package.json": { scripts: { check } },
    "src/tsconfig.json": { exclude: ["type-tests"] },
    "src/type-tests/tsconfig.json": { ...LENIENT, include: ["../"] },
    "src/a.ts": EMPTY,
    "src/type-tests/b.ts": EMPTY,
  });
  expect(Object.values(targets)).toContain(`src/a.ts | ${folder}/tsconfig.json |`);
  expect(Object.values(targets)).toContain("src/type-tests/b.ts | src/type-tests/tsconfig.json |");
});

test("of two that are run, the stricter applies however far away it is, with the flags of its script", () => {
  const under = (root: string, own: string): string =>
    plan({
      ...workspaces({ a: { scripts: { check: own } } }, { scripts: { check: root } }),
      "tsconfig.json": LENIENT,
      "tsconfig.check.json": { include: ["a"] },
      "a/tsconfig.json": LENIENT,
      "a/src/index.ts": EMPTY,
    }).targets["//a"].split(" | ")[1];
  expect(under("tsc", "tsc")).toBe("a/tsconfig.json |");
  expect(under("tsc -p tsconfig.check.json", "tsc")).toBe("tsconfig.check.json |");
  expect(under("tsc --noEmit --strict", "tsc")).toBe("tsconfig.json --strict |");
  expect(under("", "")).toBe("a/tsconfig.json |");
});

test("under pnpm, no dep is written that a package.json does not list", () => {
  const importers = {
    ".": {},
    a: { dependencies: { zod: { specifier: "4", version: "4.0.0" } } },
    b: { dependencies: { a: { specifier: "workspace:*", version: "link:../a" } } },
    c: {},
  };
  const packages = { "zod@4.0.0": { resolution: { integrity: `sha512-${"A".repeat(86)}==` } } };
  const { files } = plan({
    ...workspaces({ a: { dependencies: { zod: "4" } }, b: { dependencies: { a: "workspace:*" } }, c: {} }),
    "package.json": {},
    "package-lock.json": null,
    "pnpm-workspace.yaml": { packages: ["a", "b", "c"] },
    "pnpm-lock.yaml": { lockfileVersion: "9.0", importers, packages, snapshots: { "zod@4.0.0": {} } },
    "tsconfig.json": {},
    ...Object.fromEntries(["a", "b", "c"].map((name) => [`${name}/src/index.ts`, importing("a", "zod")])),
  });
  const deps = ["a", "b", "c"].map((name) => /deps = (.*),/.exec(files[`${name}/BUILD.bazel`])?.[1]);
  expect(deps).toEqual(['["@npm//zod"]', '["//a"]', undefined]);
});

test("the lock beside a file that is checked is taken, and serves a path through node_modules", () => {
  const dependencies = { zod: "4" };
  const { files } = plan({
    ...workspaces({ a: {} }),
    "tsconfig.json": { include: ["tests"] },
    "tests/runner/package.json": { dependencies },
    "tests/runner/package-lock.json": {
      lockfileVersion: 3,
      packages: { "": { dependencies }, "node_modules/zod": { version: "4.0.0" } },
    },
    "tests/runner/index.d.ts": importing("./node_modules/zod"),
  });
  expect(files["tests/runner/BUILD.bazel"]).toContain('deps = ["@npm_tests_runner//zod"]');
});

test("what MODULE.bazel includes and what REPO.bazel ignores is followed", () => {
  const { files, targets } = plan({
    ...workspaces({}),
    "MODULE.bazel": 'include("//deps:npm.MODULE.bazel")',
    "deps/npm.MODULE.bazel": 'x.packages(\n  # (ours)\n  lock = "//:package-lock.json", name = "mine")',
    "REPO.bazel": 'ignore_directories(["**/node_modules", "**/old"])',
    "a.ts": EMPTY,
    "src/old/b.ts": EMPTY,
  });
  expect(targets).toEqual({ "//:root": "a.ts |  |" });
  expect(Object.keys(files)).not.toContain("MODULE.bazel");
  expect(Object.keys(files)).not.toContain(".bazelignore");
});

test("components are counted, and so is what contentMappers add", () => {
  const { said } = plan({
    "tsconfig.json": { include: ["src"], contentMappers: [{ package: "mapper", extensions: [".imba"] }] },
    ...Object.fromEntries(
      ["src/a.ts", "src/A.vue", "src/b/B.vue", "src/C.imba", "other/D.vue"].map((name) => [name, ""]),
    ),
  });
  expect(said).toContain("2 files of the kind .vue, which this check cannot read:\n    src/A.vue, src/b/B.vue");
  expect(said).toContain("1 file of the kind .imba, which this check cannot read: it runs no contentMappers");
});

test("a solution's projects get a target each, and a base claims no file of theirs", () => {
  const { targets, said } = plan({
    ...workspaces({ web: {} }),
    "tsconfig.json": {},
    "web/stray.ts": EMPTY,
    "web/tsconfig.json": { files: [], references: [{ path: "tsconfig.app.json" }, { path: "tsconfig.node.json" }] },
    "web/tsconfig.app.json": { extends: "../tsconfig", include: ["src"] },
    "web/tsconfig.node.json": { files: ["vite.config.ts"] },
    "web/src/main.ts": importing("../unlisted"),
    "web/unlisted.ts": EMPTY,
    "web/vite.config.ts": EMPTY,
  });
  expect(targets).toEqual({
    "//web": "web/src/main.ts web/unlisted.ts | web/tsconfig.app.json |",
    "//web:web_node": "web/vite.config.ts | web/tsconfig.node.json |",
  });
  expect(said).toMatch(/1 file that no tsconfig includes.*\n    web\/stray.ts$/m);
});

test("tests and scripts make no cycle, and a file goes where it is needed", () => {
  const { targets } = plan({
    ...workspaces({ a: {}, b: {} }),
    "tsconfig.json": {},
    "a/src/index.ts": importing("../test/shipped"),
    "a/src/helper.ts": importing("../test/fake"),
    "a/test/shipped.ts": EMPTY,
    "a/test/fake.ts": importing("b"),
    "a/test/a.ts": importing("../src/helper"),
    "a/scripts/build.ts": importing("b"),
    "b/src/index.ts": importing("a"),
  });
  expect(targets).toEqual({
    "//a": "a/src/index.ts a/test/shipped.ts | tsconfig.json |",
    "//a:tests": "a/src/helper.ts a/test/a.ts a/test/fake.ts | tsconfig.json | //b",
    "//a:tools": "a/scripts/build.ts | tsconfig.json | //b",
    "//b": "b/src/index.ts | tsconfig.json | //a",
  });
});

test("a cycle is one target, and the fewest imports are named as closing it", () => {
  const { targets, files, said } = plan({
    ...workspaces({ a: {}, b: {} }),
    "tsconfig.json": {},
    "a/src/index.ts": importing("b"),
    "b/src/index.ts": importing("a"),
    "b/src/more.ts": importing("a"),
  });
  expect(Object.keys(targets)).toEqual(["//b"]);
  expect(files["a/BUILD.bazel"]).toContain(') + ["package.json"]');
  expect(said).toMatch(
    /a, b form a cycle.*\/\/b\. These close it:\n  a\/src\/index.ts needs "b" \(b\/src\/index.ts\)$/,
  );
});

test("shared declarations lie below all that they serve, and are listed where nothing else brings them", () => {
  const { targets } = plan({
    ...workspaces({ a: {}, b: {}, c: {} }),
    "tsconfig.json": {},
    "b/env.d.ts": 'declare module "*.svg";',
    "vitest.setup.ts": 'import "matchers";',
    "a/src/index.ts": EMPTY,
    "a/a.test.ts": importing("a"),
    "b/src/index.ts": importing("a"),
    "c/src/index.ts": importing("b", "./logo.svg"),
  });
  expect(targets).toMatchObject({
    "//a": "a/src/index.ts | tsconfig.json | //b:globals",
    "//a:tests": "a/a.test.ts | tsconfig.json | //:test_globals //a",
    "//b": "b/src/index.ts | tsconfig.json | //a",
    "//c": "c/src/index.ts | tsconfig.json | //b //b:globals",
  });
});

test("an import of built files leads to their sources, whether or not they are there", () => {
  const { targets } = plan({
    ...workspaces({ compiled: { main: "out/index.js" }, bundled: { main: "dist/all.js" }, app: {} }),
    ".gitignore": "out\ngenerated\n",
    "compiled/tsconfig.json": { compilerOptions: { outDir: "out" } },
    "compiled/src/index.ts": EMPTY,
    "compiled/out/index.d.ts": EMPTY,
    "bundled/tsconfig.json": {},
    "bundled/src/index.ts": EMPTY,
    "app/tsconfig.json": {},
    "app/generated/api.ts": importing("compiled", "bundled"),
  });
  expect(targets["//app"]).toBe("app/generated/api.ts | app/tsconfig.json | //bundled //compiled");
  expect(targets["//compiled"]).toBe("compiled/src/index.ts | compiled/tsconfig.json |");
});

test("fixtures, and packages that the lock does not install, are left out", () => {
  const { targets, said } = plan({
    ...workspaces({ a: {} }),
    "a/tsconfig.json": { include: ["src"] },
    "a/src/index.ts": EMPTY,
    "a/test/fixtures/x/tsconfig.json": {},
    "a/test/fixtures/x/broken.ts": "(",
    "site/package.json": { dependencies: { next: "1" } },
    "site/package-lock.json": { lockfileVersion: 3, packages: {} },
    "site/tsconfig.json": {},
    "site/page.ts": EMPTY,
  });
  expect(Object.keys(targets)).toEqual(["//a"]);
  expect(said).toMatch(
    /1 file in packages that no lock.* for site\/package-lock.json:\n    site\/page.ts\n  1 file in fixtures/,
  );
});

test("folders with a lock each get a repository each", () => {
  const project = (name: string): Files => ({
    [`${name}/package.json`]: { dependencies: { zod: "4" } },
    [`${name}/package-lock.json`]: {
      lockfileVersion: 3,
      packages: { "": { dependencies: { zod: "4" } }, "node_modules/zod": { version: "4.0.0" } },
    },
    [`${name}/tsconfig.json`]: {},
    [`${name}/a.ts`]: importing("zod"),
  });
  const { files } = plan({ ...project("client"), ...project("server") });
  expect(files["MODULE.bazel"]).toContain(
    'lock = "//server:package-lock.json",\n)\nuse_repo(npm, "npm_client", "npm_server")',
  );
  expect(files["server/BUILD.bazel"]).toContain('deps = ["@npm_server//zod"]');
});

test("TypeScript 5 keeps its defaults, and the @types packages that it loads unasked", () => {
  const under = (typescript: string): Record<string, string> => {
    const installed = { typescript, "@types/node": "1.0.0", "@types/jest": "1.0.0", "@types/ms": "1.0.0", ms: "1.0.0" };
    const sources = { "tsconfig.json": {}, "a/src/index.ts": EMPTY, "a/a.test.ts": 'describe("a");\nexport {};' };
    return plan({ ...workspaces({ a: {} }, { devDependencies: installed }, installed), ...sources }).files;
  };
  expect(under("5.9.3")["tscheck.bzl"]).toContain("config_version = 5)");
  expect(under("5.9.3")["a/BUILD.bazel"].match(/(?<=@types\/)\w+/g)).toEqual(["node", "jest", "node"]);
  expect(under("6.0.3")["tscheck.bzl"]).not.toContain("config_version");
  expect(under("6.0.3")["a/BUILD.bazel"]).not.toContain("@types");
});

test("the user's files keep their bytes and line ends, and their name for a repository", () => {
  const module = 'npm = use_extension("@other//:x.bzl", "npm")\r\nuse_repo(npm, "npm")';
  const { files } = plan({
    ...workspaces({}),
    "MODULE.bazel": module,
    ".bazelignore": "node_modules/\n",
    ".bazelrc": "import %workspace%/check.rc\n",
    "check.rc": "build --output_groups=+check --symlink_prefix=out/\n",
    "a.ts": EMPTY,
  });
  expect(Object.keys(files)).toEqual(["MODULE.bazel", "BUILD.bazel"]);
  expect(files["MODULE.bazel"].startsWith(`${module}\r\n\r\ntscheck_npm = use_extension(`)).toBe(true);
  expect(files["MODULE.bazel"].endsWith('use_repo(tscheck_npm, "tscheck_npm")\r\n')).toBe(true);
});
