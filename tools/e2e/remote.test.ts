// Against a real remote cache and executor. Two checkouts, at different paths, hold the same files.
import fs from "node:fs";
import path from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import {
  CHECK_ASPECT,
  type Files,
  findingsUnder,
  newWorkspace,
  type RemoteServer,
  requireSuccess,
  type Result,
  rule,
  sharedWorkspace,
  startRemoteServer,
  tsLibrary,
  type Workspace,
} from "./support/index.ts";

const BASE = 'import { z } from "zod";\nexport const Item = z.object({ n: z.number() });\n';

const FILES: Files = {
  "r/base/BUILD.bazel": tsLibrary({ name: "base", srcs: ["base.ts"], deps: ["@npm//zod"], tsconfig: "tsconfig.json" }),
  // Its dependents infer otherwise, and so read declarations.
  "r/base/tsconfig.json": { compilerOptions: { module: "preserve", noUncheckedIndexedAccess: true } },
  "r/base/base.ts": BASE,
  "r/middle/BUILD.bazel":
    tsLibrary({ name: "middle", srcs: ["middle.ts", "made.ts"], deps: ["//r/base"] }) +
    rule("genrule", { name: "make", outs: ["made.ts"], cmd: "echo 'export const made = 1;' > $@" }),
  "r/middle/middle.ts": `import { Item } from "../base/base";
    import { made } from "./made";
    export const count = (): number => Item.parse({}).n + made;`,
  "r/top/BUILD.bazel": tsLibrary({ name: "top", srcs: ["top.ts"], deps: ["//r/middle"] }),
  "r/top/top.ts": 'import { count } from "../middle/middle";\ncount().length;',
};

const FINDINGS = ["r/top/top.ts:2 TS2339"];
const TARGETS = ["//r/base:base", "//r/middle:middle", "//r/top:top"];

const second = sharedWorkspace();
let server: RemoteServer;
let executed: Result;

function outputsOf({ actions }: Result, mnemonics = ["TsCheck", "TsDeclare", "TsPack"]): Record<string, string> {
  const chosen = actions.filter(({ mnemonic }) => mnemonics.includes(mnemonic));
  return Object.assign({}, ...chosen.map(({ outputs }) => outputs));
}

/** A failure is never cached, so the failing verdict, which only prints a cached report, always runs. */
function runnersOf({ actions }: Result): string[] {
  const cacheable = actions.filter(({ label, mnemonic }) => !(label === "//r/top:top" && mnemonic === "TsVerdict"));
  return [...new Set(cacheable.map(({ runner }) => runner))];
}

function filesIn(workspace: Workspace, folder: string): string[] {
  return fs.readdirSync(path.join(workspace.root, "bazel-bin", folder), { recursive: true });
}

beforeAll(async () => {
  server = await startRemoteServer();
  second.write(FILES);
});
afterAll(() => server.stop());

// The tests of this file go on from one another, because each state of the server takes seconds to reach.
test("--remote_executor runs the whole job, the build of the checker included", async () => {
  const first = newWorkspace();
  first.write(FILES);
  const flags = [`--remote_executor=${server.url}`, "--spawn_strategy=remote", "--remote_download_minimal"];
  executed = await first.build("//r/top", { flags });
  expect(findingsUnder(executed.findings), executed.output).toEqual(FINDINGS);
  expect(new Set(executed.actions.map(({ runner }) => runner))).toEqual(new Set(["remote"]));
  expect(executed.ran("TsBuildTool")).not.toEqual([]);
  expect(executed.ran("TsCheck")).toEqual(TARGETS);
  expect(executed.ran("TsDeclare")).toEqual(["//r/base:base"]);
});

