// How a dependent reaches a first-party package that nothing has built. One build holds all cases, two targets each.
import { beforeAll, expect, test } from "vitest";
import { type Build, type Files, lastingFolder, Project, sharedChecker, type Target } from "../../testing/project.ts";

const checker = sharedChecker();
const folder = lastingFolder();

const NUMBER = "export const n = 1;\nexport default class Box { size = 1 }";
const OTHER = "export const n = true;";

/** Has one error, on line 3, if `from` leads to NUMBER. */
const use = (from: string): string =>
  `import Box, { n } from "${from}";\nconst box: Box = new Box(), sum: number = n + box.size;\nconst s: string = n;`;

interface Case {
  manifest: object;
  files?: Files;
  options?: object;
  /** What follows the package's name in the import. */
  subpath?: string;
  importer?: string;
  /** The field to blame, if the import is not to resolve. */
  unfit?: string;
}

const DUAL = { import: { types: "./dist/index.d.mts" }, require: { types: "./dist/index.d.cts" } };

const CASES: Record<string, Case> = {
  "require types beside those of the outDir": {
    manifest: { type: "module", exports: DUAL },
    files: { "code/index.ts": NUMBER },
    options: { outDir: "dist", rootDir: "code" },
    importer: "use.cts",
  },
  "import types of a CommonJS package": { manifest: { exports: DUAL }, options: { outDir: "dist" } },
  "import types of an ES module package": { manifest: { type: "module", exports: DUAL } },
  "require without types": {
    manifest: { type: "module", exports: { require: "./dist/cjs/index.cjs" } },
    importer: "use.cts",
  },
  "types with no outDir": {
    manifest: { type: "module", types: "./dist/index.d.ts" },
    files: { "src/index.ts": NUMBER, "src/deep/index.ts": OTHER, "test/index.ts": OTHER },
  },
  "a main without an extension": { manifest: { main: "dist" }, importer: "use.cts" },
  "a bundle that is named after the package": { manifest: { type: "module", types: "dist/bundle.d.ts" } },
  "a subpath": {
    manifest: { type: "module", exports: { "./a": "./dist/esm/deep/a.js" } },
    files: { "src/deep/a.ts": NUMBER, "src/a.ts": OTHER },
    subpath: "/a",
  },
  "a subpath whose source is an index": {
    manifest: { type: "module", exports: { "./a": "./dist/a.js" } },
    files: { "src/a/index.ts": NUMBER, "src/index.ts": OTHER },
    subpath: "/a",
  },
  "a pattern": {
    manifest: { type: "module", exports: { "./*": { types: "./dist/types/parts/*.d.ts" } } },
    files: { "src/parts/deep/a.ts": NUMBER, "src/deep/a.ts": OTHER },
    subpath: "/deep/a",
  },
  "a pattern that leaves the extension to the importer": {
    manifest: { type: "module", types: "./index.d.ts", exports: { "./parts/*": "./parts/*" } },
    files: { "src/parts/a.ts": NUMBER, "src/a.ts": OTHER },
    subpath: "/parts/a.js",
  },
  "such a pattern, for the other module format": {
    manifest: { type: "module", types: "./index.d.cts", exports: { "./*": "./dist/*" } },
    subpath: "/index.cjs",
    importer: "use.cts",
  },
  "a source that a condition names": {
    manifest: { type: "module", exports: { "./a": { "@acme/source": "./src/api/b.ts", types: "./dist/a.d.ts" } } },
    files: { "src/api/b.ts": NUMBER, "src/a.ts": OTHER },
    subpath: "/a",
  },
  "a source that the package's own `paths` name": {
    manifest: { type: "module", exports: { "./a": { types: "./dist/a.d.ts" } } },
    files: { "src/api/a.ts": NUMBER, "src/a/index.ts": OTHER },
    options: { paths: { "NAME/*": ["./src/api/*"] } },
    subpath: "/a",
  },
  "declarations that pass on a built file of their name": {
    manifest: { type: "module", exports: { "./a": { types: "./a.d.ts", default: "./dist/a.js" } } },
    files: { "a.d.ts": 'export { default, n } from "./dist/a.js";', "src/a.ts": NUMBER },
    subpath: "/a",
  },
  "a file that exists": {
    manifest: { type: "module", types: "./types/index.d.ts" },
    files: { "types/index.d.ts": "export const n: 1;\nexport default class Box { size: 1 }", "src/index.ts": OTHER },
  },
  "two sources that fit": {
    manifest: { type: "module", types: "./dist/index.d.ts" },
    files: { "src/index.ts": NUMBER, "lib/index.ts": OTHER },
    unfit: 'types is "./dist/index.d.ts"',
  },
  "a pattern for the built files": {
    manifest: { type: "module", exports: { "./dist/esm/*": "./dist/esm/*.js" } },
    subpath: "/dist/esm/index",
  },
  "a pattern for another package's files, which a bundler copies in": {
    manifest: { type: "module", exports: { "./other/*": "./dist/other/src/*.js" } },
    subpath: "/other/index",
    unfit: 'exports["./other/*"] is "./dist/other/src/*.js"',
  },
  "a subpath that only the package's index would fit": {
    manifest: { type: "module", exports: { "./a": { import: "./dist/a/index.js" } } },
    subpath: "/a",
    unfit: 'exports["./a"].import is "./dist/a/index.js"',
  },
};

