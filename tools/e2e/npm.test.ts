// What npm.packages makes of the trees that npm installs. npm itself writes each lock.
import fs from "node:fs";
import path from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import {
  findingsUnder,
  newPackage,
  npmHub,
  rule,
  type NpmPackage,
  type Result,
  type TestPackage,
} from "./support/index.ts";

function declaring(name: string, declarations: string, fields: object = {}): NpmPackage {
  return { name, files: { "index.d.ts": declarations }, ...fields };
}

const value = (text: string | number): string => `export const value: ${JSON.stringify(text)};`;
const valueOf = (name: string): string => `export { value } from "${name}";`;
const LONG_PATH = `${"long-folder-name/".repeat(12)}${"x".repeat(110)}`;

const PACKAGES: NpmPackage[] = [
  declaring("versioned", value(1)),
  declaring("versioned", value(2), { version: "2.0.0" }),
  declaring("nested", valueOf("versioned"), { dependencies: { versioned: "1" } }),
  declaring("peer", valueOf("versioned"), { peerDependencies: { versioned: "*" } }),
  declaring("lonely-peer", value("alone"), {
    peerDependencies: { absent: "*" },
    peerDependenciesMeta: { absent: { optional: true } },
  }),
  declaring("ping", `${valueOf("pong")}\nexport type Ping = "cycle";`, { dependencies: { pong: "1" } }),
  declaring("pong", 'export const value: import("ping").Ping;', { dependencies: { ping: "1" } }),
  declaring("native", valueOf("native-here"), { optionalDependencies: { "native-here": "1", "native-aix": "1" } }),
  declaring("native-here", value("here"), { os: [process.platform], cpu: [process.arch] }),
  declaring("native-aix", value("aix"), { os: ["aix"] }),
  { name: "untyped", files: { "index.js": "" } },
  declaring("@types/untyped", value("types")),
  { name: "@scope/untyped", files: { "index.js": "" } },
  declaring("@types/scope__untyped", value("scoped types")),
  declaring("@types/ambient", "type Ambient = 1;"),
  declaring("@types/ambient", "type Ambient = 2;", { version: "2.0.0" }),
  declaring("referring", '/// <reference types="ambient" />\nexport const value: Ambient;', {
    dependencies: { "@types/ambient": "1" },
  }),
  { name: "typed-later", files: { "index.js": "", "data.json": "{}", "index.test.ts": "" } },
  declaring("typed-later", value("later"), { version: "2.0.0" }),
  declaring("early", valueOf("typed-later"), { dependencies: { "typed-later": "1" } }),
  declaring("careless", valueOf("hoisted")),
  declaring("hoisted", value("hoisted")),
  declaring("Odd.name_(1)", value("odd")),
  { name: "deep", types: `${LONG_PATH}.d.ts`, files: { [`${LONG_PATH}.d.ts`]: value("deep") } },
  { name: "utf16", files: { "index.d.ts": Buffer.from(`\uFEFF${value("é")}`, "utf16le") } },
];

/** By what it shows: the name to import, and the type of its `value`. */
const IMPORTS: Record<string, [name: string, type: string | number]> = {
  "the hoisted version": ["versioned", 2],
  "a nested version": ["nested", 1],
  "an alias": ["renamed", 1],
  "a peer": ["peer", 2],
  "an optional peer that is absent": ["lonely-peer", "alone"],
  "a cycle": ["ping", "cycle"],
  "a package for this platform": ["native", "here"],
  "@types, brought along": ["untyped", "types"],
  "@types of a scoped package": ["@scope/untyped", "scoped types"],
  "a reference to @types, which the tsconfig's folder decides": ["referring", 2],
  "a copy further up, where the closest has none": ["early", "later"],
  "an import that a package does not declare": ["careless", "hoisted"],
  "a name with capitals and punctuation": ["Odd.name_(1)", "odd"],
  "a long path in a tarball": ["deep", "deep"],
  "declarations in UTF-16": ["utf16", "é"],
  "a workspace with a version of its own": ["@acme/space", 1],
  "a workspace in JavaScript": ["@acme/script", "script"],
  "a linked folder": ["linked", "é"],
  "an import that a linked folder does not declare": ["@acme/careless", "hoisted"],
};

const MANIFEST = {
  workspaces: ["packages/*"],
  dependencies: {
    ...Object.fromEntries(
      PACKAGES.filter(({ name }) => !/^(native-|pong)/.test(name)).map(({ name, version }) => [name, version ?? "1"]),
    ),
    linked: "file:vendor/it's {a} $(folder)",
    itself: "file:.",
    renamed: "npm:versioned@1",
  },
};

