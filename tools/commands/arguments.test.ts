import { expect, test } from "vitest";
import { readArguments } from "./arguments.ts";

const SYNTAX = { switches: ["--dry-run"], options: ["--sarif"] };

test("unknown flags are for Bazel, and a negative pattern is no flag", () => {
  expect(readArguments(["--config", "ci", "--dry-run", "-k", "--", "-//old/..."], SYNTAX)).toEqual({
    switches: new Set(["--dry-run"]),
    options: new Map(),
    flags: ["--config", "ci", "-k"],
    patterns: ["//...", "-//old/..."],
  });
});

test.each([[["--sarif=a=b", "//a"]], [["--sarif", "a=b", "//a"]]])("%j gives the option its value", (args) => {
  expect(readArguments(args, SYNTAX)).toMatchObject({ options: new Map([["--sarif", "a=b"]]), patterns: ["//a"] });
});

test.each([
  ["--sarif", "--sarif needs a value. Write --sarif=VALUE."],
  ["--dry-run=no", '--dry-run takes no value. Leave out "=no".'],
])("%s is refused", (word, message) => {
  expect(() => readArguments([word], SYNTAX)).toThrow(message);
});
