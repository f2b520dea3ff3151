// One warm compiler meets a package at the same path, again and again. Each check must see its own inputs alone.
import { describe, expect, test } from "vitest";
import { type Files, Project, sharedChecker } from "../../../testing/project.ts";

const checker = sharedChecker();

const SOURCE = 'import { value } from "dep";\nexport const count: number = value;';
const typed = (type: string): Files => ({ "index.d.ts": `export declare const value: ${type};` });
const forwarding = { "index.d.ts": 'export * from "inner";', "package.json": { dependencies: { inner: "1" } } };

const INSTALLATIONS: Record<string, [Record<string, Files>, string[]]> = {
  "another version": [{ dep: typed("string") }, ["app/a.ts:2 TS2322"]],
  "a version without that file": [{ dep: { "other.d.ts": "export {};" } }, ["app/a.ts:1 TS2307"]],
  "no package": [{}, ["app/a.ts:1 TS2307"]],
  "the same files with a package nested in them": [
    { dep: forwarding, inner: typed("number"), "dep/node_modules/inner": typed("string") },
    ["app/a.ts:2 TS2322"],
  ],
};

async function findingsWith(npm: Record<string, Files>): Promise<string[]> {
  const targets = {
    app: { files: { "a.ts": SOURCE }, deps: ["dep", "outer"].flatMap((name) => (name in npm ? `@npm//${name}` : [])) },
  };
  return (await new Project({ targets, npm, compilerOptions: { lib: ["es5"] } }).build(checker)).findings;
}

// A package inside another keeps the compiler's file system from being sealed.
describe.each([{}, { outer: typed("1"), "outer/node_modules/nested": typed("2") }])(
  "with other packages: %#",
  (others) => {
    test.each(Object.keys(INSTALLATIONS))("after a package has become resident, a check sees %s", async (name) => {
      const [npm, expected] = INSTALLATIONS[name];
      const usual = "inner" in npm ? { dep: forwarding, inner: typed("number") } : { dep: typed("number") };
      for (let round = 0; round < 3; round++) expect(await findingsWith({ ...usual, ...others })).toEqual([]);
      expect(await findingsWith({ ...npm, ...others })).toEqual(expected);
      expect(await findingsWith({ ...usual, ...others })).toEqual([]);
    });
  },
);

test("a file too long to be sent is read, as a source and from a dependency", async () => {
  const long = `export const text = "${"x".repeat(1_100_000)}";\nexport const own: number = text;`;
  const targets = {
    lib: { files: { "a.ts": long } },
    app: { files: { "b.ts": 'import { text } from "../lib/a";\nexport const size: number = text;' }, deps: ["lib"] },
  };
  expect((await new Project({ targets }).build(checker)).findings).toEqual(["app/b.ts:2 TS2322", "lib/a.ts:2 TS2322"]);
});
