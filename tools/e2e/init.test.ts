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
  { name: "@test/box", files: { "index.d.ts": "export interface Box { size: 1 }\nexport const box: Box;" } },
  { name: "@test/runner", files: { "index.d.ts": "declare function check(value: number): void;" } },
  { name: "@test/plugin", peerDependencies: { built: "*" }, files: { "index.d.ts": 'export * from "built";' } },
  { name: "@types/chrome", files: { "index.d.ts": "declare const chrome: { id: number };" } },
  {
    name: "@test/driver",
    dependencies: { "@types/chrome": "1" },
    files: { "index.d.ts": '/// <reference types="chrome" />\nexport {};' },
  },
  { name: "@test/theme", files: { "index.d.ts": 'declare module "@theme/color" { export const hue: number }' } },
  {
    name: "@test/preset",
    dependencies: { "@test/theme": "1" },
    files: { "a.d.ts": "export {};", "b.d.ts": '/// <reference types="@test/theme" />\nexport {};' },
  },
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
const MADE = [
  ".bazelignore",
  ".bazelrc",
  ".yarn",
  "node_modules",
  "tscheck.bzl",
  "tscheck-baseline.json",
  "packages",
  "é",
];

function startWith(files: Files): void {
  for (const name of MADE) workspace.journal.remember(path.join(workspace.root, name));
  const module =
    rule("bazel_dep", { name: "rules_tscheck" }) +
    rule("local_path_override", { module_name: "rules_tscheck", path: PROJECT });
  workspace.write({ "BUILD.bazel": null, "package.json": null, "package-lock.json": null, "MODULE.bazel": module });
  workspace.write(files);
}

/** Only the scopes come from loopback, since the tools come from the user's registry. */
async function install(manager: Manager, url: string): Promise<void> {
  await installWith(manager, workspace.root, url);
  const scopes = `@test:registry=${url}\n@types:registry=${url}\n`;
  workspace.write({ ".npmrc": `${scopes}noproxy=127.0.0.1\ncache=${scratchFolder()}\n` });
}