test("no action names a program, a path or a variable of the host", async () => {
  const flags = ["--output=jsonproto", "--include_param_files"];
  const { stdout } = requireSuccess(await second.aquery('mnemonic("Ts.*", deps(//r/top))', { flags }));
  const { actions } = JSON.parse(stdout);
  expect(new Set(actions.map(({ mnemonic }) => mnemonic))).toEqual(
    new Set(["TsBuildTool", "TsCheck", "TsDeclare", "TsPack", "TsSurvey", "TsVerdict"]),
  );
  for (const action of actions) {
    expect(action.arguments[0]).toMatch(/^external\//);
    expect(action.arguments.filter((argument) => /(^|[=\t"])\/[^/]/.test(argument))).toEqual([]);
    expect(action.environmentVariables).toBeUndefined();
  }
});

describe("a second checkout", () => {
  let result: Result;

  beforeAll(async () => {
    await second.bazel("clean");
    result = await second.build("//r/top", { flags: [`--remote_cache=${server.url}`, "--remote_download_minimal"] });
  });

  test("gets every action from the cache, with the findings of a failing target", () => {
    expect(findingsUnder(result.findings), result.output).toEqual(FINDINGS);
    expect(result.ran("TsCheck")).toEqual(TARGETS);
    expect(runnersOf(result)).toEqual(["remote cache hit"]);
  });

  test("downloads no cache and no npm package", () => {
    expect(filesIn(second, "r")).toContain("top/top.tscheck.json");
    expect(filesIn(second, ".").filter((file) => /\.ts(cache|pack)$/.test(file))).toEqual([]);
  });

  test("gets one SARIF run from the report command, which downloads what it reads", async () => {
    second.write({ "tscheck.sarif": "" });
    const flags = [`--aspects=${CHECK_ASPECT}`, `--remote_cache=${server.url}`, "--remote_download_minimal"];
    requireSuccess(await second.run("@rules_tscheck//tools/report", [...flags, "--sarif=tscheck.sarif", "//r/top"]));
    expect(filesIn(second, "r").filter((file) => file.endsWith(".sarif"))).toHaveLength(3);
    expect(JSON.parse(second.read("tscheck.sarif"))).toMatchObject({
      version: "2.1.0",
      runs: [{ tool: { driver: { rules: [{ id: "TS2339" }] } }, results: [{ ruleId: "TS2339" }] }],
    });
  });

  test("checks an edit here, from inputs that it downloads then", async () => {
    second.write({ "r/top/top.ts": 'import { count } from "../middle/middle";\n\ncount().size;' });
    const flags = [
      `--remote_cache=${server.url}`,
      "--remote_download_minimal",
      "--worker_extra_flag=TsCheck=--no-reuse",
      "--experimental_guard_against_concurrent_changes",
    ];
    const edited = await second.build("//r/top", { flags });
    expect(edited.ran("TsCheck")).toEqual(["//r/top:top"]);
    expect(findingsUnder(edited.findings)).toEqual(["r/top/top.ts:3 TS2339"]);
  });
});

test.each(["worker", "sandboxed", "local"])("the %s strategy gives the bytes of remote execution", async (strategy) => {
  for (const folder of ["r", "external"]) {
    fs.rmSync(path.join(second.root, "bazel-bin", folder), { force: true, recursive: true });
  }
  const result = await second.build("//r/top", {
    flags: [`--strategy=TsCheck=${strategy}`, `--strategy=TsPack=${strategy}`],
  });
  const runners = result.actions.filter(({ mnemonic }) => mnemonic === "TsCheck").map(({ runner }) => runner);
  expect(runners).toEqual(TARGETS.map(() => expect.stringContaining(strategy.replace(/ed$/, ""))));
  expect(outputsOf(result)).toEqual(outputsOf(executed));
});

describe("with path mapping", () => {
  const build = (mode: string): Promise<Result> => {
    const mapping = ["--experimental_output_paths=strip", "--worker_sandboxing"];
    return second.build("//r/top", { flags: [`--remote_cache=${server.url}`, ...mapping, "-c", mode] });
  };

  test("-c opt reuses the results of -c fastbuild", async () => {
    const fast = await build("fastbuild");
    expect(findingsUnder(fast.findings), fast.output).toEqual(FINDINGS);
    const optimized = await build("opt");
    expect(findingsUnder(optimized.findings), optimized.output).toEqual(FINDINGS);
    const reused = optimized.actions.filter(({ cacheHit, mnemonic }) => cacheHit && /^Ts(Check|Pack)$/.test(mnemonic));
    expect(reused).toHaveLength(TARGETS.length + 1);
  });

  test("a cache that a check did not need is still left out of its inputs", async () => {
    second.write({ "r/base/base.ts": `${BASE}export const added = 1;` });
    expect((await build("opt")).ran("TsCheck")).toEqual(["//r/base:base", "//r/middle:middle"]);
  });
});
