// The cases that run on the real rules_ts and rules_js, and on their stand-ins. Each holds an error on purpose, so that
// a check which saw only `any` cannot pass for a right one. `//ROOT` stands for the package of the lock.
import { type Files, rule } from "../support/index.ts";
import type { Attributes } from "../support/starlark.ts";

export interface RuleSetCase {
  title: string;
  folder: string;
  /** Its BUILD file, without the `load`. */
  rules: string[];
  files: Files;
  expected: string[];
  /** What rules_ts's own compiler finds, where that is not `expected`. */
  ownVerdict?: string[];
}

export const BAD = "export const x: string = 1;\n";

const OPTIONS = { strict: true, module: "preserve", target: "es2022", lib: ["es2022"], skipLibCheck: true, types: [] };
const UNCHECKED_INDEX = "export const first: number = [1][0];\n";

/** A ts_project of `NAME.ts`. */
function project(name: string, attributes: Attributes = {}): string {
  const defaults = { srcs: [`${name}.ts`], tsconfig: {}, extends: "//ROOT:tsconfig", declaration: true };
  return rule("ts_project", { name, ...defaults, validate: false, ...attributes });
}

function transpiled(name: string, attributes: Attributes = {}): string {
  return project(name, attributes).replace("\n)", "\n    transpiler = transpile,\n)");
}

function misuse(module: string): string {
  return `import { n } from "${module}";\nexport const s: string = n;\n`;
}

const NUMBER = "export const n = 1 + 1;\n";
const MODES = ["plain", "isolated", "no_emit", "types_only", "transpiled", "undeclared", "wrapped"];

const WORKSPACE_PACKAGE = { dependencies: { zod: "3.23.8" }, types: "index.d.ts" };
const LINK_ALL = rule("npm_link_all_packages", { name: "node_modules" });

/** The packages that every case may use. */
export const COMMON: Pick<RuleSetCase, "folder" | "rules" | "files">[] = [
  {
    folder: ".",
    rules: [LINK_ALL, rule("ts_config", { name: "tsconfig", src: "tsconfig.json" })],
    files: { "tsconfig.json": { compilerOptions: OPTIONS } },
  },
  {
    folder: "packages/linked",
    rules: [
      LINK_ALL,
      project("inner", { srcs: ["src/inner.ts"], root_dir: "src", out_dir: "dist" }),
      project("index", { srcs: ["src/index.ts"], root_dir: "src", out_dir: "dist", deps: [":node_modules/zod"] }),
      rule("js_library", { name: "nested", deps: [":inner"], srcs: ["notes.js"] }),
      rule("js_library", { name: "pkg", srcs: ["package.json", "base.json"], deps: [":index", ":nested"] }),
    ],
    files: {
      "package.json": { name: "@acme/linked", ...WORKSPACE_PACKAGE, types: "dist/index.d.ts" },
      "base.json": { compilerOptions: { ...OPTIONS, noUncheckedIndexedAccess: true } },
      "notes.js": "",
      "src/index.ts": 'export { z } from "zod";\n',
      "src/inner.ts": NUMBER,
    },
  },
  {
    folder: "packages/boxed",
    rules: [
      LINK_ALL,
      project("index", { deps: [":node_modules/zod"] }),
      rule("npm_package", { name: "pkg", srcs: ["package.json", ":index"] }),
    ],
    files: { "package.json": { name: "@acme/boxed", ...WORKSPACE_PACKAGE }, "index.ts": 'export { z } from "zod";\n' },
  },
];

/** Only zod 4 has `int`. */
function usesNewZod(module: string): string {
  return `import { z } from "${module}";\nz.int();\n`;
}

