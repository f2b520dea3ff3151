// `init` in a repository whose only Bazel file is a MODULE.bazel. The oracle is `tsc` on what the package manager installs.
import fs from "node:fs";
import path from "node:path";
import { beforeAll, expect, test } from "vitest";
import { readPinned } from "./support/consumer-module.ts";
import {
  type Files,
  findingsIn,
  findingsUnder,
  installWith,
  lockOf,
  type Manager,
  pack,
  PROJECT,
  requireSuccess,
  type Result,
  rule,
  runProgram,
  scratchFolder,
  sharedWorkspace,
  withRegistry,
} from "./support/index.ts";

const INIT = "@rules_tscheck//tools/init";
const workspace = sharedWorkspace();

const PACKAGES = [
  { name: "@test/versioned", version: "1.0.0", files: { "index.d.ts": "export const version: 1;" } },
  { name: "@test/versioned", version: "2.0.0", files: { "index.d.ts": "export const version: 2;" } },
  { name: "@test/runner", files: { "index.d.ts": "declare function check(value: number): void;" } },
  { name: "@test/config", files: { "tsconfig.json": { compilerOptions: { allowJs: true, checkJs: true } } } },
];

/** `order` and `stock` import each other. Each line that ends in `// !` has an error. */
function monorepo(manager: Manager): Files {
  const local = /^(?:npm|yarn 1)/.test(manager) ? "*" : "workspace:*";
  const member = (name: string, siblings: string[], dependencies: object = {}): Files => ({
    [`packages/${name}/package.json`]: {
      name: `@acme/${name}`,
      version: "1.0.0",
      type: "module",
      exports: "./src/index.ts",
      dependencies: { ...dependencies, ...Object.fromEntries(siblings.map((other) => [`@acme/${other}`, local])) },
    },
  });
  const workspaces = ["packages/*"];
  const devDependencies = { "@test/config": "1", "@test/runner": "1", "@test/versioned": "2" };
  const options = { lib: ["es2023"], module: "preserve", noEmit: true, skipLibCheck: true, types: [] };
  return {
    "package.json": { private: true, devDependencies, ...(!manager.startsWith("pnpm") && { workspaces }) },
    ...(manager.startsWith("pnpm") && { "pnpm-workspace.yaml": { packages: workspaces } }),
    ...(manager === "yarn 4" && { ".yarnrc.yml": { nodeLinker: "node-modules" } }),
    "tsconfig.json": { files: [], references: [{ path: "./tsconfig.src.json" }, { path: "./tsconfig.test.json" }] },
    "tsconfig.base.json": { extends: "@test/config/tsconfig.json", compilerOptions: options },
    "tsconfig.src.json": { extends: "./tsconfig.base.json", include: ["types", "packages/*/src"] },
    "tsconfig.test.json": {
      extends: "./tsconfig.base.json",
      compilerOptions: { types: ["@test/runner"] },
      include: ["types", "packages/*/test"],
    },
    "types/env.d.ts": "declare const RELEASE: number;",
    ...member("money", ["order"], { "@test/versioned": "1" }),
    "packages/money/src/index.ts": 'export { version } from "@test/versioned";\nexport const release = RELEASE;',
    "packages/money/src/old.js": "export const cents = (1).nope; // !",
    "packages/money/test/money.test.ts": 'import { id } from "@acme/order";\ncheck(id); // !',
    ...member("order", ["money", "stock"]),
    "packages/order/src/index.ts": [
      'import { version as old } from "@acme/money";',
      'import { version } from "@test/versioned";',
      'import { count } from "@acme/stock";',
      'import rates from "./rates.json";',
      'export const id = "a";',
      "export const versions: [1, 2] = [old, version];",
      "export const wrong: string = count; // !",
      "export const rate: string = rates.euro; // !",
    ].join("\n"),
    "packages/order/src/rates.json": { euro: 1 },
    ...member("stock", ["order"]),
    "packages/stock/src/index.ts":
      'import type { id } from "@acme/order";\nexport const count = 1;\nexport const key: typeof id = "b"; // !',
  };
}

