import { expect, test } from "vitest";
import { type Graph, Project, sharedChecker } from "../support/project.ts";

const checker = sharedChecker();

async function textOfApp(targets: Graph["targets"], options = {}): Promise<string> {
  const { outputs } = await new Project({ targets, compilerOptions: { lib: ["es2022"], ...options } }).build(checker);
  return outputs.app.txt;
}

const APP = { files: { "app.ts": 'import { a } from "../lib/lib";\na;' }, deps: ["lib"] };

test.each([
  ["an import", 'import type { T } from "gone";\nexport declare const a: T;', '"gone"'],
  ["an inferred import", 'import { b } from "gone";\nexport const a = b;', '"gone"'],
  ["a global", "export declare const a: Buffer;", "Buffer"],
])("%s that an unchecked dependency cannot find is a warning", async (_, text, name) => {
  expect(await textOfApp({ lib: { files: { "lib.ts": text }, unchecked: true }, app: APP })).toContain(
    `app/app.ts:1:19 - warning unresolved-type: lib/lib.ts names ${name}, which //lib cannot find`,
  );
});

test("an unchecked dependency's missing import that no type comes from is not mentioned", async () => {
  const text = 'import { b } from "gone";\nexport function a(): void { b(); }';
  expect(await textOfApp({ lib: { files: { "lib.ts": text }, unchecked: true }, app: APP })).toBe("");
});

test("what skipLibCheck hides in the target's own declaration files is a warning", async () => {
  const files = { "a.d.ts": 'import "gone";\nexport declare const a: Map<string, Buffer>;' };
  const text = await textOfApp({ app: { files } }, { skipLibCheck: true });
  expect(text).toContain('app/a.d.ts:1:8 - warning unresolved-type: "gone" cannot be found');
  expect(text).toContain("app/a.d.ts:2:37 - warning unresolved-type: Buffer cannot be found");
  expect(text).toContain("Found 2 warnings");
});

test("a file in two targets is named, with both", async () => {
  const text = await textOfApp({
    lib: { files: { "lib.ts": "export const a = 1;" } },
    app: { ...APP, files: { ...APP.files, "../lib/lib.ts": "export const a = 1;" } },
  });
  expect(text).toContain("warning shared-source: lib/lib.ts is in the srcs of //app and of //lib.");
  expect(text).toContain("Keep it in one target");
});
