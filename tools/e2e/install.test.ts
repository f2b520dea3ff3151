// Ways for a module to depend on rules_tscheck, none of which reads this checkout.
import path from "node:path";
import { pathToFileURL } from "node:url";
import { beforeAll, expect, test } from "vitest";
import {
  commitAll,
  findingsUnder,
  newPackage,
  npmHub,
  PROJECT,
  requireSuccess,
  rule,
  runGit,
  runProgram,
  scratchFolder,
  sharedWorkspace,
  tsLibrary,
} from "./support/index.ts";

const NPM_EXTENSION = 'npm = use_extension("@rules_tscheck//rules:extensions.bzl", "npm")\n';
const DEPENDENCY = rule("bazel_dep", { name: "rules_tscheck" });

const snippets = { git_override: "", archive_override: "" };
let makeRelease: (folder: string) => Promise<string>;

// A commit of the files as they are now, less the ignored ones, in a repository of its own.
beforeAll(async () => {
  const clone = scratchFolder();
  const commit = await commitAll(clone, PROJECT);
  await runGit(clone, "checkout", "--", "tools/dev");

  const remote = pathToFileURL(clone).href;
  snippets.git_override = DEPENDENCY + rule("git_override", { module_name: "rules_tscheck", remote, commit });
  makeRelease = async (folder) =>
    requireSuccess(await runProgram(path.join(clone, "tools/dev/make-release"), ["1.2.3", folder], clone)).stdout;
  snippets.archive_override = await makeRelease(scratchFolder());
});

test("the archive carries its version, and has the same bytes each time", async () => {
  const folder = scratchFolder();
  const integrityIn = (snippet: string): string => /integrity = "(.*)"/.exec(snippet)[1];
  expect(integrityIn(await makeRelease(folder))).toBe(integrityIn(snippets.archive_override));
  const module = await runProgram(
    "tar",
    ["-xzOf", "rules_tscheck-1.2.3.tar.gz", "rules_tscheck-1.2.3/MODULE.bazel"],
    folder,
  );
  expect(module.stdout).toContain('module(\n    name = "rules_tscheck",\n    version = "1.2.3",\n');
});

test.each(Object.keys(snippets))("from %s, it checks a module, and serves that module's dependency", async (way) => {
  const pkg = newPackage();
  const library = pkg.subfolder("library");
  await library.npm({ dependencies: { p: "1.0.0" } }, [{ name: "p", files: { "index.d.ts": "export const n: 1;" } }]);
  library.write({
    "MODULE.bazel":
      rule("module", { name: "library" }) + DEPENDENCY + NPM_EXTENSION + npmHub("npm", "//:package-lock.json"),
    "BUILD.bazel": "",
    "src/BUILD.bazel": tsLibrary({ name: "src", srcs: ["index.ts"], package_json: "package.json", deps: ["@npm//p"] }),
    "src/package.json": { name: "library", exports: "./index.ts" },
    "src/index.ts": 'export { n } from "p";',
    "test/BUILD.bazel":
      tsLibrary({ name: "wrong", srcs: ["wrong.ts"], deps: ["//src"] }) +
      rule("ts_check_test", { name: "test", deps: [":wrong"] }),
    "test/wrong.ts": 'import { n } from "../src";\nn.length;',
  });
  const onLibrary =
    rule("bazel_dep", { name: "library" }) +
    rule("local_path_override", { module_name: "library", path: library.name });
  const workspace = sharedWorkspace();

  workspace.write({
    "MODULE.bazel": snippets[way] + onLibrary + NPM_EXTENSION + npmHub("npm", "//:package-lock.json"),
  });
  const app = 'import { n } from "library";\nimport { z } from "zod";\nn.length;\nz.number().parse(n).length;';
  pkg.library("app", { "app.ts": app }, { deps: ["@library//src", "@npm//zod"] });
  const direct = await pkg.build("app");
  expect(findingsUnder(direct.findings), direct.output).toEqual(["app/app.ts:3 TS2339", "app/app.ts:4 TS2339"]);

  // Only the root module's overrides count, so it keeps that line and drops its own bazel_dep.
  workspace.write({ "MODULE.bazel": snippets[way].replace(/^bazel_dep\([^)]*\)\n/, "") + onLibrary });
  const indirect = await workspace.test("@library//test");
  expect(indirect.findings, indirect.output).toMatchObject([
    { file: expect.stringMatching(/test\/wrong\.ts$/), line: 2 },
  ]);
});
