import { expect, test } from "vitest";
import { Project, sharedChecker } from "../../testing/project.ts";

const checker = sharedChecker();

test.each([{}, { noEmit: true }, { declaration: true, isolatedDeclarations: true }])(
  "reports each export that lacks a type once, beside type errors, under %j",
  async (options) => {
    const files = {
      "a.ts": `export const literal = 1;
        export const computed = Math.random();
        export function inferred(a: number) { if (a) return a; return ""; }
        const hidden = Math.random();
        export const wrong: string = hidden;`,
      "b.js": "export const script = Math.random();",
    };
    const compilerOptions = { lib: ["es5"], allowJs: !("isolatedDeclarations" in options), ...options };
    const { findings } = await new Project({ compilerOptions, targets: { a: { files, annotated: true } } }).build(
      checker,
    );
    expect(findings).toEqual(["a/a.ts:2 TS9010", "a/a.ts:3 TS9007", "a/a.ts:5 TS2322"]);
  },
);

test.each([
  ["b.js", []],
  ["b.ts", ["app/b.ts:2 TS9016"]],
])("%s infers from a dependency, and brings no finding about that dependency", async (file, findings) => {
  const app = { [file]: 'import { f } from "../lib/a";\nexport const o = { f };' };
  const targets = {
    lib: { files: { "a.ts": "export function f(): void {}\nf.n = 1;" } },
    app: { files: app, deps: ["lib"], annotated: true },
  };
  const project = new Project({ compilerOptions: { lib: ["es5"], allowJs: true }, targets });
  expect((await project.build(checker)).findings).toEqual(findings);
});
