import { expect, test } from "vitest";
import { type Files, Project, sharedChecker, type Target } from "../../testing/project.ts";

const checker = sharedChecker();

function meeting(a: Files, b: Files, options = {}, unchecked = false): Project {
  return new Project({
    compilerOptions: { lib: ["es2022"], moduleDetection: "legacy", ...options },
    npm: { p: { "index.d.ts": "export interface Open {}" } },
    targets: {
      a: { files: a, deps: ["@npm//p"], unchecked },
      b: { files: b, deps: ["@npm//p"], unchecked },
      app: { files: { "app.ts": "export {};" }, deps: ["a", "b"] },
    },
  });
}

const augmenting = (type: string): Files => ({
  "g.d.ts": `import "p";\ndeclare module "p" {\ninterface Open { n: ${type} } }`,
});
const TWICE: [Files, Files] = [{ "g.d.ts": "declare const g: 1;" }, { "g.d.ts": "\ndeclare const g: 2;" }];

test.each<[string, Files, Files]>([
  ["a constant", ...TWICE],
  ["a member", { "g.d.ts": "interface G { n: 1 }" }, { "g.d.ts": "interface G { n: 2 }" }],
  ["an augmentation", augmenting("1"), augmenting("2")],
])("%s that two dependencies declare in two ways is reported as by tsc", async (_, a, b) => {
  const project = meeting(a, b);
  const { findings } = await project.build(checker);
  expect(findings).not.toEqual([]);
  expect(findings).toEqual(project.tsc());
});

test("a conflict between .ts files names the files", async () => {
  const { findings } = await meeting({ "g.ts": "const g = 1;" }, { "g.ts": "const g = 2;" }).build(checker);
  expect(findings).toEqual(["a/g.ts:0 TS2451", "b/g.ts:0 TS2451"]);
});

test("declarations that merge, skipped files and unchecked targets are spared", async () => {
  expect(
    (await meeting({ "g.ts": "interface G { a: 1 }" }, { "g.ts": "interface G { b: 1 }" }).build(checker)).findings,
  ).toEqual([]);
  expect((await meeting(...TWICE, { skipLibCheck: true }).build(checker)).findings).toEqual([]);
  expect((await meeting(...TWICE, {}, true).build(checker)).findings).toEqual([]);
});

test("a conflict is reported once, where the two first meet, however far down they are", async () => {
  const above = (...deps: string[]): Target => ({ files: { "index.ts": "export {};" }, deps });
  const { reports } = await new Project({
    compilerOptions: { lib: ["es2022"] },
    targets: {
      a: { files: TWICE[0] },
      b: { files: TWICE[1] },
      x: above("a"),
      y: above("b"),
      both: above("x", "y"),
      top: above("both"),
    },
  }).build(checker);
  expect(reports.both.findings.map(({ code }) => code)).toEqual(["TS2451", "TS2451"]);
  expect(reports.top.findings).toEqual([]);
});

test.each([false, true])(
  "a member that a target and its dep declare in two ways is reported (unchecked = %s)",
  async (unchecked) => {
    const project = new Project({
      compilerOptions: { lib: ["es2022"] },
      targets: {
        lib: { files: { "g.d.ts": "interface G { n: 1 }" }, unchecked },
        app: { files: { "g.d.ts": "interface G { n: 2 }" }, deps: ["lib"] },
      },
    });
    expect((await project.build(checker)).findings).toEqual(["lib/g.d.ts:1 TS2717"]);
    expect(project.tsc()).toEqual(["lib/g.d.ts:1 TS2717"]);
  },
);
