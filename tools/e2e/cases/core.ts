// Each case holds an error on purpose, so that a check which saw only `any` cannot pass for a right one.
import { type Files, type NpmPackage, rule, type TestPackage, tsLibrary } from "../support/index.ts";

export interface CoreCase {
  title: string;
  folder: string;
  /** `npm` is the repository of NPM_PACKAGES. */
  write: (pkg: TestPackage, npm: string) => void;
  build: string[];
  expected: string[];
  /** Whether `tsc` on the folder's tsconfig.json must find the same. */
  likeTsc: boolean;
}

const BAD = "export const x: string = 1;\n";

const OPTIONS = { strict: true, module: "preserve", lib: ["es2023"], noEmit: true, types: [] };

/** Writes the folder's tsconfig, and returns the attribute that names it. */
function tsconfig(pkg: TestPackage, options: object = {}): { tsconfig: string } {
  pkg.write({
    "BUILD.bazel": 'exports_files(["tsconfig.json"])\n',
    "tsconfig.json": { compilerOptions: { ...OPTIONS, ...options } },
  });
  return { tsconfig: pkg.label(":tsconfig.json") };
}

function declaring(name: string, declarations: string, fields: object = {}): NpmPackage {
  return { name, files: { "index.d.ts": declarations, "index.js": "" }, ...fields };
}

export const NPM_PACKAGES: NpmPackage[] = [
  declaring("shape", "export interface Shape { sides: number }"),
  declaring("maker", 'import type { Made } from "made";\nexport function make(): Made;', {
    dependencies: { made: "1" },
  }),
  declaring("made", "export interface Made { id: number }"),
  declaring("versioned", "export const version: 1;"),
  declaring("versioned", "export const version: 2;", { version: "2.0.0" }),
  declaring("uses-old", 'export { version } from "versioned";', { dependencies: { versioned: "1" } }),
  declaring("server", "export class Server { port: number }"),
  {
    name: "ships-ts",
    exports: "./src/main.ts",
    files: { "src/main.ts": "export const twice = (n: number) => n * 2;" },
  },
  { name: "@acme/tsconfig", files: { "base.json": { compilerOptions: { ...OPTIONS, noImplicitReturns: true } } } },
];

export const NPM_WORKSPACES: Files = {
  "by_name/source/package.json": { name: "@acme/source", version: "1.0.0", exports: { "./*": "./src/*.ts" } },
  "by_name/built/package.json": { name: "@acme/built", version: "1.0.0", exports: { types: "./dist/index.d.ts" } },
};

export const NPM_MANIFEST: object = {
  workspaces: ["by_name/source", "by_name/built"],
  dependencies: {
    ...Object.fromEntries(["shape", "maker", "uses-old", "server", "ships-ts"].map((name) => [name, "1.0.0"])),
    "@acme/tsconfig": "1.0.0",
    "@types/node": "22.20.8",
    renamed: "npm:versioned@1.0.0",
    versioned: "2.0.0",
  },
};