export const RULE_SET_CASES: RuleSetCase[] = [
  {
    title: "each mode of ts_project reports once, from the main target",
    folder: "modes",
    rules: [
      project("plain"),
      project("isolated", { isolated_typecheck: true }),
      project("no_emit", { no_emit: true }),
      project("types_only", { emit_declaration_only: true }),
      transpiled("transpiled"),
      project("undeclared", { declaration: false }),
      transpiled("wrapped").replace("ts_project", "wrapped_project"),
    ],
    files: Object.fromEntries(MODES.map((mode) => [`${mode}.ts`, BAD])),
    expected: MODES.map((mode) => `${mode}.ts:1 TS2322`),
  },
  {
    title: "a dict tsconfig, a chain of ts_configs, a base in a package, and args",
    folder: "configs",
    rules: [
      project("dict", { tsconfig: { compilerOptions: { noUncheckedIndexedAccess: true } } }),
      rule("ts_config", { name: "middle", src: "middle.json", deps: ["//ROOT:tsconfig"] }),
      rule("ts_config", { name: "top", src: "top.json", deps: [":middle"] }),
      project("chain", { tsconfig: ":top", extends: null }),
      project("file", { tsconfig: "file.json", extends: ":middle" }),
      rule("ts_config", { name: "shared", src: "shared.json", deps: ["//ROOT:node_modules/@acme/linked"] }),
      project("packaged", { tsconfig: ":shared", extends: null }),
      project("args", { args: ["--noUncheckedIndexedAccess"] }),
      project("relaxed", { extends: ":middle", args: ["--noUncheckedIndexedAccess", "false"] }),
    ],
    files: {
      "middle.json": { extends: "../tsconfig.json", compilerOptions: { noUncheckedIndexedAccess: true } },
      "top.json": { extends: "./middle.json", compilerOptions: { declaration: true } },
      "file.json": { extends: "./middle.json", compilerOptions: { declaration: true } },
      "shared.json": { extends: "@acme/linked/base.json", compilerOptions: { declaration: true } },
      ...Object.fromEntries(
        ["dict", "chain", "file", "packaged", "args", "relaxed"].map((name) => [`${name}.ts`, UNCHECKED_INDEX]),
      ),
    },
    expected: ["args", "chain", "dict", "file", "packaged"].map((name) => `${name}.ts:1 TS2322`),
  },
  {
    title: "the flags of the mode count: a custom transpiler allows .ts in imports",
    folder: "mode_flags",
    rules: [
      transpiled("allowed", {
        srcs: ["allowed.ts", "n.ts"],
        tsconfig: { compilerOptions: { allowImportingTsExtensions: true } },
      }),
    ],
    files: { "allowed.ts": misuse("./n.ts"), "n.ts": NUMBER },
    expected: ["allowed.ts:2 TS2322"],
  },
  {
    title: "dependents do not see what stripInternal removes",
    folder: "internal",
    rules: [
      project("lib", { tsconfig: { compilerOptions: { stripInternal: true } } }),
      project("user", { deps: [":lib"] }),
    ],
    files: {
      "lib.ts": `${NUMBER}/** @internal */\nexport const secret = 1;\n`,
      "user.ts": `${misuse("./lib")}export { secret } from "./lib";\n`,
    },
    expected: ["user.ts:2 TS2322", "user.ts:3 TS2305"],
  },
  {
    title: "dependents import the output place",
    folder: "places",
    rules: [
      project("out", { srcs: ["src/a.ts", "src/b.ts"], root_dir: "src", out_dir: "dist" }),
      project("declared", { srcs: ["src/c.ts"], root_dir: "src", out_dir: "lib", declaration_dir: "types" }),
      project("annotated", { srcs: ["src/d.ts", "src/e.ts"], root_dir: "src", tags: ["check-annotations"] }),
      project("right", { srcs: ["r1.ts", "r2.ts", "r3.ts"], deps: [":out", ":declared", ":annotated"] }),
      project("wrong", { deps: [":out"] }),
    ],
    files: {
      "src/a.ts": 'export { n } from "./b";\n',
      "src/b.ts": NUMBER,
      "src/c.ts": NUMBER,
      "src/d.ts": 'export { n } from "./e";\n',
      "src/e.ts": "export const n: number = 1;\n",
      "r1.ts": misuse("./dist/a"),
      "r2.ts": misuse("./types/c"),
      "r3.ts": misuse("./d"),
      "wrong.ts": misuse("./src/a"),
    },
    expected: ["r1.ts:2 TS2322", "r2.ts:2 TS2322", "r3.ts:2 TS2322", "wrong.ts:1 TS2307"],
  },
  {
    title: "a package.json sets the module format from ts_config deps, srcs or deps",
    folder: "format",
    rules: [
      rule("js_library", { name: "manifest", srcs: ["package.json"] }),
      rule("js_library", { name: "far", srcs: ["far.d.ts"], deps: [":manifest"] }),
      rule("ts_config", { name: "with_file", src: "node.json", deps: ["package.json"] }),
      rule("ts_config", { name: "with_library", src: "node.json", deps: [":manifest"] }),
      project("by_file", { extends: ":with_file" }),
      project("by_library", { extends: ":with_library" }),
      project("by_srcs", { extends: "node.json", srcs: ["by_srcs.ts", "package.json"] }),
      project("by_deps", { extends: "node.json", deps: [":far"] }),
      project("without", { extends: "node.json", deps: [":by_file", ":by_library"] }),
    ],
    files: {
      "package.json": { type: "module" },
      "node.json": { compilerOptions: { ...OPTIONS, module: "nodenext" } },
      "far.d.ts": "export {};\n",
      ...Object.fromEntries(
        ["by_file", "by_library", "by_srcs", "by_deps", "without"].map((name) => [
          `${name}.ts`,
          "import.meta;\nexport {};\n",
        ]),
      ),
    },
    expected: ["without.ts:1 TS1470"],
  },
  {
    title: "npm packages resolve as pnpm installs them: an alias, two versions, a cycle, a dev dependency",
    folder: "npm",
    rules: [
      project("versions", { srcs: ["new.ts", "old.ts"], deps: ["//ROOT:node_modules/zod", "//ROOT:node_modules/zed"] }),
      project("cycle", { deps: ["//ROOT:node_modules/browserslist"] }),
      project("dev", { tsconfig: { compilerOptions: { types: ["node"] } }, deps: ["//ROOT:node_modules/@types/node"] }),
      project("everything", { deps: ["//ROOT:node_modules"] }),
    ],
    files: {
      "new.ts": usesNewZod("zod"),
      "old.ts": usesNewZod("zed"),
      "cycle.ts": 'import browserslist from "browserslist";\nexport const n: number = browserslist("defaults");\n',
      "dev.ts": 'export const s: string = (await fetch("")).status;\n',
      "everything.ts": usesNewZod("zed"),
    },
    expected: ["cycle.ts:2 TS2322", "dev.ts:1 TS2322", "everything.ts:2 TS2339", "old.ts:2 TS2339"],
  },
  {
    title: "workspace packages bring their own types and versions, through js_library and npm_package",
    folder: "workspace",
    rules: [
      project("linked", {
        srcs: ["linked.ts", "inner.ts"],
        deps: ["//ROOT:node_modules/@acme/linked", "//ROOT:node_modules/zod"],
      }),
      project("boxed", { deps: ["//ROOT:node_modules/@acme/boxed", "//ROOT:node_modules/zod"] }),
    ],
    files: {
      "linked.ts": usesNewZod("@acme/linked"),
      "inner.ts": misuse("@acme/linked/dist/inner"),
      "boxed.ts": usesNewZod("@acme/boxed"),
    },
    expected: ["boxed.ts:2 TS2339", "inner.ts:2 TS2322", "linked.ts:2 TS2339"],
  },
  {
    title: "strict deps finds what rules_ts lets through, and its tag turns it off",
    folder: "strict",
    rules: [
      project("middle", { deps: ["zod", "@acme/linked", "@acme/boxed"].map((name) => `//ROOT:node_modules/${name}`) }),
      project("top", { deps: [":middle"] }),
      project("lax", { deps: [":middle"], tags: ["no-strict-deps"] }),
    ],
    files: {
      "middle.ts": NUMBER,
      "top.ts": 'import "zod";\nimport "@acme/linked";\nimport "@acme/boxed";\n',
      "lax.ts": 'import "zod";\n',
    },
    expected: ["top.ts:1 strict-deps", "top.ts:2 strict-deps", "top.ts:3 strict-deps"],
    ownVerdict: [],
  },
  {
    title: "types flow through generators, empty targets, filegroups and libraries in srcs",
    folder: "flow",
    rules: [
      rule("proto_types", { name: "base", srcs: ["a.proto"], text: "export declare const n: number;" }),
      rule("proto_types", { name: "api", srcs: ["a.proto"], text: 'export * from "./base_pb";', deps: [":base"] }),
      project("lib", { tags: ["no-check"] }),
      project("other"),
      rule("js_library", { name: "empty", deps: [":api"] }),
      rule("js_library", { name: "wrapper", srcs: [":lib"], types: [":other_types"] }),
      rule("filegroup", { name: "files", srcs: ["a.ts", "b.ts", "c.ts"] }),
      project("top", { srcs: [":files"], deps: [":empty", ":wrapper"] }),
    ],
    files: {
      "a.proto": "",
      "lib.ts": NUMBER,
      "other.ts": NUMBER,
      "a.ts": misuse("./api_pb"),
      "b.ts": misuse("./lib"),
      "c.ts": misuse("./other"),
    },
    expected: ["a.ts:2 TS2322", "b.ts:2 TS2322", "c.ts:2 TS2322"],
  },
  {
    title: "a js_library's TypeScript is checked, and its JavaScript and JSON only pass types on",
    folder: "js",
    rules: [
      rule("js_library", { name: "typescript", srcs: ["bad.ts", "sloppy.js"] }),
      rule("js_library", { name: "declared", srcs: ["declared.js"], types: ["declared.d.ts"] }),
      rule("js_library", { name: "deep", srcs: ["deep.js"] }),
      rule("js_library", { name: "plain", srcs: ["plain.js", "flow.js"], deps: [":deep"] }),
      rule("js_library", { name: "json", srcs: ["data.json"] }),
      project("top", { srcs: ["a.ts", "b.ts", "c.ts"], deps: [":declared", ":plain", ":json"] }),
    ],
    files: {
      "bad.ts": BAD,
      "sloppy.js": 'import "missing";\nexport const f = (x) => x;\n',
      "declared.js": 'require("missing");\n',
      "declared.d.ts": "export declare const n: number;\n",
      "deep.js": NUMBER,
      "plain.js": '#!/usr/bin/env node\nexport { n } from "./deep.js";\n',
      "flow.js": "export const typed = (x: ?number) => x;\n",
      "data.json": { n: 1 },
      "a.ts": misuse("./declared"),
      "b.ts": misuse("./plain"),
      "c.ts": 'import data from "./data.json";\nexport const s: string = data.n;\n',
    },
    expected: ["a.ts:2 TS2322", "b.ts:2 TS2322", "bad.ts:1 TS2322", "c.ts:2 TS2322"],
    ownVerdict: ["a.ts:2 TS2322", "b.ts:1 TS2307", "c.ts:2 TS2322"],
  },
  {
    title: "the libraries in a js_binary's data are checked, unless they opt out",
    folder: "binary",
    rules: [
      project("below", { tags: ["manual"] }),
      project("skipped", { tags: ["manual", "no-check"] }),
      rule("js_binary", { name: "binary", entry_point: "main.js", data: [":below", ":skipped"] }),
    ],
    files: { "below.ts": BAD, "skipped.ts": BAD, "main.js": "" },
    expected: ["below.ts:1 TS2322"],
    ownVerdict: [],
  },
];

