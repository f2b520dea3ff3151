// ts_glob under Bazel, init's model of it, and the compiler itself select the same files.
import path from "node:path";
import { expect, test } from "vitest";
import { select } from "../init/selection.ts";
import { PROJECT, requireSuccess, runProgram, sharedWorkspace } from "./support/index.ts";

const workspace = sharedWorkspace();

const FILES =
  `a.ts a.d.ts b.tsx b.js c.js c.d.ts d.min.js .rc.ts x.config.mts notes.md @data/e.ts src/a.ts src/a.test.ts
  src/(group)/[id].tsx src/old/a.ts src/older/a.cts src/deep/__tests__/a.ts src/.hidden/a.ts src/node_modules/p/a.ts
  src/v1.2/a.ts .next/types/a.ts (top)/a.ts`.split(/\s+/);

const CASES = [
  { include: ["**/*"], exclude: [], javascript: true },
  { include: ["src", "*.config.*"], exclude: ["src/old", "**/*.test.*", "**/__tests__"], javascript: false },
  { include: ["**/*.ts", ".next/types/**/*.ts"], exclude: ["src/*/a.ts"], javascript: false },
  { include: ["*/*/*", "src/.hidden", ".rc.ts"], exclude: ["src/(group)"], javascript: false },
  { include: ["src"], exclude: ["src/(old)/*", "**/(group)", "src/ol?"], javascript: false },
  { include: ["src/(group)", "?.ts", "gone"], exclude: [], javascript: false },
];

test("on awkward names and patterns", async () => {
  const rules = CASES.map(({ include, exclude, javascript }, index) => {
    const args = `${JSON.stringify(include)}, ${JSON.stringify(exclude)}, javascript = ${javascript ? "True" : "False"}`;
    return `filegroup(name = "case${index}", srcs = ts_glob(${args}))\n`;
  });
  const only = 'filegroup(name = "only", srcs = ts_glob(["src"], only = ["**/*.test.*", "**/__tests__"]))\n';
  workspace.write({
    "globs/BUILD.bazel": ['load("@rules_tscheck//rules:defs.bzl", "ts_glob")\n', ...rules, only].join(""),
    ...Object.fromEntries(FILES.map((name) => [`globs/${name}`, ""])),
  });
  const lines = (text: string, start: string): string[] =>
    text
      .split("\n")
      .flatMap((line) => (line.startsWith(start) ? line.slice(start.length) : []))
      .sort();
  const inBazel = async (name: string): Promise<string[]> =>
    lines(requireSuccess(await workspace.bazel("query", `labels(srcs, //globs:${name})`)).stdout, "//globs:");

  const folder = path.join(workspace.root, "globs");
  for (const [index, selection] of CASES.entries()) {
    const { include, exclude, javascript } = selection;
    workspace.write({ "globs/tsconfig.json": { include, exclude, compilerOptions: { allowJs: javascript } } });
    const { stdout } = await runProgram(path.join(PROJECT, "node_modules/.bin/tsc"), ["--listFilesOnly"], folder);
    const expected = lines(stdout, `${folder}/`);
    expect(expected.length).toBeGreaterThan(1);
    expect(await inBazel(`case${index}`)).toEqual(expected);
    expect([...select(selection, FILES)].sort()).toEqual(expected);
  }
  expect(await inBazel("only")).toEqual(["src/a.test.ts", "src/deep/__tests__/a.ts"]);
});
