import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { createInterface } from "node:readline";
import { expect, onTestFinished, test, vi } from "vitest";
import { COMPILER, type Graph, Project, sharedChecker, temporaryFolder } from "../../testing/project.ts";
import { Checker } from "./checker.ts";

const checker = sharedChecker();
const MAIN = path.resolve(import.meta.dirname, "../main.ts");
const TSX = import.meta.resolve("tsx");

const GRAPH: Graph = {
  compilerOptions: { lib: ["es2022"] },
  npm: { p: { "index.d.ts": "export declare const n: number;" } },
  targets: {
    lib: { files: { "lib.ts": "export const n = 1;" } },
    app: {
      files: { "app.ts": 'import { n } from "../lib/lib";\nimport "p";\nexport const s: string = n;' },
      deps: ["lib", "@npm//p"],
    },
  },
};
const VERDICT = ["app/app.ts:3 TS2322"];

/** The real compiler behind a script, which first runs whatever the file `fault` holds. */
function faultyCompiler(): { executable: string; setFault(script: string): void; pids(): number[] } {
  const folder = temporaryFolder();
  const [executable, fault, pids] = ["tsc", "fault", "pids"].map((name) => path.join(folder, name));
  const libraries = path.dirname(COMPILER);
  for (const name of fs.readdirSync(libraries))
    fs.copyFileSync(path.join(libraries, name), path.join(folder, name.replace(/^tsc$/, "real")));
  fs.writeFileSync(executable, `#!/bin/sh\necho $$ >>'${pids}'\n. '${fault}'\nexec '${folder}/real' "$@"\n`, {
    mode: 0o755,
  });
  fs.writeFileSync(fault, "");
  return {
    executable,
    setFault: (script) => fs.writeFileSync(fault, script),
    pids: () => fs.readFileSync(pids, "utf8").trim().split("\n").map(Number),
  };
}

function checkerOn(executable: string): Checker {
  const own = new Checker(executable);
  onTestFinished(() => own.close());
  return own;
}

function isRunning(pid: number): boolean {
  try {
    return !execFileSync("ps", ["-o", "stat=", "-p", String(pid)], { encoding: "utf8" }).startsWith("Z");
  } catch {
    return false;
  }
}

test("a compiler that is killed between requests is replaced", async () => {
  const compiler = faultyCompiler();
  const own = checkerOn(compiler.executable);
  const project = new Project(GRAPH);
  await project.build(own);
  process.kill(compiler.pids()[0], "SIGKILL");

  expect((await project.build(own)).findings).toEqual(VERDICT);
  expect(compiler.pids()).toHaveLength(2);
});

test.each([
  ["exits at once", "exit 2"],
  ["panics", "head -c 1 >/dev/null; exec 2>/dev/null; kill -ABRT $$"],
  ["is killed while it works", "head -c 1 >/dev/null; kill -KILL $$"],
  ["runs out of memory", "exec 2>/dev/null; ulimit -v 100000"],
  ["answers with nonsense", "echo nonsense; exit"],
])("a compiler that %s fails that action alone, and leaves no output", async (_, fault) => {
  const compiler = faultyCompiler();
  const own = checkerOn(compiler.executable);
  const project = new Project(GRAPH);
  compiler.setFault(fault);

  await expect(project.build(own)).rejects.toThrow(
    /The TypeScript compiler stopped while it worked on \/\/lib.*lower --jobs/,
  );
  expect(fs.readdirSync("bazel-out/cfg/bin/lib")).toEqual([]);
  compiler.setFault("");
  expect((await project.build(own)).findings).toEqual(VERDICT);
});

test.each([
  ["a truncated cache", "lib/x.tscache", (text: string) => text.slice(0, -20)],
  ["an empty cache", "lib/x.tscache", () => ""],
  [
    "a cache with a path outside the workspace",
    "lib/x.tscache",
    (text: string) => text.replaceAll("/__workspace__/lib", "/__workspace__/../etc"),
  ],
  ["a truncated pack", "p.tspack", (text: string) => text.slice(0, -5)],
])("%s is named as such", async (_, name, damage) => {
  const project = new Project(GRAPH);
  await project.build(checker);
  const file = `bazel-out/cfg/bin/${name}`;
  fs.writeFileSync(file, damage(fs.readFileSync(file, "utf8")));

  const { exitCode, output } = await checker.handle(project.requests("app")[0], new Map());
  expect(exitCode).toBe(1);
  expect(output).toMatch(new RegExp(`^${file} is truncated or damaged. Delete it`));
});

test.each(["end of input", "SIGTERM", "SIGKILL"] as const)(
  "a worker leaves no compiler behind after %s",
  async (ending) => {
    const compiler = faultyCompiler();
    const project = new Project(GRAPH);
    const worker = spawn(process.execPath, ["--import", TSX, MAIN, compiler.executable, "--persistent_worker"]);
    onTestFinished(() => void worker.kill());
    worker.stdin.write(JSON.stringify({ arguments: project.requests("lib")[0], requestId: 7 }, undefined, 2));
    const [response] = await once(createInterface(worker.stdout), "line");
    expect(JSON.parse(response)).toEqual({ exitCode: 0, output: "", requestId: 7 });
    expect(compiler.pids().map(isRunning)).toEqual([true]);

    if (ending === "end of input") worker.stdin.end();
    else worker.kill(ending);
    await once(worker, "exit");
    await vi.waitFor(() => expect(compiler.pids().map(isRunning)).toEqual([false]), 30_000);
  },
);