/** For builds with other settings than the ready-made aspect's. */
export const WITH_SETTINGS: Pick<RuleSetCase, "folder" | "rules" | "files"> = {
  folder: "settings",
  rules: [
    rule("ts_config", { name: "plain", src: "plain.json", deps: ["//ROOT:tsconfig"] }),
    rule("ts_config", { name: "checks_js", src: "checks_js.json", deps: ["//ROOT:node_modules/@acme/linked"] }),
    rule("js_library", { name: "script", srcs: ["script.js"] }),
    rule("alias", { name: "schemas", actual: "//ROOT:node_modules/zod" }),
    project("unused", {
      srcs: ["unused.ts", "package.json"],
      deps: [":schemas", "//ROOT:node_modules/browserslist", "//ROOT:node_modules/@acme/linked"],
    }),
    project("kept", { deps: [":schemas"], tags: ["no-unused-deps"] }),
    project("declarations", { srcs: ["bad.d.ts"], tsconfig: { compilerOptions: { skipLibCheck: false } } }),
  ],
  files: {
    "plain.json": { extends: "../tsconfig.json", compilerOptions: { allowJs: true, types: ["node"] } },
    "checks_js.json": { extends: "@acme/linked/base.json", compilerOptions: { checkJs: true } },
    "package.json": { dependencies: { browserslist: "4" } },
    "script.js": "/** @type {number} */\nexport const first = [1][0];\n",
    "unused.ts": 'export { z } from "@acme/linked";\n',
    "kept.ts": NUMBER,
    "bad.d.ts": "export declare const x: Array<1, 2>;\n",
  },
};
