import { requireSuccess, runProgram } from "./programs.ts";

const SETTINGS = ["user.name=test", "user.email=test@invalid", "commit.gpgsign=false"].flatMap((line) => ["-c", line]);

export async function runGit(repository: string, ...args: string[]): Promise<string> {
  return requireSuccess(await runProgram("git", [...SETTINGS, ...args], repository)).stdout.trim();
}

/** Makes `repository` a git repository with the files of `folder`, less the ignored ones. Returns the commit. */
export async function commitAll(repository: string, folder: string = repository): Promise<string> {
  await runGit(repository, "init");
  await runGit(repository, `--work-tree=${folder}`, "add", "--all");
  await runGit(repository, "commit", "--no-verify", "--message=Snapshot");
  return runGit(repository, "rev-parse", "HEAD");
}