const OPTIONS = { strict: true, module: "node16", lib: ["es5"] };
const config = (more = {}): Files => ({ "tsconfig.json": { compilerOptions: { ...OPTIONS, ...more } } });

let build: Build;

beforeAll(async () => {
  const targets = Object.values(CASES).flatMap((one, index): [string, Target][] => {
    const { manifest, files = { "src/index.ts": NUMBER }, options, subpath = "", importer = "use.mts" } = one;
    const name = `lib${index}`;
    const named = JSON.parse(JSON.stringify(options ?? {}).replace("NAME", name));
    return [
      [name, { files: { ...files, "package.json": { name, ...manifest }, ...config(named) } }],
      [`app${index}`, { files: { [importer]: use(name + subpath), ...config() }, deps: [name] }],
    ];
  });
  build = await new Project({ targets: Object.fromEntries(targets) }, folder).build(checker);
});

test.each(Object.keys(CASES).map((name, index) => [name, index] as const))("%s", (name, index) => {
  const { unfit } = CASES[name];
  const note = `In lib${index}/package.json, ${unfit}, and no single source of //lib${index} fits that name.`;
  expect(build.reports[`app${index}`].findings).toMatchObject([
    unfit
      ? { code: "TS2307", related: [{ message: expect.stringContaining(note) }] }
      : {
          code: "TS2322",
          message: "Type 'number' is not assignable to type 'string'.",
          location: { range: { line: 3 } },
        },
  ]);
});

const findingsOf = async (targets: Record<string, Target>): Promise<string[]> =>
  (await new Project({ compilerOptions: { ...OPTIONS, module: "preserve" }, targets }).build(checker)).findings;

test.each(["ts", "mts"])("a target imports its own built .d.%s file, by its name or by a path", async (extension) => {
  const files = {
    "package.json": { name: "a", type: "module", exports: { types: `./dist/index.d.${extension}` } },
    "src/index.ts": 'export * from "./box";\nexport { default } from "./box";',
    "src/box.ts": NUMBER,
    "src/name.ts": `${use("a")}\nexport const copy = n;`,
    "src/path.ts": use(`../dist/index.${extension.replace("t", "j")}`),
  };
  const app = { files: { "a.ts": 'import { copy } from "../a/src/name";\nconst s: string = copy;' }, deps: ["a"] };
  expect(await findingsOf({ a: { files }, app })).toEqual([
    "a/src/name.ts:3 TS2322",
    "a/src/path.ts:3 TS2322",
    "app/a.ts:2 TS2322",
  ]);
});

test("an entry of `types` may be a package whose declarations a build writes", async () => {
  const files = {
    "package.json": { name: "env", types: "dist/index.d.ts" },
    "src/index.ts": "export {};\ndeclare global { const LIMIT: number }",
  };
  const app = { "a.ts": "export const s: string = LIMIT;", ...config({ module: "preserve", types: ["env"] }) };
  expect(await findingsOf({ env: { files }, app: { files: app, deps: ["env"] } })).toEqual(["app/a.ts:1 TS2322"]);
});

test("a package.json among the sources leads to its source, from its own target and from above", async () => {
  const files = {
    "a/package.json": { name: "a", types: "./dist/index.d.ts" },
    "a/src/index.ts": NUMBER,
    "b.ts": use("a"),
  };
  expect(await findingsOf({ all: { files }, app: { files: { "c.ts": use("a") }, deps: ["all"] } })).toEqual([
    "all/b.ts:3 TS2322",
    "app/c.ts:3 TS2322",
  ]);
});