export const CORE_CASES: CoreCase[] = [
  {
    title: "one top target checks everything below it, imported or not",
    folder: "below",
    write(pkg) {
      const config = tsconfig(pkg);
      pkg.library("a", { "a.ts": "export {};" }, { ...config, deps: ["b"] });
      pkg.library("b", { "b.ts": "export {};" }, { ...config, deps: ["c"] });
      pkg.library("c", { "c.ts": BAD }, config);
    },
    build: ["a"],
    expected: ["c/c.ts:1 TS2322"],
    likeTsc: true,
  },
  {
    title: "an opted-out target hides its errors and passes on its types",
    folder: "opted_out",
    write(pkg) {
      const config = tsconfig(pkg);
      pkg.library("a", { "a.ts": 'import { n } from "../b/b";\nn.length;' }, { ...config, deps: ["b"] });
      pkg.library("b", { "b.ts": `${BAD}export const n = Math.abs(1);` }, { ...config, tags: ["no-check"] });
    },
    build: ["a", "b"],
    expected: ["a/a.ts:2 TS2339"],
    likeTsc: false,
  },
  {
    title: "an npm type reaches a dependent that does not list the package",
    folder: "npm_type",
    write(pkg, npm) {
      const config = tsconfig(pkg);
      pkg.library("lib", { "lib.ts": 'export type { Shape } from "shape";' }, { ...config, deps: [`${npm}//shape`] });
      const app = 'import type { Shape } from "../lib/lib";\nexport const s: Shape = { sides: "3" };';
      pkg.library("app", { "app.ts": app }, { ...config, deps: ["lib"] });
    },
    build: ["app"],
    expected: ["app/app.ts:2 TS2322"],
    likeTsc: true,
  },
  {
    title: "an inferred type from the dependency of an npm package reaches a dependent",
    folder: "npm_inferred",
    write(pkg, npm) {
      const config = tsconfig(pkg);
      const lib = 'import { make } from "maker";\nexport const value = make();';
      pkg.library("lib", { "lib.ts": lib }, { ...config, deps: [`${npm}//maker`] });
      const app = 'import { value } from "../lib/lib";\nvalue.id.toFixed();\nvalue.id.length;';
      pkg.library("app", { "app.ts": app }, { ...config, deps: ["lib"] });
    },
    build: ["app"],
    expected: ["app/app.ts:3 TS2339"],
    likeTsc: true,
  },
  {
    title: "two versions of a package, an alias, and a package that ships .ts",
    folder: "npm_versions",
    write(pkg, npm) {
      const app = `import { version } from "versioned";
        import { version as nested } from "uses-old";
        import { version as aliased } from "renamed";
        import { twice } from "ships-ts";
        export const right: [2, 1, 1, number] = [version, nested, aliased, twice(1)];
        export const a: 1 = version;
        export const b: 2 = nested;
        export const c: 2 = aliased;
        export const d: string = twice(1);`;
      const deps = ["versioned", "uses-old", "renamed", "ships-ts"].map((name) => `${npm}//${name}`);
      pkg.library("app", { "app.ts": app }, { ...tsconfig(pkg), deps });
    },
    build: ["app"],
    expected: [6, 7, 8, 9].map((line) => `app/app.ts:${line} TS2322`),
    likeTsc: true,
  },
  {
    title: "npm workspaces resolve by name to their targets, with nothing built",
    folder: "by_name",
    write(pkg) {
      const config = tsconfig(pkg);
      const manifest = { package_json: "package.json" };
      pkg.library("source", { "src/one.ts": "export const one = 1;" }, { ...config, ...manifest });
      const compilerOptions = { ...OPTIONS, noEmit: false, declaration: true, rootDir: "src", outDir: "dist" };
      pkg.library("built", { "src/index.ts": "export const two = 2;", "tsconfig.json": { compilerOptions } }, manifest);
      const app = `import { one } from "@acme/source/one";
        import { two } from "@acme/built";
        export const a: string = one;
        export const b: string = two;`;
      pkg.library("app", { "app.ts": app }, { ...config, deps: ["source", "built"] });
    },
    build: ["app"],
    expected: ["app/app.ts:3 TS2322", "app/app.ts:4 TS2322"],
    likeTsc: false,
  },
  {
    title: "generated and checked-in sources import each other",
    folder: "generated",
    write(pkg) {
      const made = 'import { base } from "./kept"; export const made = [base];';
      pkg.write({
        "lib/kept.ts": 'import { made } from "./made";\nexport const base = 1;\nexport const f = (): string[] => made;',
        "lib/BUILD.bazel":
          tsLibrary({ name: "lib", srcs: ["kept.ts", "made.ts"], ...tsconfig(pkg) }) +
          rule("genrule", { name: "make", outs: ["made.ts"], cmd: `echo '${made}' > $@` }),
      });
      pkg.library("app", { "app.ts": 'import { made } from "../lib/made";\nmade[0]!.length;' }, { deps: ["lib"] });
    },
    build: ["app"],
    expected: ["app/app.ts:2 TS2339", "lib/kept.ts:3 TS2322"],
    likeTsc: false,
  },
  {
    title: "every level of a tsconfig chain applies, into an npm package",
    folder: "chain",
    write(pkg, npm) {
      const root = rule("ts_config", { name: "root", src: "root.json", deps: [`${npm}//@acme/tsconfig`] });
      const child = rule("ts_config", { name: "child", src: "tsconfig.json", deps: [":root"] });
      pkg.write({
        "BUILD.bazel": tsLibrary() + root + child,
        "root.json": { extends: "@acme/tsconfig/base.json", compilerOptions: { paths: { "@app/*": ["./*"] } } },
        "tsconfig.json": { extends: "./root.json", compilerOptions: { noUnusedLocals: true } },
      });
      const config = { tsconfig: pkg.label(":child") };
      pkg.library("lib", { "lib.ts": "export const n = 1;" }, config);
      const app = `import { n } from "@app/lib/lib";
        export const s: string = n;
        const unused = 1;
        export function f(b: boolean) { if (b) return 1; }`;
      pkg.library("app", { "app.ts": app }, { ...config, deps: ["lib"] });
    },
    build: ["app"],
    expected: ["app/app.ts:2 TS2322", "app/app.ts:3 TS6133", "app/app.ts:4 TS7030"],
    likeTsc: true,
  },
  {
    title: "a tsconfig made for `tsc -b` works unedited, and srcs decide the files",
    folder: "composite",
    write(pkg) {
      const compilerOptions = { ...OPTIONS, noEmit: false, composite: true, incremental: true, outDir: "dist" };
      const config = { compilerOptions: { ...compilerOptions, rootDir: "src" }, include: ["src"] };
      pkg.library("lib", { "src/lib.ts": "export const n = 1;", "tsconfig.json": config });
      const files = {
        "src/app.ts": 'import { n } from "../../lib/src/lib";\nexport const s: string = n;',
        "not_included.ts": BAD,
        "tsconfig.json": { ...config, references: [{ path: "../lib" }] },
      };
      pkg.library("app", files, { deps: ["lib"] });
      pkg.write({ "app/src/not_in_srcs.ts": BAD });
    },
    build: ["app"],
    expected: ["app/not_included.ts:1 TS2322", "app/src/app.ts:2 TS2322"],
    likeTsc: false,
  },
  {
    title: ".tsx, .mts and .cts under nodenext",
    folder: "nodenext",
    write(pkg) {
      const config = tsconfig(pkg, { module: "nodenext", jsx: "preserve" });
      const lib = {
        "common.cts": "export = { n: 1 };",
        "module.mts": "export default 1;",
        "view.tsx": `declare global { namespace JSX { interface Element {} interface IntrinsicElements { p: { id: string } } } }
          export const View = (props: { id: string }) => <p id={props.id} />;`,
        "package.json": { type: "module" },
      };
      pkg.library("lib", lib, config);
      const app = {
        "a.mts": `import common from "../lib/common.cjs";
          import one from "../lib/module.mjs";
          import "../lib/view";
          common.n.length;
          one.length;`,
        "b.cts": 'import common = require("../lib/common.cjs");\ncommon.n.length;\nimport.meta;',
        "c.tsx": 'import { View } from "../lib/view.js";\nexport const view = <View id={1} />;',
      };
      pkg.library("app", app, { ...config, deps: ["lib"] });
    },
    build: ["app"],
    expected: [
      "app/a.mts:3 TS2835",
      "app/a.mts:4 TS2339",
      "app/a.mts:5 TS2339",
      "app/b.cts:2 TS2339",
      "app/b.cts:3 TS1470",
      "app/c.tsx:2 TS2322",
    ],
    likeTsc: true,
  },
  ...[true, false].map((checkJs): CoreCase => ({
    title: `JavaScript with JSDoc, checkJs ${checkJs}`,
    folder: `js_${checkJs}`,
    write(pkg) {
      const config = tsconfig(pkg, { allowJs: true, checkJs });
      const lib = '/** @param {number} n */\nexport const half = (n) => n / 2;\nhalf("own");';
      pkg.library("lib", { "lib.js": lib }, config);
      pkg.library(
        "app",
        { "app.ts": 'import { half } from "../lib/lib.js";\nhalf("1");' },
        { ...config, deps: ["lib"] },
      );
    },
    build: ["app"],
    expected: ["app/app.ts:2 TS2345", ...(checkJs ? ["lib/lib.js:3 TS2345"] : [])],
    likeTsc: true,
  })),
  ...[true, false].map((experimentalDecorators): CoreCase => ({
    title: `decorators, experimentalDecorators ${experimentalDecorators}`,
    folder: `decorators_${experimentalDecorators}`,
    write(pkg) {
      const config = tsconfig(pkg, { experimentalDecorators });
      const lib = `export function standard(_value: unknown, _context: ClassMethodDecoratorContext) {}
        export function legacy(_target: object, _key: string) {}`;
      pkg.library("lib", { "lib.ts": lib }, config);
      const app = `import { legacy, standard } from "../lib/lib";
        export class A { @standard m() {} }
        export class B { @legacy m() {} }`;
      pkg.library("app", { "app.ts": app }, { ...config, deps: ["lib"] });
    },
    build: ["app"],
    expected: [`app/app.ts:${experimentalDecorators ? 2 : 3} TS1241`],
    likeTsc: true,
  })),
  {
    title: "hand-written globals and wildcard modules reach direct dependents, and no stranger",
    folder: "ambient",
    write(pkg) {
      const globals = 'declare const BUILD: number;\ndeclare module "*.svg" { const url: string; export default url; }';
      const use = 'import url from "./logo.svg";\nBUILD.toFixed(url);';
      const config = tsconfig(pkg);
      pkg.library("globals", { "globals.d.ts": globals }, config);
      pkg.library("user", { "user.ts": use }, { ...config, deps: ["globals"] });
      pkg.library("stranger", { "stranger.ts": use }, config);
    },
    build: ["user", "stranger"],
    expected: ["stranger/stranger.ts:1 TS2307", "stranger/stranger.ts:2 TS2304", "user/user.ts:2 TS2345"],
    likeTsc: false,
  },
  {
    title: "an augmentation of an npm class reaches a dependent",
    folder: "augmented",
    write(pkg, npm) {
      const config = tsconfig(pkg);
      const plugin = 'import "server";\ndeclare module "server" { interface Server { log(text: string): void } }';
      pkg.library("plugin", { "plugin.ts": plugin }, { ...config, deps: [`${npm}//server`] });
      const app = 'import { Server } from "server";\nnew Server().log("right");\nnew Server().log(1);';
      pkg.library("app", { "app.ts": app }, { ...config, deps: ["plugin", `${npm}//server`] });
    },
    build: ["app"],
    expected: ["app/app.ts:3 TS2345"],
    likeTsc: true,
  },
  {
    title: "Node's globals do not leak through an interface that has no need of them",
    folder: "no_leak",
    write(pkg, npm) {
      const util = "export const pid = (): number => process.pid;";
      pkg.library("util", { "util.ts": util }, { deps: [`${npm}//@types/node`] });
      pkg.library("web", { "web.ts": 'import { pid } from "../util/util";\nprocess.exit(pid());' }, { deps: ["util"] });
    },
    build: ["web"],
    expected: ["web/web.ts:2 TS2591"],
    likeTsc: false,
  },
  {
    title: "paths with spaces, @, $, brackets and parentheses",
    folder: "odd_paths",
    write(pkg) {
      const config = tsconfig(pkg);
      const lib = { "x/@slot/$id.ts": "export const id = 1;", "(group)/[...all] it's.ts": BAD };
      pkg.library("@my lib (1)", lib, config);
      const app = { "$(x) [y].ts": 'import { id } from "../@my lib (1)/x/@slot/$id";\nid.length;' };
      pkg.library("[app]", app, { ...config, deps: [`//${pkg.name}/@my lib (1)`] });
    },
    build: ["[app]"],
    expected: ["[app]/$(x) [y].ts:2 TS2339", "@my lib (1)/(group)/[...all] it's.ts:1 TS2322"],
    likeTsc: true,
  },
];
