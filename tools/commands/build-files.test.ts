import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { temporaryFolder } from "../testing/project.ts";
import { Buildozer, Draft } from "./build-files.ts";

const BUILD = 'ts_library(name = "a")\n';
const EDIT = { action: "add", target: "//:a", dep: "//b" } as const;

/** A workspace, and a draft whose buildozer is this script. */
function draftWith(script: string): { draft: Draft; file: string } {
  const [workspace, scratch] = [temporaryFolder(), temporaryFolder()];
  const [file, buildozer] = [path.join(workspace, "BUILD"), path.join(scratch, "buildozer")];
  fs.writeFileSync(file, BUILD);
  fs.writeFileSync(buildozer, `#!/bin/sh\n${script}\n`, { mode: 0o755 });
  return { draft: new Draft(new Buildozer(buildozer, scratch), workspace), file };
}

test("a buildozer that dies while it writes harms no BUILD file", () => {
  const { draft, file } = draftWith("printf ts_lib >BUILD.bazel; kill -KILL $$");
  expect(draft.apply(EDIT)).toContain("buildozer failed");
  draft.save();
  expect(fs.readFileSync(file, "utf8")).toBe(BUILD);
});

test("a file that the user saves meanwhile is not overwritten", () => {
  const { draft, file } = draftWith("echo '# edited' >>BUILD.bazel");
  expect(draft.apply(EDIT)).toBeUndefined();
  fs.writeFileSync(file, "# mine\n");
  expect(() => draft.save()).toThrow(`${file} changed meanwhile. Run the command again.`);
  expect(fs.readFileSync(file, "utf8")).toBe("# mine\n");
});
