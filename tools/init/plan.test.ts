// What init makes of a repository. The compiler is real; tools/e2e/init.test.ts has Bazel and the package managers.
import { execFileSync } from "node:child_process";
import { afterAll, expect, test } from "vitest";
import { NativeCompiler, workspacePath } from "../checker/index.ts";
import { COMPILER, temporaryFolder } from "../testing/project.ts";
import { type Files, writeFiles } from "../e2e/support/files.ts";
import { NOTHING_EXISTS } from "./existing.ts";
import { readInstallation } from "./installation.ts";
import { planBuildFiles } from "./plan.ts";
import { Repository } from "./repository.ts";
import { MODULE_FILE, setupChanges } from "./setup.ts";
import { study } from "./study.ts";
import { planText } from "./summary.ts";

const compiler = new NativeCompiler(COMPILER);
afterAll(() => compiler.close());

interface Planned {
  /** By label, `FILE... | TSCONFIG | DEP...` with the first-party deps. */
  targets: Record<string, string>;
  files: Record<string, string>;
  said: string;
}

function plan(files: Files): Planned {
  const root = temporaryFolder();
  writeFiles(root, files);
  if (".gitignore" in files) execFileSync("git", ["init", "--quiet"], { cwd: root });
  const repository = new Repository(root);
  const installation = readInstallation(repository, repository.read(MODULE_FILE) ?? "", []);
  const studied = study(compiler, { repository, installation, existing: NOTHING_EXISTS });
  const planned = planBuildFiles(studied, { links: [], types: new Map() }, undefined, () => undefined);
  const labels = new Map(Array.from(planned.targets, ([label, target]) => [target, label]));
  const targets = Array.from(planned.targets, ([label, { sources, project, deps }]) => {
    const parts = [
      sources.map(({ path }) => workspacePath(path)),
      [workspacePath(project.tsconfig ?? "/__workspace__")],
      Array.from(deps, (dep) => labels.get(dep)),
    ];
    return [
      label,
      parts
        .map((words) => words.sort().join(" "))
        .join(" | ")
        .trim(),
    ];
  });
  const changes = [...setupChanges(repository, installation), ...planned.changes];
  return {
    targets: Object.fromEntries(targets),
    files: Object.fromEntries(changes.map(([path, text]) => [workspacePath(path), text])),
    said: planText(studied, planned, [], true).join("\n"),
  };
}

/** An npm workspace for each folder, named after it. */
function workspaces(
  manifests: Record<string, object>,
  root: object = {},
  installed: Record<string, string> = {},
): Files {
  const folders = Object.keys(manifests);
  const packages = [
    ...folders.flatMap((name) => [
      [name, manifests[name]],
      [`node_modules/${name}`, { link: true, resolved: name }],
    ]),
    ...Object.entries(installed).map(([name, version]) => [`node_modules/${name}`, { version }]),
  ];
  return {
    "package.json": { workspaces: folders, ...root },
    "package-lock.json": {
      lockfileVersion: 3,
      packages: { "": { workspaces: folders, ...root }, ...Object.fromEntries(packages) },
    },
    ...Object.fromEntries(
      folders.map((name) => [`${name}/package.json`, { name, main: "src/index.ts", ...manifests[name] }]),
    ),
  };
}

const EMPTY = "export {};";
const importing = (...names: string[]): string => names.map((name) => `export * from "${name}";\n`).join("");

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
  expect(files["BUILD.bazel"]).toBe(`load("@rules_tscheck//rules:defs.bzl", "ts_library")

ts_library(
    name = "shop",
    srcs = glob(
        ["src/**/*.ts"],
        exclude = [
            "**/*.test.ts",
            "src/old/**",
        ],
    ) + [
        "src/data.json",
        "src/esm/package.json",
    ],
    package_json = "package.json",
    tsconfig = "tsconfig.json",
    visibility = ["//visibility:public"],
)

ts_library(
    name = "tests",
    testonly = True,
    srcs = glob(["src/**/*.test.ts"]),
    package_json = "package.json",
    tsconfig = "tsconfig.json",
    deps = [":shop"],
)
`);
});

test("a tsconfig that would include Bazel's outputs is named", () => {
  const said = (tsconfig: object): string => plan({ "tsconfig.json": tsconfig, "src/a.ts": EMPTY }).said;
  expect(said({})).toContain('Add "bazel-*" to the "exclude" of:\n  tsconfig.json');
  expect(said({ exclude: ["bazel-*"] }) + said({ include: ["src"] })).not.toContain("bazel-*");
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
  expect(said).toMatch(/Not checked, as by tsc.*\n  web\/stray.ts$/m);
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
  expect(files["a/BUILD.bazel"]).toContain('srcs = glob(["src/**/*.ts"]) + ["package.json"]');
  expect(said).toMatch(
    /a, b form a cycle.*\/\/b\. These close it:\n  a\/src\/index.ts needs "b" \(b\/src\/index.ts\)\n\n/,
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
  expect(said).toMatch(/Left out, since no lock.*\n  site$/);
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
  expect(under("5.9.3")["tscheck.bzl"]).toContain("ts_check_aspect(config_version = 5)");
  expect(under("5.9.3")["a/BUILD.bazel"].match(/(?<=@types\/)\w+/g)).toEqual(["node", "jest", "node"]);
  expect(under("6.0.3")["tscheck.bzl"]).toContain("ts_check_aspect()");
  expect(under("6.0.3")["a/BUILD.bazel"]).not.toContain("@types");
});

test("the user's files keep their bytes and line ends, and their name for a repository", () => {
  const module = 'npm = use_extension("@other//:x.bzl", "npm")\r\nuse_repo(npm, "npm")';
  const { files } = plan({
    ...workspaces({}),
    "MODULE.bazel": module,
    ".bazelignore": "node_modules/\n",
    ".bazelrc": "import %workspace%/check.rc\n",
    "check.rc": "build --output_groups=+check\n",
    "a.ts": EMPTY,
  });
  expect(Object.keys(files)).toEqual(["MODULE.bazel", "BUILD.bazel"]);
  expect(files["MODULE.bazel"].startsWith(`${module}\r\n\r\ntscheck_npm = use_extension(`)).toBe(true);
  expect(files["MODULE.bazel"].endsWith('use_repo(tscheck_npm, "tscheck_npm")\r\n')).toBe(true);
});
