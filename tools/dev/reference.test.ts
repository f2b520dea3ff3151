// docs/reference.md must list what the Starlark defines, and nothing else.
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";

const PROJECT = path.resolve(import.meta.dirname, "../..");
const read = (file: string): string => fs.readFileSync(path.join(PROJECT, file), "utf8");
const filesIn = (folder: string, extension: string): string[] =>
  fs
    .readdirSync(path.join(PROJECT, folder), { recursive: true, encoding: "utf8" })
    .filter((file) => file.endsWith(extension))
    .map((file) => path.join(folder, file));
const matches = (text: string, pattern: RegExp): string[] =>
  [...new Set(Array.from(text.matchAll(pattern), (match) => match[1]))].sort();

const REFERENCE = read("docs/reference.md");
const STARLARK = filesIn("rules", ".bzl").map(read).join("\n");

/** The rows of the table under a heading, as cells without their backticks. */
function rows(heading: string): string[][] {
  const section = REFERENCE.split(/^(?=#+ \w[^\n.]*\n)/m).find((text) =>
    text.replace(/^#+ /, "").startsWith(`${heading}\n`),
  )!;
  const lines = section.split("\n").filter((line) => line.startsWith("|"));
  return lines.slice(2).map((line) =>
    line
      .split("|")
      .slice(1, -1)
      .map((cell) => cell.trim().replace(/^`(.*)`$/, "$1")),
  );
}

const names = (heading: string): string[] =>
  rows(heading)
    .map(([name]) => name)
    .sort();
const attributesIn = (file: string): string[] =>
  matches(read(`rules/private/${file}`), /"([a-z]\w*)": (?:attr\.|_INTEGRITY)/g);

function parametersOf(name: string): string[][] {
  const signature = new RegExp(`^def ${name}\\(([^)]*)\\):`, "m").exec(STARLARK)![1];
  return Array.from(signature.matchAll(/(\w+) = ([^,]+)/g), ([, parameter, value]) => [parameter, value.trim()]);
}

test("the symbols", () => {
  expect(names("Reference")).toEqual(matches(read("rules/defs.bzl"), /^(\w+) = _/gm));
});

test("the arguments of the aspect, with their defaults", () => {
  expect(rows("ts_check_aspect").map((row) => row.slice(0, 2))).toEqual(parametersOf("ts_check_aspect"));
});

test("the arguments of the test macro", () => {
  expect(names("ts_check_test")).toEqual(
    parametersOf("ts_check_test")
      .map(([name]) => name)
      .sort(),
  );
});

test.each([
  ["ts_library", "ts_library.bzl"],
  ["ts_config", "ts_config.bzl"],
  ["ts_check_plugin", "ts_check_plugin.bzl"],
  ["tscheck_toolchain", "toolchain/toolchain.bzl"],
])("the attributes of %s", (rule, file) => {
  expect(names(rule)).toEqual(attributesIn(file));
});

test("the module extensions", () => {
  const calls = ["npm", "toolchain"].flatMap((extension) => {
    const classes = read(`rules/private/${extension}/extension.bzl`)
      .split(/(?="\w+": tag_class)/)
      .slice(1);
    return classes.map(
      (text) => `${extension}.${text.split('"')[1]}(${matches(text, /"(\w+)": (?:attr\.|_INTEGRITY)/g).join(", ")})`,
    );
  });
  expect(names("Module extensions")).toEqual(calls.sort());
});

test("the tags, output groups and mnemonics", () => {
  const tags = [...matches(STARLARK, /"([\w-]+)" in tags/g), ...matches(STARLARK, /opt_\w+_tags = \["([\w-]+)"\]/g)];
  expect(names("Tags")).toEqual(tags.sort());
  expect(names("Output groups")).toEqual(matches(/^_GROUPS = .*/m.exec(STARLARK)![0], /"(check\w*)"/g));
  expect(names("Actions")).toEqual(matches(STARLARK, /mnemonic = "(\w+)"/g));
});

test("the limits", () => {
  const source = filesIn("tools/checker", ".ts").map(read).join("\n");
  const limits = ["MOST_SOURCE_MEGABYTES", "DEEPEST_NESTING", "MOST_UNPACKED_MEGABYTES"].map(
    (name) => matches(source, new RegExp(`const ${name} = (\\d+);`, "g"))[0],
  );
  expect(rows("Limits").map(([, limit]) => limit.replace(" MB", ""))).toEqual(limits);
});

test("every link between the pages leads to a file, and to a heading in it", () => {
  const pages = [
    "README.md",
    ...filesIn("docs", ".md"),
    ...fs.readdirSync(path.join(PROJECT, "examples")).map((name) => `examples/${name}/README.md`),
  ];
  const broken = pages.flatMap((page) =>
    matches(read(page), /\]\((?!https?:)([^)]+)\)/g).flatMap((link) => {
      const [file, anchor] = link.split("#");
      const target = file ? path.join(path.dirname(page), file) : page;
      const anchors = (): string[] =>
        matches(read(target), /^#+ (.*)/gm).map((heading) =>
          heading
            .toLowerCase()
            .replace(/[^\w -]/g, "")
            .replaceAll(" ", "-"),
        );
      return fs.existsSync(path.join(PROJECT, target)) && (!anchor || anchors().includes(anchor))
        ? []
        : `${page}: ${link}`;
    }),
  );
  expect(broken).toEqual([]);
  expect(filesIn("docs", ".md").filter((page) => !read("README.md").includes(`(${page})`))).toEqual([]);
});
