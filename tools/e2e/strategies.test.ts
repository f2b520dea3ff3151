// A check sees its declared inputs and nothing else, even where no sandbox hides the rest.
import { expect, test } from "vitest";
import { findingsUnder, newPackage } from "./support/index.ts";

test.each(["worker", "sandboxed", "local"])("the %s strategy sees no stray file or removed dep", async (strategy) => {
  const pkg = newPackage({
    "beside/stray.ts": "export const x: string = 1;",
    // If it were read, `export =` would be an error.
    "beside/package.json": { type: "module" },
  });
  const tsconfig = { compilerOptions: { module: "nodenext", lib: ["es2023"] } };
  pkg.library("beside", { "kept.ts": "export = 1;", "tsconfig.json": tsconfig });
  pkg.library("importer", { "a.ts": 'export { x } from "../beside/stray";' }, { deps: ["beside"] });
  pkg.library("node", { "a.ts": "process.exit();" }, { deps: ["@npm//@types/node"] });

  const flags = [`--strategy=TsCheck=${strategy}`];
  const before = await pkg.build("...", { flags });
  expect(findingsUnder(before.findings), before.output).toEqual(["importer/a.ts:1 TS2307"]);

  pkg.library("node", { "a.ts": "process.exit();" });
  const after = await pkg.build("node", { flags });
  expect(findingsUnder(after.findings)).toEqual(["node/a.ts:1 TS2591"]);
  expect(after.actions.find(({ mnemonic }) => mnemonic === "TsCheck")?.runner).toContain(strategy.replace(/ed$/, ""));
});
