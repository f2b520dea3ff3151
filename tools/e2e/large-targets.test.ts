// A large target is checked only in part after an edit. That must not change a byte.
import fs from "node:fs";
import path from "node:path";
import { beforeAll, expect, test } from "vitest";
import { findingsUnder, newPackage, type Result, type TestPackage } from "./support/index.ts";

const FILES = 160;
const NO_REUSE = "--worker_extra_flag=TsCheck=--no-reuse";

const source = (index: number, value = "1"): string =>
  [
    `import { f as next } from "./m${(index + 1) % FILES}";`,
    `export function f(): number { next(); return ${value}; }`,
    `export const inferred = { index: ${index}, f };`,
  ].join("\n");

let pkg: TestPackage;

beforeAll(() => {
  pkg = newPackage();
  const files = Array.from({ length: FILES }, (_, index) => [`m${index}.ts`, source(index, index === 7 ? '""' : "1")]);
  pkg.library("large", Object.fromEntries(files));
});

/** By name, when each record that the workers share was written. */
function records(): Record<string, number> {
  const folder = path.join(pkg.workspace.root, "bazel-out/_tscheck_reuse");
  return Object.fromEntries(fs.readdirSync(folder).map((name) => [name, fs.statSync(path.join(folder, name)).mtimeMs]));
}

const outputsOf = ({ actions }: Result): unknown => actions.find(({ mnemonic }) => mnemonic === "TsCheck")!.outputs;

test("a worker that reuses results, one that does not, and a one-shot action write the same bytes", async () => {
  expect(findingsUnder((await pkg.build()).findings)).toEqual(["large/m7.ts:2 TS2322"]);
  const afterFirst = records();
  pkg.write({ "large/m99.ts": source(99, "null") });
  const reusing = await pkg.build();
  expect(findingsUnder(reusing.findings)).toEqual(["large/m7.ts:2 TS2322", "large/m99.ts:2 TS2322"]);
  const afterEdit = records();
  expect(afterEdit).not.toEqual(afterFirst);

  for (const flag of [NO_REUSE, "--strategy=TsCheck=sandboxed"]) {
    pkg.deleteOutput("large/large.tscache");
    expect(outputsOf(await pkg.build("...", { flags: [flag] }))).toEqual(outputsOf(reusing));
  }
  expect(records()).toEqual(afterEdit);
});