function withInstalled(
  manager: Manager,
  use: (url: string) => Promise<void>,
  files = monorepo(manager),
): Promise<void> {
  const tarballs = scratchFolder();
  return withRegistry(
    PACKAGES.map((npmPackage) => pack(npmPackage, tarballs)),
    async (url) => {
      startWith({ ...files, [lockOf(manager)]: null });
      await install(manager, url);
      await use(url);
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
  const first = await build();
  expect(findingsUnder(first.findings)).toEqual(EXPECTED);
  expect(first.actions.map(({ mnemonic }) => mnemonic)).toEqual(["TsVerdict", "TsVerdict", "TsVerdict"]);

  // Other tools would find files behind Bazel's links.
  expect(fs.readdirSync(workspace.root).filter((name) => name.startsWith("bazel-"))).toEqual([]);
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
    requireSuccess(await workspace.run(INIT, ["--check"]));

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

const BAD = "export const x: string = 1;";

function member(folder: string, name: string, dependencies: object, index: string): Files {
  return {
    [`packages/${folder}/package.json`]: { name, type: "module", exports: "./src/index.ts", dependencies },
    [`packages/${folder}/src/index.ts`]: index,
  };
}

const SMALL = {
  "package.json": {
    private: true,
    scripts: { check: "tsc -p tsconfig.check.json" },
    devDependencies: { "@test/box": "1" },
  },
  "pnpm-workspace.yaml": { packages: ["packages/*"] },
  "tsconfig.json": { compilerOptions: { strict: false } },
  "tsconfig.check.json": {
    compilerOptions: { lib: ["es2023"], module: "preserve", declaration: true, types: [] },
    include: ["packages/*/src"],
  },
  ...member("low", "low", {}, 'import { box } from "@test/box";\nexport const it = box;'),
  ...member("mid", "mid", { low: "workspace:*" }, 'import { it } from "low";\nexport const all = [it];'),
  "packages/mid/src/user.ts": 'export { default } from "./data.json";',
  "packages/mid/src/data.json": {},
  ...member("top", "top", { mid: "workspace:*" }, 'export * from "mid";'),
};

const errors = async (): Promise<string[]> => findingsUnder((await build()).findings);

test("the days after: new files, a package that moves, and imports that no dep should mend", () =>
  withInstalled(
    "pnpm 12",
    async (url) => {
      workspace.write({ ".gitignore": "generated\n" });
      workspace.journal.remember(path.join(workspace.root, ".git"));
      requireSuccess(await runProgram("git", ["init", "--quiet"], workspace.root));
      expect((await workspace.run(INIT)).stdout).toContain(
        "Files: 4 checked, 0 left out.\nChecked 3 targets: no errors.",
      );

      const added = ["fresh/src/a.ts", "low/src/deep/a.tsx", "mid/src/a.test.mts"].map((name) => `packages/${name}`);
      workspace.write(Object.fromEntries(added.map((name) => [name, BAD])));
      expect(await errors()).toEqual(added.map((name) => `${name}:1 TS2322`));
      workspace.write(Object.fromEntries(added.map((name) => [name, null])));

      workspace.journal.remember(path.join(workspace.root, "packages/base"));
      fs.renameSync(path.join(workspace.root, "packages/low"), path.join(workspace.root, "packages/base"));
      workspace.write({ "pnpm-lock.yaml": null, node_modules: null });
      workspace.write({ "packages/mid/src/user.ts": null, "packages/mid/src/data.json": null });
      await install("pnpm 12", url);
      workspace.append("packages/mid/BUILD.bazel", '\nfilegroup(name = "mine")\n');
      const before = bazelFiles();
      const stale = await workspace.run(INIT, ["--check"]);
      expect(stale.stdout, stale.output).toMatch(
        /packages\/mid\/BUILD.bazel \(updated\)[^]*The targets are out of date/,
      );
      expect([stale.exitCode, bazelFiles()]).toEqual([1, before]);
      requireSuccess(await workspace.run(INIT));
      expect(workspace.read("packages/mid/BUILD.bazel")).toBe(
        before["packages/mid/BUILD.bazel"].replace("/low", "/base").replace(' + ["src/data.json"]', ""),
      );
      requireSuccess(await workspace.run(INIT, ["--check"]));
      requireSuccess(await build());

      workspace.write({
        "packages/top/src/more.ts": [
          'export * from "low";',
          'export * from "./generated/a";',
          'export * from "./generated/b";',
          'export * from "top/more";',
        ].join("\n"),
        "packages/base/src/more.ts": 'export * from "top";\nexport * from "./App.vue";',
        "packages/base/src/App.vue": "",
      });
      const written = bazelFiles();
      for (const command of ["@rules_tscheck//tools/fix", INIT]) {
        const { stdout, exitCode } = await workspace.run(command);
        expect(stdout).toContain("packages/top/package.json does not list low");
        expect(stdout).toContain("packages/base/package.json does not list top");
        expect(stdout).toMatch(/"top\/more".* A package can import only its `exports` by its own name/);
        expect(stdout.match(/Run the generator|no target or npm package provides "\./g)).toEqual(["Run the generator"]);
        expect([exitCode, bazelFiles()]).toEqual([1, written]);
        if (command === INIT)
          expect(stdout).toMatch(
            /1 file of the kind .vue[^]*1 from files that this check cannot read.*\n  2 from generated.*\n  2 from packages/,
          );
      }
    },
    SMALL,
  ));

test("pnpm may give each workspace a lock of its own, and an npm package the built files of a workspace", () =>
  withInstalled(
    "pnpm 12",
    async () => {
      expect(workspace.read("packages/top/pnpm-lock.yaml")).toContain("@test/versioned");
      const { stdout, output } = await workspace.run(INIT);
      expect(stdout, output).toContain("Checked 4 targets: 2 errors in 1 of them.");
      expect(await errors()).toEqual(["packages/top/src/index.ts:3 TS2322", "packages/top/src/plugged.ts:2 TS2322"]);
    },
    {
      ...SMALL,
      "pnpm-workspace.yaml": { packages: ["packages/*"], sharedWorkspaceLockfile: false },
      ...member(
        "top",
        "top",
        { mid: "workspace:*", built: "workspace:*", "@test/plugin": "1", "@test/versioned": "1" },
        'import { all } from "mid";\nimport { version } from "@test/versioned";\nexport const x: 2 = all[0].size && version;',
      ),
      "packages/top/src/plugged.ts": 'import { n } from "@test/plugin";\nexport const s: string = n;',
      "packages/built/package.json": { name: "built", version: "1.0.0", types: "dist/index.d.ts" },
      "packages/built/src/index.ts": "export const n = 1;",
    },
  ));

test("under pnpm, a library gets the npm declarations that only other files load, though its package.json does not list them", () =>
  withInstalled(
    "pnpm 12",
    async () => {
      const { stdout, output } = await workspace.run(INIT);
      expect(stdout, output).toContain("2 errors in 1 of them.");
      expect(await errors()).toEqual(["packages/top/src/index.ts:1 TS2322", "packages/top/src/page.ts:2 TS2322"]);
      const text = workspace.read("packages/top/BUILD.bazel");
      expect(text.match(/needs what .*/g)).toEqual([
        'needs what "@test/preset/b.js" loads (packages/top/src/c.test.ts).',
      ]);
      requireSuccess(await workspace.run(INIT, ["--check"]));
    },
    {
      ...SMALL,
      "tsconfig.check.json": { compilerOptions: { module: "nodenext", types: [] }, include: ["packages/top/src"] },
      "packages/mid/src/user.ts": null,
      ...member("low", "low", { "@types/chrome": "1" }, "export const it = 1;"),
      ...member("top", "top", { "@test/driver": "1", "@test/preset": "1" }, "export const id: string = chrome.id;"),
      "packages/top/src/page.ts": 'import { hue } from "@theme/color";\nexport const s: string = hue;',
      "packages/top/src/a.test.ts": 'import "@test/driver";',
      "packages/top/src/b.test.ts": 'export * from "@test/preset/a.js";',
      "packages/top/src/c.test.ts": 'export * from "@test/preset/b.js";',
    },
  ));

test("names that a label cannot start with, or hold, give valid BUILD files and a message", async () => {
  startWith({
    "tsconfig.json": { compilerOptions: { module: "preserve" }, include: ["src", "*.ts"] },
    "a.ts": 'import data from "./@data/d.json";\nexport const x: string = data.n;',
    "@data/d.json": { n: 1 },
    "src/a:b.ts": "export {};",
    "é/tsconfig.json": {},
    "é/a.ts": "export {};",
  });
  const { stdout, output } = await workspace.run(INIT);
  expect(stdout, output).toMatch(/with a name that .*\n    src\/a:b.ts/);
  expect(stdout).not.toContain("could not be checked");
  expect(await errors()).toEqual(["a.ts:2 TS2322"]);
  const { stdout: said, exitCode } = await workspace.run(INIT, ["--check"]);
  expect([said.trim().split("\n").at(-1), exitCode]).toEqual([
    "Some files that a tsconfig includes are in no target.",
    1,
  ]);
});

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
    "src/main.ts":
      'import { n } from "../old/inner/a";\nexport const sum: string = n + LIMIT + process.pid + location.port.length;',
    "src/limit.test.ts": 'import "./main";\ndeclare global { const LIMIT: number }',
    "src/other.test.ts": '/// <reference types="node" />\n/// <reference lib="dom" />\nimport "./main";',
  });
  const { stdout, output } = await workspace.run(INIT);
  expect(stdout, output).toContain("Planning again");
  expect(workspace.read("old/BUILD.bazel")).toBe(theirs);
  expect(fs.existsSync(path.join(workspace.root, "old/inner/BUILD.bazel"))).toBe(false);
  expect(workspace.read("BUILD.bazel")).toContain("# Ours.\n");
  expect(findingsUnder((await build()).findings)).toEqual(["src/main.ts:2 TS2322"]);
  requireSuccess(await workspace.run(INIT, ["--check"]));
});

test("a file has the errors of each tsconfig that a script runs on it, and one owner", async () => {
  const tsconfig = (lib: string, ...include: string[]): object => ({
    compilerOptions: { lib: ["es2023", lib], types: [], noEmit: true },
    include,
  });
  startWith({
    "package.json": { scripts: { check: "tsc && tsc -p tsconfig.worker.json" } },
    "tsconfig.json": tsconfig("dom", "src"),
    "tsconfig.worker.json": tsconfig("webworker", "src/shared"),
    "src/main.ts": "export const n = 1;",
    "src/shared/a.ts": 'import { n } from "../main";\nexport const s = document.title + n;\nimportScripts();',
  });
  const expected = ["src/shared/a.ts:2 TS2584", "src/shared/a.ts:3 TS2304"];
  const { stdout, output } = await workspace.run(INIT);
  expect(stdout, output).toContain("//:recheck_worker: 1 file under tsconfig.worker.json");
  expect(await errors()).toEqual(expected);

  // Without its mark the second target is the user's, and takes no file from the first.
  const mine = workspace.read("BUILD.bazel").replace(/# Updated by init.\n(?=.*\n.*recheck)/, "");
  workspace.write({ "BUILD.bazel": mine, "src/shared/b.ts": "export const t = document.title;" });
  requireSuccess(await workspace.run(INIT, ["--check"]));
  workspace.write({ "user.ts": 'export * from "./src/shared/b";' });
  workspace.append("BUILD.bazel", rule("ts_library", { name: "user", srcs: ["user.ts"], testonly: true }));
  expect(requireSuccess(await workspace.run("@rules_tscheck//tools/fix")).stdout).toMatch(/\/\/:user.*\/\/:root/);
  expect(await errors()).toEqual([...expected, "src/shared/b.ts:1 TS2584"]);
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