const EXPECTED = [
  "packages/money/src/old.js:1 TS2339",
  "packages/money/test/money.test.ts:2 TS2345",
  "packages/order/src/index.ts:7 TS2322",
  "packages/order/src/index.ts:8 TS2322",
  "packages/stock/src/index.ts:3 TS2322",
];

// What the package managers and init add to the root. The journal must know of it, to take it away again.
const MADE = [".bazelignore", ".bazelrc", ".yarn", "node_modules", "tscheck.bzl", "tscheck-baseline.json"];

function startWith(files: Files): void {
  for (const name of MADE) workspace.journal.remember(path.join(workspace.root, name));
  const module =
    rule("bazel_dep", { name: "rules_tscheck" }) +
    rule("local_path_override", { module_name: "rules_tscheck", path: PROJECT });
  workspace.write({ "BUILD.bazel": null, "package.json": null, "package-lock.json": null, "MODULE.bazel": module });
  workspace.write(files);
}

/** Only the scope comes from loopback, since the tools come from the user's registry. */
function withInstalled(manager: Manager, use: () => Promise<void>): Promise<void> {
  const tarballs = scratchFolder();
  return withRegistry(
    PACKAGES.map((npmPackage) => pack(npmPackage, tarballs)),
    async (url) => {
      startWith({ ...monorepo(manager), [lockOf(manager)]: null });
      await installWith(manager, workspace.root, url);
      workspace.write({ ".npmrc": `@test:registry=${url}\nnoproxy=127.0.0.1\ncache=${scratchFolder()}\n` });
      await use();
    },
  );
}

async function fromTsc(): Promise<string[]> {
  const tsc = path.join(PROJECT, "node_modules/.bin/tsc");
  const runs = ["src", "test"].map((name) =>
    runProgram(tsc, ["--pretty", "-p", `tsconfig.${name}.json`], workspace.root),
  );
  return [...new Set(findingsUnder(findingsIn((await Promise.all(runs)).map(({ output }) => output).join("\n"))))];
}

const build = (): Promise<Result> => workspace.build("//...", { aspect: null });

function bazelFiles(): Record<string, string> {
  const packages = fs.existsSync(path.join(workspace.root, "packages"))
    ? fs.readdirSync(path.join(workspace.root, "packages"))
    : [];
  const names = [
    "MODULE.bazel",
    "BUILD.bazel",
    ".bazelrc",
    ".bazelignore",
    "tscheck.bzl",
    ...packages.map((name) => `packages/${name}/BUILD.bazel`),
  ];
  const present = names.filter((name) => fs.existsSync(path.join(workspace.root, name)));
  return Object.fromEntries(present.map((name) => [name, workspace.read(name)]));
}

async function expectAdoption(): Promise<void> {
  const { stdout, output, exitCode } = await workspace.run(INIT);
  expect(stdout, output).toContain("Checked 4 targets: 5 errors in 3 of them.");
  expect(stdout).toMatch(
    /packages\/order, packages\/stock form a cycle.*\n  packages\/\w+\/src\/index.ts needs "@acme\//,
  );
  expect(exitCode).toBe(0);
  expect(await fromTsc()).toEqual(EXPECTED);
  expect(findingsUnder((await build()).findings)).toEqual(EXPECTED);
}

beforeAll(async () => {
  expect(requireSuccess(await workspace.run(INIT, ["--help"])).stdout).toMatch(/^Usage: .*--dry-run/);
});

test.each<Manager>(["npm 11", "yarn 1", "yarn 4", "bun"])("a monorepo of %s gets the errors of tsc", (manager) =>
  withInstalled(manager, expectAdoption),
);

