import fc from "fast-check";
import { expect, test } from "vitest";
import { globFor, matches } from "./globs.ts";
import type { Files } from "./starlark.ts";

function globOf(wanted: string, others: string, isTests = false): Files {
  const [own, rest] = [wanted, others].map((text) => text.split(" ").filter(Boolean));
  return globFor({ files: [...own, ...rest], outputs: ["dist"], mayRecurse: () => true }, own, isTests);
}

test.each([
  ["src/a.ts src/b/c.ts", "test/a.ts vite.config.ts", false, ["src/**/*.ts"], []],
  ["src/a.ts", "src/a.test.ts src/b/__tests__/c.ts", false, ["src/**/*.ts"], ["**/*.test.ts", "**/__tests__/**"]],
  ["src/a.test.ts src/b/c.test.ts", "src/a.ts", true, ["src/**/*.test.ts"], []],
  ["test/a.test.ts test/b/helper.ts", "src/a.ts", true, ["test/**/*.ts"], []],
  ["a.test.ts helper.ts", "", true, ["*.ts"], []],
  ["a/a.ts b/a.ts c/a.ts d/a.ts a/a.tsx b/a.tsx", "", false, ["**/*.ts", "**/*.tsx"], ["dist/**"]],
])("%s, beside %s", (wanted, others, isTests, include, exclude) => {
  expect(globOf(wanted, others, isTests)).toEqual({ glob: { include, exclude }, listed: [] });
});

test("any choice of files is selected exactly, each file once, and no pattern is empty", () => {
  const folder = fc.constantFrom("src", "test", "__tests__", "(group)", ".hidden", "dist", "a");
  const name = fc.constantFrom("a.ts", "b.ts", "a.tsx", "a.test.ts", "a.d.ts", "[id].ts", ".rc.ts");
  const file = fc
    .tuple(fc.array(folder, { maxLength: 3 }), name)
    .map(([folders, last]) => [...folders, last].join("/"));
  const choices = fc.uniqueArray(fc.tuple(file, fc.boolean()), {
    selector: ([path]) => path,
    maxLength: 25,
    size: "max",
  });
  fc.assert(
    fc.property(choices, fc.boolean(), (chosen, isTests) => {
      const files = chosen.map(([path]) => path);
      const wanted = chosen.flatMap(([path, isWanted]) => (isWanted ? path : []));
      const { glob, listed } = globFor({ files, outputs: ["dist"], mayRecurse: (at) => at !== "a/" }, wanted, isTests);
      const isIn = (patterns: readonly string[], path: string): boolean =>
        patterns.some((pattern) => matches(pattern, path));
      const globbed = files.filter((path) => isIn(glob.include, path) && !isIn(glob.exclude, path));
      expect([...globbed, ...listed].sort()).toEqual(wanted.sort());
      expect(glob.include.filter((pattern) => !files.some((path) => matches(pattern, path)))).toEqual([]);
    }),
    { numRuns: 1000, seed: 1 },
  );
});
