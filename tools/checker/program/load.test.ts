// A load is the dearest step of most checks, so these count them.
import { expect, onTestFinished, test, vi } from "vitest";
import { Project, sharedChecker } from "../../testing/project.ts";
import { Snapshots } from "../compiler/session/snapshots.ts";

const checker = sharedChecker();

async function checkApp(files: object): Promise<{ findings: string[]; loads: number }> {
  const targets = {
    low: { files: { "used.ts": "export type A = 1;", "other.ts": "export const b = 1;", "data.json": {} } },
    mid: { files: { "a.ts": 'export type { A } from "../low/used";' }, deps: ["low"] },
    app: { files, deps: ["mid"] },
  };
  const spies = [vi.spyOn(Snapshots.prototype, "create"), vi.spyOn(Snapshots.prototype, "derive")];
  onTestFinished(() => void vi.restoreAllMocks());
  const { findings } = await new Project({ targets, compilerOptions: { skipLibCheck: true } }).build(checker);
  return { findings, loads: spies.reduce((sum, spy) => sum + spy.mock.calls.length, 0) - 2 };
}

test("an import that no target provides takes no second load", async () => {
  expect(await checkApp({ "a.ts": 'export * from "./missing";' })).toEqual({
    findings: ["app/a.ts:1 TS2307"],
    loads: 1,
  });
});

test.each(["other", "data.json"])("one of %s from further down does, and strict deps names it", async (file) => {
  const source = `import * as low from "../low/${file}";\nexport { low };`;
  expect(await checkApp({ "a.ts": source })).toEqual({ findings: ["app/a.ts:1 strict-deps"], loads: 2 });
});

test("a declaration file of references alone takes none", async () => {
  expect(await checkApp({ "env.d.ts": '/// <reference lib="es2022" />\n// Generated.\n' })).toEqual({
    findings: [],
    loads: 1,
  });
});
