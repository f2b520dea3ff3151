// Real packages whose types come from augmentations, used two targets above those, against whole-program tsc.
import { beforeAll, expect, test } from "vitest";
import { RELEASES, STACKS } from "./cases/augmenting-packages.ts";
import { findingsUnder, newPackage, type TestPackage } from "./support/index.ts";

const OPTIONS = {
  jsx: "react-jsx",
  lib: ["es2022", "dom"],
  module: "preserve",
  noEmit: true,
  skipLibCheck: true,
  strict: true,
  target: "es2022",
  types: ["node"],
};

const folderOf = (name: string): string => name.replaceAll(" ", "_");

let pkg: TestPackage;
let output: string;

beforeAll(async () => {
  pkg = newPackage();
  const npm = await pkg.npm({ dependencies: RELEASES });
  await pkg.install();
  for (const [name, stack] of Object.entries(STACKS)) {
    const folder = pkg.subfolder(folderOf(name));
    folder.write({ "BUILD.bazel": 'exports_files(["tsconfig.json"])', "tsconfig.json": { compilerOptions: OPTIONS } });
    Object.entries(stack).forEach(([layer, { files, npm: packages }], index) => {
      const deps = [
        ...Object.keys(stack).slice(0, index).slice(-1),
        ...["@types/node", ...packages].map((dep) => `${npm}//${dep}`),
      ];
      folder.library(layer, files, { deps, tsconfig: folder.label(":tsconfig.json") });
    });
  }
  ({ output } = await pkg.build(Object.keys(STACKS).map((name) => `${folderOf(name)}/top`)));
});

test.each(Object.entries(STACKS))("%s has the errors of tsc", async (name, { top }) => {
  const folder = pkg.subfolder(folderOf(name));
  const expected = findingsUnder(await folder.tsc());
  const marked = Object.entries(top.files).flatMap(([file, text]) =>
    text.split("\n").flatMap((line, index) => (line.endsWith("// error") ? `top/${file}:${index + 1}` : [])),
  );

  expect(expected.map((finding) => finding.split(" ")[0])).toEqual(marked);
  expect(findingsUnder(folder.allFindings()), output).toEqual(expected);
});
