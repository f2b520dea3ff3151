import { execFileSync, spawn } from "node:child_process";
import path from "node:path";
import { fileURLToPath } from "node:url";

export const PROJECT: string = path.resolve(fileURLToPath(import.meta.url), "../../../..");

export interface Exit {
  exitCode: number;
  /** Both streams, in the order in which they arrived. */
  output: string;
  stdout: string;
}

/** Runs a program to its end. It does not block, because tests serve npm and remote builds from this process. */
export function runProgram(program: string, args: string[], cwd: string, env: NodeJS.ProcessEnv = {}): Promise<Exit> {
  return new Promise((resolve, reject) => {
    const child = spawn(program, args, { cwd, env: { ...process.env, ...env }, stdio: ["ignore", "pipe", "pipe"] });
    let output = "";
    let stdout = "";
    child.stdout.setEncoding("utf8").on("data", (text: string) => {
      output += text;
      stdout += text;
    });
    child.stderr.setEncoding("utf8").on("data", (text: string) => (output += text));
    child.on("error", reject);
    child.on("close", (code) => resolve({ exitCode: code ?? -1, output, stdout }));
  });
}

/** For steps that prepare a test, whose failure is not what it tests. */
export function requireSuccess<Result extends Exit>(result: Result): Result {
  if (result.exitCode !== 0) throw new Error(`A step of the test's setup failed:\n${result.output}`);
  return result;
}

export function findTool(tool: "bazel" | "buildbox"): string {
  const script = path.join(PROJECT, "tools/dev", `find-${tool}`);
  return execFileSync(script, { encoding: "utf8", stdio: ["ignore", "pipe", "inherit"] }).trim();
}