test("so does one of pnpm; a dry run and a second run change nothing, and a new package gets only its own file", () =>
  withInstalled("pnpm 12", async () => {
    const before = bazelFiles();
    expect((await workspace.run(INIT, ["--dry-run"])).stdout).toMatch(
      /Would write 4 targets[^]*packages\/money\/BUILD.bazel/,
    );
    expect(bazelFiles()).toEqual(before);

    await expectAdoption();
    const written = bazelFiles();
    expect(written[".bazelrc"].startsWith(before[".bazelrc"])).toBe(true);
    const formatted = Object.keys(written).filter((name) => /BUILD|\.bzl/.test(name));
    requireSuccess(
      await runProgram(
        path.join(PROJECT, "node_modules/.bin/buildifier"),
        ["-mode=check", "-lint=warn", ...formatted],
        workspace.root,
      ),
    );

    requireSuccess(await workspace.run("@rules_tscheck//tools/baseline"));
    expect((await workspace.run(INIT)).stdout).toMatch(/There was nothing to write.[^]*no errors/);
    expect(bazelFiles()).toEqual(written);

    workspace.write({
      "packages/shop/package.json": { name: "@acme/shop" },
      "packages/shop/src/index.ts":
        'import { count } from "../../stock/src/index";\nexport const all = count + RELEASE;',
      "pnpm-lock.yaml": workspace.read("pnpm-lock.yaml").replace("  packages/stock:", "  packages/shop: {}\n\n$&"),
    });
    const { stdout, output } = await workspace.run(INIT);
    expect(stdout, output).toContain("Checked 5 targets: no errors.");
    const { "packages/shop/BUILD.bazel": added, ...rest } = bazelFiles();
    expect(added).toContain('"//packages/order"');
    expect(rest).toEqual({ ...written, ".bazelignore": `${written[".bazelignore"]}packages/shop/node_modules\n` });
  }));

test("another rule's sources stay with it, and a library gets the globals that only its tests declare or load", async () => {
  const theirs =
    'load(":rules.bzl", "their_library")\n\ntheir_library(name = "old", srcs = glob(["**/*.ts"]), visibility = ["//visibility:public"])\n';
  startWith({
    "BUILD.bazel": "# Ours.\n",
    "package.json": readPinned("package.json"),
    "package-lock.json": readPinned("package-lock.json"),
    "tsconfig.json": { compilerOptions: { lib: ["es2023"], types: [] }, include: ["src", "old"] },
    "old/BUILD.bazel": theirs,
    "old/rules.bzl":
      'their_library = rule(lambda ctx: [], attrs = {"srcs": attr.label_list(allow_files = True), "deps": attr.label_list()})\n',
    "old/inner/tsconfig.json": {},
    "old/inner/a.ts": "export const n = 1;",
    "src/main.ts": 'import { n } from "../old/inner/a";\nexport const sum: string = n + LIMIT + process.pid;',
    "src/limit.test.ts": 'import "./main";\ndeclare global { const LIMIT: number }',
    "src/other.test.ts": '/// <reference types="node" />\nimport "./main";',
  });
  const { stdout, output } = await workspace.run(INIT);
  expect(stdout, output).toContain("Planning again");
  expect(workspace.read("old/BUILD.bazel")).toBe(theirs);
  expect(fs.existsSync(path.join(workspace.root, "old/inner/BUILD.bazel"))).toBe(false);
  expect(workspace.read("BUILD.bazel")).toContain("# Ours.\n");
  expect(findingsUnder((await build()).findings)).toEqual(["src/main.ts:2 TS2322"]);
});

test("without a lock it says what to run, and writes nothing", async () => {
  startWith({ "package.json": { dependencies: { zod: "4" } }, "a.ts": "export {};" });
  const before = bazelFiles();
  const { output, exitCode } = await workspace.run(INIT);
  expect(output).toMatch(
    /package.json has dependencies or workspaces, but no lock .* Run your package manager's install/,
  );
  expect(exitCode).toBe(2);
  expect(bazelFiles()).toEqual(before);
});

test("a run that can check nothing gives the cause, and takes back what it wrote", async () => {
  startWith({
    "package.json": { dependencies: { zod: "4" } },
    "package-lock.json": {
      lockfileVersion: 3,
      packages: {
        "": { dependencies: { zod: "4" } },
        "node_modules/zod": { version: "4.0.0", resolved: "file:gone.tgz" },
      },
    },
    "a.ts": 'import "zod";',
  });
  const before = bazelFiles();
  const { output, exitCode } = await workspace.run(INIT);
  expect(output).toMatch(/gone\.tgz[^]*init took back what it had written/);
  expect(exitCode).toBe(2);
  expect(bazelFiles()).toEqual(before);
});