describe.each([2, 3])("a lock of version %i, in a subfolder", (lockfileVersion) => {
  let pkg: TestPackage;
  let result: Result;
  let fromTsc: Result["findings"];

  beforeAll(async () => {
    pkg = newPackage({
      ".npmrc": `lockfile-version=${lockfileVersion}\n`,
      "tsconfig.json": {
        compilerOptions: { allowJs: true, module: "preserve", lib: ["es2023"], types: [] },
        include: ["uses"],
      },
      "packages/space/package.json": { name: "@acme/space", version: "1.0.0", dependencies: { versioned: "1" } },
      "packages/careless/package.json": { name: "@acme/careless", version: "1.0.0" },
      "packages/careless/index.ts": valueOf("hoisted"),
      "packages/script/package.json": { name: "@acme/script", version: "1.0.0" },
      "packages/script/index.js": 'export const value = "script";',
      "packages/space/index.ts": valueOf("versioned"),
      "vendor/it's {a} $(folder)/package.json": { name: "linked", version: "1.0.0" },
      "vendor/it's {a} $(folder)/index.d.ts": Buffer.from(`\uFEFF${value("é")}`, "utf16le"),
      'vendor/it\'s {a} $(folder)/"]+fail("injected")+[".d.ts': "",
    });
    fs.symlinkSync(".", path.join(pkg.folder, "packages/space/circle"));
    const npm = await pkg.npm(MANIFEST, PACKAGES);
    expect(JSON.parse(pkg.read("package-lock.json")).lockfileVersion).toBe(lockfileVersion);

    const attributes = (name: string): object => ({ tsconfig: pkg.label(":tsconfig.json"), deps: [`${npm}//${name}`] });
    const targets = Object.values(IMPORTS).map(([name, type], index) => {
      const source = `import { value } from "${name}";
        export const right: ${JSON.stringify(type)} = value;
        export const wrong: boolean = value;`;
      pkg.library(`uses/${index}`, { "a.ts": source }, attributes(name));
      return `uses/${index}`;
    });
    pkg.library("uses/aix", { "a.ts": valueOf("native-aix") }, attributes("native-aix"));

    const outside = newPackage();
    outside.library("a", { "a.ts": 'import { value } from "nested";\nvalue.length;' }, { deps: [`${npm}//nested`] });
    result = await pkg.build([...targets, "uses/aix", outside.label("a")]);
    await pkg.install();
    fromTsc = await pkg.tsc();
  });

  test.each(Object.keys(IMPORTS).map((title, index) => [title, index]))("gives the types of %s", (_, index) => {
    expect(findingsUnder(result.findings, `uses/${index}`), result.output).toEqual(["a.ts:3 TS2322"]);
  });

  test("leaves out a package for another platform", () => {
    expect(findingsUnder(result.findings, "uses/aix")).toEqual(["a.ts:1 TS2307"]);
  });

  test("agrees with tsc on the installed tree", () => {
    expect(findingsUnder(result.findings, "uses")).toEqual(findingsUnder(fromTsc, "uses"));
  });

  test("serves code that is not below the lock", () => {
    expect(result.findings.filter(({ file }) => file.startsWith("../"))).toMatchObject([{ line: 2, code: "TS2339" }]);
  });

  test("packs the copies of one tarball once, and checks no package", () => {
    expect(result.ran("TsPack").filter((label) => label.includes("__versioned_1.0.0"))).toHaveLength(1);
    expect(result.ran("TsCheck").filter((label) => label.startsWith("@"))).toEqual([]);
  });
});

test("a workspace comes along for an import that a package's types reach, and not for one in a stray file", async () => {
  const pkg = newPackage({
    "space/package.json": { name: "space", version: "1.0.0" },
    "space/index.ts": value("space"),
  });
  const stray = { "index.d.ts": value(1), "templates/x.ts": valueOf("space"), "templates/env.d.ts": valueOf("user") };
  const reached = {
    "dist/main.d.ts": valueOf("./inner/index.js"),
    "dist/inner/index.d.ts": valueOf("../last"),
    "dist/last.d.ts": valueOf("space"),
  };
  const npm = await pkg.npm({ workspaces: ["space"], dependencies: { stray: "1", user: "1", reached: "1" } }, [
    { name: "stray", files: stray },
    { name: "reached", exports: { ".": { import: "./dist/main.js" } }, files: reached },
    declaring("user", valueOf("space"), { peerDependencies: { space: "*" } }),
  ]);
  for (const name of ["stray", "reached"]) {
    pkg.library(name, { "a.ts": `import { value } from "${name}";\nvalue.nope;` }, { deps: [`${npm}//${name}`] });
  }
  const result = await pkg.build(["stray", "reached"]);
  expect(findingsUnder(result.findings), result.output).toEqual(["reached/a.ts:2 TS2339", "stray/a.ts:2 TS2339"]);
  pkg.write({ "space/index.ts": value("edited") });
  expect((await pkg.build(["stray", "reached"])).ran("TsCheck")).toEqual(["reached"]);
});

test("a lock links to a folder beside its own, and wins over the lock of a module that it depends on", async () => {
  const pkg = newPackage({
    "beside/package.json": { name: "beside", version: "1.0.0" },
    "beside/index.d.ts": value("beside"),
  });
  const [own, other] = [pkg.subfolder("own"), pkg.subfolder("other")];
  const npm = await own.npm({ dependencies: { beside: "file:../beside", versioned: "2" } }, PACKAGES.slice(0, 2));
  const module = pkg.workspace.read("MODULE.bazel");
  await other.npm({ dependencies: { versioned: "1" } }, PACKAGES.slice(0, 2));
  const extension = 'npm = use_extension("@rules_tscheck//rules:extensions.bzl", "npm")\n';
  const header = rule("module", { name: "other" }) + rule("bazel_dep", { name: "rules_tscheck" }) + extension;
  other.write({ "MODULE.bazel": header + npmHub(npm.slice(1), "//:package-lock.json"), "BUILD.bazel": "" });
  own.write({ "BUILD.bazel": "" });
  const override = rule("local_path_override", { module_name: "other", path: other.name });
  pkg.workspace.write({ "MODULE.bazel": module + rule("bazel_dep", { name: "other" }) + override });

  const source = `import { value as beside } from "beside";
    import { value as version } from "versioned";
    export const right: ["beside", 2] = [beside, version];
    export const wrong: [boolean, boolean] = [beside, version];`;
  pkg.library("a", { "a.ts": source }, { deps: [`${npm}//beside`, `${npm}//versioned`] });
  const result = await pkg.build("a");
  expect(findingsUnder(result.findings), result.output).toEqual(["a/a.ts:4 TS2322", "a/a.ts:4 TS2322"]);
});
