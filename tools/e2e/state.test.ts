// A warm worker and Bazel's action cache must never answer with an old verdict.
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { findingsUnder, newPackage, type Result, type TestPackage } from "./support/index.ts";

function checkOutputs({ actions }: Result): Record<string, string> {
  return Object.assign({}, ...actions.filter(({ mnemonic }) => mnemonic === "TsCheck").map(({ outputs }) => outputs));
}

test("an npm declaration changes, with the same size and time stamp", async () => {
  const pkg = newPackage({ "linked/package.json": { name: "linked", version: "1.0.0" } });
  const declarations = path.join(pkg.folder, "linked/index.d.ts");
  const verdicts = [];
  for (const type of ["number", "string"]) {
    const text = `export const value: ${type};`;
    fs.writeFileSync(declarations, text);
    fs.utimesSync(declarations, 1e9, 1e9);
    const npm = await pkg.npm({ dependencies: { linked: "file:linked", packed: "1.0.0" } }, [
      { name: "packed", files: { "index.d.ts": text } },
    ]);
    // The worker keeps a package in its compiler from the second use on.
    for (const name of ["a", "b", "c", "d", "e"]) {
      const source =
        'import * as l from "linked"; import * as p from "packed";\nl.value.toFixed();\np.value.toFixed();';
      pkg.library(name, { "a.ts": source }, { deps: [`${npm}//linked`, `${npm}//packed`] });
    }
    verdicts.push(findingsUnder((await pkg.build()).findings));
  }
  const errors = ["a", "b", "c", "d", "e"].flatMap((name) => [`${name}/a.ts:2 TS2551`, `${name}/a.ts:3 TS2551`]);
  expect(verdicts).toEqual([[], errors]);
});

test("a re-exported type and a global change together, and the cache between them stays the same", async () => {
  const pkg = newPackage();
  const writeBottom = (type: string): void =>
    pkg.library("bottom", { "id.ts": `export type Id = ${type};`, "global.d.ts": `interface Shared { n: ${type} }` });
  const middle = 'export type { Id } from "../bottom/id";\nexport declare const shared: Shared;';
  pkg.library("middle", { "middle.ts": middle }, { deps: ["bottom"] });
  const top = 'import { type Id, shared } from "../middle/middle";\nexport const id: Id = 1;\nshared.n = 1;';
  pkg.library("top", { "top.ts": top }, { deps: ["middle"] });

  writeBottom("number");
  expect((await pkg.build("top")).exitCode).toBe(0);
  const cache = pkg.readOutput("middle/middle.tscache");
  writeBottom("string");
  expect(findingsUnder((await pkg.build("top")).findings)).toEqual(["top/top.ts:2 TS2322", "top/top.ts:3 TS2322"]);
  expect(pkg.readOutput("middle/middle.tscache")).toEqual(cache);
});

test("adding, renaming, deleting and reverting under one warm worker gives the text of a fresh build", async () => {
  const ONE = "export const n = 1;";
  const APP = 'import { n } from "../lib/one";\nn.toFixed();\nFLAG;';
  const steps: [edit: (pkg: TestPackage) => void, expected: string[]][] = [
    [(pkg) => pkg.library("lib", { "one.ts": ONE }), ["3 TS2304"]],
    [(pkg) => pkg.library("lib", { "one.ts": ONE, "flag.d.ts": "declare const FLAG: 1;" }), []],
    [(pkg) => pkg.library("lib", { "one.ts": null, "two.ts": ONE, "flag.d.ts": null }), ["1 TS2307", "3 TS2304"]],
    [(pkg) => pkg.library("lib", { "one/index.ts": 'export const n = "";' }), ["2 TS2551", "3 TS2304"]],
    [(pkg) => pkg.library("app", { "app.ts": APP }), ["1 TS2307", "3 TS2304"]],
    [
      (pkg) => {
        pkg.library("lib", { "one.ts": ONE });
        pkg.library("app", { "app.ts": APP }, { deps: ["lib"] });
      },
      ["3 TS2304"],
    ],
  ];
  // The same edits in two folders: one is built by the worker, the other from nothing by one-shot processes.
  const [warm, fresh] = [newPackage(), newPackage()];
  for (const pkg of [warm, fresh]) pkg.library("app", { "app.ts": APP }, { deps: ["lib"] });
  const flags = ["--worker_max_instances=1", `--strategy_regexp=//${fresh.name}/=local`];
  const reportOf = (pkg): string => pkg.readOutput("app/app.tscheck.txt").toString().replaceAll(pkg.name, "");

  for (const [edit, expected] of steps) {
    for (const pkg of [warm, fresh]) edit(pkg);
    fresh.deleteOutput(".");
    const result = await warm.build(["app", fresh.label("app")], { flags });
    const runners = result.actions.filter(({ label, mnemonic }) => label.endsWith(":app") && mnemonic === "TsCheck");
    expect(runners.map(({ runner }) => runner).sort()).toEqual(["local", "worker"]);
    expect(findingsUnder(result.findings, "app")).toEqual(expected.map((place) => `app.ts:${place}`));
    expect(reportOf(warm)).toBe(reportOf(fresh));
  }
});

test("the same build twenty times, with different job counts, gives the same bytes", async () => {
  const pkg = newPackage();
  const names = Array.from({ length: 12 }, (_, index) => `f${index}`);
  for (const target of ["left", "right"]) {
    const files = names.map((name, index) => [
      `${name}.ts`,
      `export const ${name} = (b: boolean) => (b ? ({ ${name}: "k${11 - index}" } as const) : ({ ${target}: ${index} } as const));`,
    ]);
    pkg.library(target, Object.fromEntries(files));
  }
  const top = names.map((name) => [
    `${name}.ts`,
    `import { ${name} as l } from "../left/${name}";
    import { ${name} as r } from "../right/${name}";
    export const ${name} = [r(true), l(false)];
    export const wrong: string = ${name};`,
  ]);
  pkg.library("top", Object.fromEntries(top), { deps: ["left", "right"] });

  const first = checkOutputs(await pkg.build("top", { outputGroups: "check_report" }));
  for (const target of ["left", "right", "top"]) {
    const cache = pkg.readOutput(`${target}/${target}.tscache`).toString();
    for (const name of names) expect(cache).toContain(`export const ${name} `);
  }
  for (let run = 1; run < 20; run++) {
    pkg.deleteOutput(".");
    const options = { outputGroups: "check_report", flags: [`--jobs=${(run % 4) + 1}`] };
    expect(checkOutputs(await pkg.build("top", options))).toEqual(first);
  }
});