test("built JavaScript has its source's types under the package's name, and by its path only if any are declared", async () => {
  const app = { files: { "name.ts": use("core/bundle"), "path.ts": use("../core/lib/bundle") }, deps: ["core"] };
  const findingsWith = (entry: unknown, noImplicitAny = false): Promise<string[]> =>
    findingsOf({
      core: { files: { "package.json": { name: "core", exports: { "./bundle": entry } }, "src/bundle.ts": NUMBER } },
      app: { ...app, files: { ...app.files, ...config({ module: "preserve", noImplicitAny }) } },
    });
  const asValue = ["app/name.ts:3 TS2322"];
  expect(await findingsWith("./lib/bundle.js")).toEqual(asValue);
  expect(await findingsWith("./lib/bundle.js", true)).toEqual([...asValue, "app/path.ts:1 TS7016"]);
  expect(await findingsWith({ types: "./lib/bundle.d.ts" })).toEqual([...asValue, "app/path.ts:3 TS2322"]);
});

test("a subpath that `files` ships as a folder serves an importer that knows no `exports`", async () => {
  const findingsWith = (files: string[]): Promise<string[]> =>
    findingsOf({
      core: {
        files: { "package.json": { name: "core", files, exports: { "./a/b": "./dist/a/b.js" } }, "src/a/b.ts": NUMBER },
      },
      app: {
        files: { "use.ts": use("core/a/b"), ...config({ module: "esnext", moduleResolution: "node10" }) },
        deps: ["core"],
      },
    });
  expect(await findingsWith(["dist", "a"])).toEqual(["app/use.ts:3 TS2322"]);
  expect(await findingsWith(["dist"])).toEqual(["app/use.ts:1 TS2307"]);
});

test("declarations can name the type that a built entry exports, and no other", async () => {
  const findingsWith = (exported: string): Promise<string[]> =>
    findingsOf({
      core: {
        files: {
          "package.json": { name: "core", exports: { types: "./dist/index.d.ts" } },
          "src/index.ts": `export { ${exported} } from "./box";`,
          "src/box.ts": "export interface Box { size: 1 }\nexport declare const box: Box;",
        },
      },
      mid: {
        files: {
          "package.json": { name: "mid", types: "a.ts" },
          "a.ts": 'import { box } from "core";\nexport const it = box;',
        },
        deps: ["core"],
      },
      app: {
        files: {
          "package.json": { dependencies: { core: "1", mid: "1" } },
          "use.ts": 'import { it } from "mid";\nexport const mine = [it];',
          ...config({ module: "preserve", declaration: true }),
        },
        deps: ["mid"],
      },
    });
  expect(await findingsWith("box, type Box")).toEqual([]);
  expect(await findingsWith("box")).toEqual(["app/use.ts:2 TS2883"]);
});

test.each(["a", "z"])("of two packages with one name, the deeper wins over %s", async (outer) => {
  const manifest = { "package.json": { name: "same", types: "index.ts" } };
  const targets = {
    [outer]: { files: { ...manifest, "index.ts": OTHER } },
    "m/deep": { files: { ...manifest, "index.ts": NUMBER } },
    app: { files: { "use.ts": use("same") }, deps: [outer, "m/deep"] },
  };
  expect(await findingsOf(targets)).toEqual(["app/use.ts:3 TS2322"]);
});

test("an imported package.json has all its fields, and a new version leaves the cache as it is", async () => {
  const lines = [
    'import manifest from "../lib/package.json";',
    "const fields: [string, boolean, string[], number] = [manifest.version, manifest.private, manifest.files, manifest.config.port];",
    "manifest.nope;",
  ];
  const builds = [];
  for (const version of ["1.0.0", "2.0.0"]) {
    const manifest = { name: "lib", version, private: true, files: ["dist"], config: { port: 80 } };
    const project = new Project({
      compilerOptions: { ...OPTIONS, module: "preserve" },
      targets: {
        lib: { files: { "package.json": manifest, "index.ts": 'export { version } from "./package.json";' } },
        app: { files: { "use.ts": lines.join("\n") }, deps: ["lib"], flags: ["--unused-deps=error"] },
        far: { files: { "use.ts": lines[0] }, deps: ["app"] },
      },
    });
    builds.push(await project.build(checker));
    expect(builds.at(-1).findings).toEqual([...project.tsc(), "far/use.ts:1 strict-deps"]);
  }
  expect(builds[0].findings).toContain("app/use.ts:3 TS2339");
  expect(builds[1].outputs.lib.cache).toBe(builds[0].outputs.lib.cache);
});
